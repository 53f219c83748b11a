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

// keyCodes maps what terminals send to the keypad's codes.
var keyCodes = map[string]byte{
	"\x1b[A": 20, "\x1bOA": 20, // up
	"\x1b[B": 11, "\x1bOB": 11, // down
	"\x1b[C": 9, "\x1bOC": 9, // right
	"\x1b[D": 18, "\x1bOD": 18, // left
	"\x1b[2~": 7, // insert
}

func startsKey(typed []byte) bool {
	for sequence := range keyCodes {
		if strings.HasPrefix(sequence, string(typed)) {
			return true
		}
	}
	return false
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
	b := m.line.In[0]
	switch typed := append(m.escape, b); {
	case startsKey(typed):
		m.line.Recv()
		m.escape = typed
	case len(m.escape) > 0:
		m.hold(m.escape)
		m.escape = nil
	case m.handles(timer) && m.cpu.Vector(int(timer)) != m.BootVectors[timer]:
		// Ctrl-C between two ticks of a game: the host cannot see that as busy.
		m.line.Recv()
		m.takeBreak()
		m.NextTick = 0
	default:
		m.line.Recv()
		m.hold(typed)
	}
	code, complete := keyCodes[string(m.escape)]
	if complete {
		m.Key, m.escape = code, nil
	}
	return complete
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
