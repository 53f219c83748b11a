package salad

import "bytes"

func (m *machine) Break() { m.Breaking = true }

// takeBreak stops whatever runs, and every handler that the ROM did not set.
func (m *machine) takeBreak() {
	for k, handler := range m.BootVectors {
		m.cpu.SetVector(k, handler)
	}
	m.held, m.escape, m.escapeDue, m.Key, m.Breaking = nil, nil, 0, 0, false
	m.editor.Take()
	m.promptAfter("break")
	m.becomeIdle()
}

// readCtrlC takes the Ctrl-C at the head of the line. Between two ticks of a
// game it is a break: the host cannot see that such a machine is busy.
func (m *machine) readCtrlC() {
	m.line.Recv()
	if m.replaced(timer) && m.handles(timer) {
		m.takeBreak()
		return
	}
	m.hold([]byte{ctrlC})
	m.SerialDue = true
}

// ignoresCtrlC reports whether a program has taken over the serial port and
// left a Ctrl-C unread. The host would break it, had the byte stayed on the line.
func (m *machine) ignoresCtrlC() bool {
	return !m.isBinary() && m.replaced(serial) && bytes.IndexByte(m.held, ctrlC) >= 0
}

// replaced reports whether a vector has changed since the boot.
func (m *machine) replaced(source activity) bool {
	return m.cpu.Vector(int(source)) != m.BootVectors[source]
}
