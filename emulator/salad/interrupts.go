package salad

import (
	"time"

	"forthbay/emulator/salad/internal/core"
)

const tickPeriod = 50 * time.Millisecond

// wake starts the handler of the next interrupt, if there is one.
func (m *machine) wake(now time.Duration) bool {
	if m.scheduleTick(now); m.NextTick != 0 && now >= m.NextTick {
		return m.raise(timer)
	}
	for {
		source, ok := m.nextInput()
		if !ok {
			return false
		}
		if m.raise(source) {
			return true
		}
		if source == serial {
			m.holdUnread()
		}
	}
}

// raise starts the handler of an interrupt, if it has one.
func (m *machine) raise(source activity) bool {
	if source == serial {
		m.Took = false
	}
	if !m.handles(source) {
		return false
	}
	m.cpu.Interrupt(int(source))
	m.Activity = source
	return true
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
		if !m.Took {
			m.holdUnread()
		}
	case timer:
		// Counting from the end of the handler drops the ticks that it missed,
		// so that a slow one cannot starve the console.
		m.NextTick = tickAfter(now)
		m.DeafTicks = min(m.DeafTicks+1, patientTicks)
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
