package salad

import (
	"bytes"
	"strings"
)

const (
	ctrlC     = 3
	backspace = 8
	esc       = 27
	del       = 127

	// maxHeld is the size of the receive buffer, and the most that its port can report.
	maxHeld = 255
	// patientTicks is how long a full buffer waits for a timer handler to poll it.
	patientTicks = 20
)

// keys gives the keypad's code for each sequence that terminals send.
var keys = [...]struct {
	sequence string
	code     byte
}{
	{"\x1b[A", 20}, {"\x1bOA", 20}, // up
	{"\x1b[B", 11}, {"\x1bOB", 11}, // down
	{"\x1b[C", 9}, {"\x1bOC", 9}, // right
	{"\x1b[D", 18}, {"\x1bOD", 18}, // left
	{"\x1b[2~", 7}, // insert
}

// matchKey reports whether some key's sequence starts with typed. If typed is
// the whole of it, code is not 0.
func matchKey(typed []byte) (code byte, ok bool) {
	for _, key := range keys {
		if key.sequence == string(typed) {
			return key.code, true
		}
		ok = ok || strings.HasPrefix(key.sequence, string(typed))
	}
	return 0, ok
}

// plain returns how many bytes at the head of the line, up to limit, the guest
// can take as they are. The others wait until it halts, so that keys and text
// act in the order in which they were typed.
func (m *machine) plain(limit int) int {
	head := m.line.In[:min(limit, len(m.line.In))]
	if m.binary {
		return len(head)
	}
	if len(m.escape) > 0 {
		return 0
	}
	for _, special := range [...]byte{esc, ctrlC} {
		head, _, _ = bytes.Cut(head, []byte{special})
	}
	return len(head)
}

// waiting returns how many received bytes the guest can take now.
func (m *machine) waiting() byte { return byte(len(m.held) + m.plain(maxHeld-len(m.held))) }

// take returns the next received byte, or 0.
func (m *machine) take() (b byte) {
	switch {
	case len(m.held) > 0:
		b, m.held = m.held[0], m.held[1:]
	case m.plain(1) > 0:
		b, _ = m.line.Recv()
	default:
		return 0
	}
	m.Took, m.DeafTicks = true, 0
	if b == del && !m.binary {
		return backspace
	}
	return b
}

// nextInput works through the line until it has an interrupt to raise.
func (m *machine) nextInput() (source activity, ok bool) {
	for {
		switch {
		case m.Took && len(m.held) > 0:
			return serial, true
		case len(m.line.In) == 0:
			m.Took = false
			return 0, false
		case len(m.held) == maxHeld && m.timerMayRead() && m.plain(1) > 0:
			return 0, false
		case m.plain(1) > 0:
			return serial, true
		case m.pressSpecial():
			return keypad, true
		}
	}
}

// pressSpecial acts on the byte at the head of the line, which is not plain,
// and reports whether it completes a key.
func (m *machine) pressSpecial() bool {
	typed := append(m.escape, m.line.In[0])
	code, matches := matchKey(typed)
	if !matches && len(m.escape) > 0 {
		// It was text after all. This byte gets a look of its own.
		m.hold(m.escape)
		m.escape = nil
		return false
	}
	m.line.Recv()
	switch {
	case code != 0:
		m.Key, m.escape = code, nil
	case matches:
		m.escape = typed
	case m.handles(timer) && m.cpu.Vector(int(timer)) != m.BootVectors[timer]:
		// Ctrl-C between two ticks of a game, which the host cannot see is busy.
		m.takeBreak()
	default:
		m.hold(typed)
	}
	return code != 0
}

// hold receives bytes that have already left the line.
func (m *machine) hold(received []byte) {
	m.buffer(received)
	m.Took = true
}

// buffer adds what fits to the receive buffer.
func (m *machine) buffer(received []byte) {
	if len(m.held) == 0 {
		m.DeafTicks = 0
	}
	m.held = append(m.held, received[:min(len(received), maxHeld-len(m.held))]...)
}

// holdUnread moves the bytes that the serial handler left into the buffer,
// where they do not block the keys behind them. As on a real port, those that
// nobody reads are lost once it is full.
func (m *machine) holdUnread() {
	count := m.plain(maxHeld - len(m.held))
	if len(m.held) == maxHeld && !m.timerMayRead() {
		count = m.plain(maxHeld)
	}
	m.buffer(m.line.In[:count])
	m.line.In = m.line.In[count:]
}

// timerMayRead reports whether it is worth waiting for the timer handler to
// take the held bytes.
func (m *machine) timerMayRead() bool { return m.handles(timer) && m.DeafTicks < patientTicks }
