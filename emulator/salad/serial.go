package salad

import "bytes"

const (
	ctrlC     = 3
	backspace = 8
	del       = 127

	// maxWaiting is the most bytes that the port can report.
	maxWaiting = 255
	// maxHeld is how much unread text the keys behind it can overtake. The rest
	// of the input stays with the host until the guest reads.
	maxHeld = 4096
	// maxExcess is how much is kept of a line beyond what the ROM can hold.
	maxExcess = 4096
	// patientTicks is how long held text counts as work for a timer handler that
	// does not read it.
	patientTicks = 20
)

func (m *machine) isBinary() bool { return m.binary || m.line.Binary }

// plain returns how many bytes at the head of the line, up to limit, the guest
// can take as they are. The others wait until it halts, so that keys and text
// act in the order in which they were typed.
func (m *machine) plain(limit int) int {
	head := m.line.In[:min(limit, len(m.line.In))]
	if m.isBinary() {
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
func (m *machine) waiting() byte { return byte(min(len(m.held)+m.plain(maxWaiting), maxWaiting)) }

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
	m.SerialDue, m.DeafTicks = true, 0
	m.noteExcess(b)
	if b == del && !m.isBinary() {
		return backspace
	}
	return b
}

func (m *machine) send(b byte) {
	if m.MidLine = b != '\n'; !m.MidLine && !m.isBinary() {
		m.line.Send('\r')
	}
	m.line.Send(b)
}

func (m *machine) print(text string) {
	for i := range len(text) {
		m.send(text[i])
	}
}

// hold keeps bytes that have left the line until the guest takes them.
func (m *machine) hold(received []byte) {
	if len(m.held) == 0 {
		m.DeafTicks = 0
	}
	m.held = append(m.held, received...)
}

// holdUnread moves text that no serial handler wants off the line, where it
// would block the keys behind it.
func (m *machine) holdUnread() {
	count := m.plain(max(maxHeld-len(m.held), 0))
	m.hold(m.line.In[:count])
	m.line.In = m.line.In[count:]
}

func (m *machine) heldIsFull() bool { return len(m.held) >= maxHeld }

// timerMayRead reports whether it is worth waiting for the timer handler to
// take the held bytes.
func (m *machine) timerMayRead() bool {
	return len(m.held) > 0 && m.handles(timer) && m.DeafTicks < patientTicks
}
