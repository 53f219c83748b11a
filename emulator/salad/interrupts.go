package salad

import (
	"time"

	"forthbay/emulator/salad/internal/core"
)

const tickPeriod = 50 * time.Millisecond

// wake starts the handler of the next interrupt, if there is one.
func (m *machine) wake(now time.Duration) bool {
	source := timer
	if m.scheduleTick(now); m.NextTick == 0 || now < m.NextTick {
		source = m.nextInput(now)
	}
	if source == idle {
		return false
	}
	if source == serial {
		m.SerialDue = false
	}
	m.cpu.Interrupt(int(source))
	m.Activity = source
	return true
}

// nextInput works through the line until some handler has to run, and returns
// its interrupt, or idle.
func (m *machine) nextInput(now time.Duration) activity {
	for {
		switch {
		case m.SerialDue && len(m.held) > 0 && m.handles(serial):
			return serial
		case m.ignoresCtrlC():
			m.takeBreak()
		case m.heldIsFull():
			return idle
		case len(m.line.In) == 0:
			if !m.escapeIsStale(now) {
				return idle
			}
			m.releaseEscape()
		case m.plain(1) > 0:
			if m.handles(serial) {
				return serial
			}
			m.holdUnread()
			m.SerialDue = true // for the handler that the guest may set later
		case m.line.In[0] == ctrlC && len(m.escape) == 0:
			m.readCtrlC()
		case m.readSequence(now) && m.handles(keypad):
			return keypad
		}
	}
}

// handles reports whether an interrupt would do anything. A vector that the
// ROM never set has no handler, and one that points at a HALT needs none.
func (m *machine) handles(source activity) bool {
	handler := m.cpu.Vector(int(source))
	if handler == 0 {
		return m.BootVectors[source] != 0
	}
	return handler >= core.MemorySize || core.Opcode(m.cpu.Memory()[handler]) != core.HALT
}

// finish follows each halt.
func (m *machine) finish(now time.Duration) {
	switch m.Activity {
	case booting:
		for k := range m.BootVectors {
			m.BootVectors[k] = m.cpu.Vector(k)
		}
	case serial:
		if !m.SerialDue {
			m.holdUnread()
		}
	case timer:
		// Counting from the end of the handler drops the ticks that it missed,
		// so that a slow one cannot starve the console.
		m.NextTick = tickAfter(now)
		m.DeafTicks = min(m.DeafTicks+1, patientTicks)
		// No new byte can arrive to tell a serial handler that was set meanwhile.
		m.SerialDue = m.SerialDue || m.heldIsFull()
	}
	m.becomeIdle()
}

func (m *machine) becomeIdle() {
	m.Activity, m.report = idle, m.report[:0]
	m.showPicture()
}

// scheduleTick starts or stops the timer, as its vector asks.
func (m *machine) scheduleTick(now time.Duration) {
	switch {
	case !m.handles(timer):
		m.NextTick = 0
	case m.NextTick == 0 || m.NextTick > tickAfter(now): // just started, or from an older machine
		m.NextTick = tickAfter(now)
	}
}

func tickAfter(now time.Duration) time.Duration { return now.Truncate(tickPeriod) + tickPeriod }
