package cpm

const (
	backspace = 0x08
	ctrlS     = 0x13
	rubout    = 0x7F
)

func (m *machine) keyStatus() {
	m.cpu.A = truth(len(m.line.In) > 0)
	if m.cpu.A == 0 {
		m.Polled = true
		m.watchPoll()
	}
}

func (m *machine) readKey() {
	if len(m.line.In) == 0 {
		m.blockAtTrap(onKey)
		return
	}
	m.cpu.A = m.takeKey()
	// Today's Backspace key sends DEL, which CP/M programs take for another key.
	if m.cpu.A == rubout && !m.binary && m.Role != resident {
		m.cpu.A = backspace
	}
}

func (m *machine) takeKey() byte {
	key, _ := m.line.Recv()
	m.Background, m.Polled = false, false
	m.disturb()
	return key
}

func (m *machine) send(b byte) {
	if m.dialect == nil {
		m.line.Send(b)
	} else {
		m.line.Out = m.dialect.Translate(m.line.Out, &m.Sequence, b)
	}
	m.disturb()
}

// pauseKey looks for ^S without taking any other key, as CP/M itself would.
func (m *machine) pauseKey() {
	m.cpu.A = truth(!m.binary && len(m.line.In) > 0 && m.line.In[0] == ctrlS)
	if m.cpu.A != 0 {
		m.takeKey()
	}
}

// stopKey tells a key that was pressed to stop a listing from the commands
// that follow it in a paste: it comes alone, and is not a line that was typed
// ahead. With C = 0 it notes in B whether input waits; otherwise it takes such
// a key and says so in A.
func (m *machine) stopKey() {
	in := m.line.In
	if byte(m.cpu.BC) == 0 {
		m.cpu.BC = uint16(truth(len(in) > 0)) << 8
		return
	}
	typedAhead := m.cpu.BC>>8 != 0
	m.cpu.A = truth(len(in) == 1 && in[0] != ctrlS && (in[0] != '\r' || !typedAhead))
	if m.cpu.A != 0 {
		m.takeKey()
	}
}
