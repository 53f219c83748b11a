package cpm

import "bytes"

const (
	backspace = 0x08
	ctrlS     = 0x13
	rubout    = 0x7F
)

func (m *machine) keyStatus() {
	m.cpu.A = truth(len(m.line.In) > 0 && !m.holdsInput())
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
	// The Backspace key of the old terminals sent BS, where today's sends DEL.
	if m.cpu.A == rubout && m.dialect != nil {
		m.cpu.A = backspace
	}
}

func (m *machine) takeKey() byte {
	key, _ := m.line.Recv()
	m.Background, m.Polled, m.pollLog.Halts = false, false, 0
	m.typeAhead = typeAhead{Offered: key != '\r'}
	m.disturb()
	return key
}

func (m *machine) send(b byte) {
	if m.dialect == nil {
		m.line.Send(b)
	} else {
		m.line.Out = m.dialect.Translate(m.line.Out, &m.Sequence, b)
	}
	m.watchOutput(b)
}

// pauseKey looks for ^S. CP/M itself would take any other key too.
func (m *machine) pauseKey() {
	m.cpu.A = truth(!m.binary && len(m.line.In) > 0 && m.line.In[0] == ctrlS)
	if m.cpu.A != 0 {
		m.takeKey()
	}
}

// stopKey serves TYPE. With C = 0 it notes in B whether input waits. Otherwise
// it takes a key that stops the listing, and says so in A.
func (m *machine) stopKey() {
	if byte(m.cpu.BC) == 0 {
		m.cpu.BC = uint16(truth(len(m.line.In) > 0)) << 8
		return
	}
	m.cpu.A = truth(stopsListing(m.line.In, m.cpu.BC>>8 != 0))
	if m.cpu.A != 0 {
		m.takeKey()
	}
}

// stopsListing tells a key from the commands that follow in a paste, which must
// arrive whole. A pipe adds an Enter to its last key.
func stopsListing(in []byte, typedAhead bool) bool {
	switch {
	case len(in) == 0 || in[0] == ctrlS:
		return false
	case in[0] == '\r':
		return len(in) == 1 && !typedAhead
	}
	return len(in) <= 2 || !hasLine(in)
}

// hasLine reports whether the input begins with a whole line, as CP/M counts them.
func hasLine(in []byte) bool { return bytes.IndexByte(in[:min(len(in), 256)], '\r') >= 0 }
