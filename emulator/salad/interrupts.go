package salad

import (
	"time"

	"forthbay/emulator/salad/internal/core"
)

const tickPeriod = 50 * time.Millisecond

// serveDevices does the next thing that an idle machine has to do, if there is
// one. Each takes a cycle, so that a count of cycles names one state.
func (m *machine) serveDevices() bool {
	switch {
	case !m.handles(timer) && m.NextTick != 0:
		m.NextTick = 0
	case m.handles(timer) && (m.NextTick == 0 || m.NextTick > tickAfter(m.now)): // just started, or from an older machine
		m.NextTick = tickAfter(m.clock())
	case m.NextTick != 0 && m.now >= m.NextTick:
		m.result.SawTime = true
		m.interrupt(timer)
	case m.SerialDue && len(m.held) > 0 && m.handles(serial):
		m.interrupt(serial)
	case m.ignoresCtrlC():
		m.takeBreak()
	case m.heldIsFull():
		return false
	case len(m.line.In) > 0:
		m.serveInput()
	case m.escapeIsStale():
		m.result.SawTime = true
		m.releaseEscape()
	default:
		return false
	}
	return true
}

// serveInput deals with the head of the line.
func (m *machine) serveInput() {
	switch {
	case m.edits():
		m.edit()
	case m.editor.Len() > 0:
		m.handOverLine()
	case m.plain(1) > 0 && m.handles(serial):
		m.interrupt(serial)
	case m.plain(1) > 0:
		m.holdUnread()
		m.SerialDue = true // for the handler that the guest may set later
	case m.line.In[0] == ctrlC && len(m.escape) == 0:
		m.readCtrlC()
	case m.readSequence() && m.handles(keypad):
		m.interrupt(keypad)
	}
}

func (m *machine) interrupt(source activity) {
	if source == serial {
		m.SerialDue = false
	}
	m.cpu.Interrupt(int(source))
	m.Activity = source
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
func (m *machine) finish() {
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
		m.NextTick = tickAfter(m.clock())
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

func tickAfter(now time.Duration) time.Duration { return now.Truncate(tickPeriod) + tickPeriod }
