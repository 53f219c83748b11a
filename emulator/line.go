package emulator

// outputLimit bounds what one Run prints, so that the host can apply back
// pressure to a guest that prints without end.
const outputLimit = 16 << 10

// A Line is the guest's end of the serial port during one Run.
type Line struct {
	// In is the input that waits. What the guest has not taken stays with the
	// host, where a break can discard it, so a machine takes a byte only when
	// the guest reads it. The bytes themselves must not be changed.
	In []byte
	// Out is what the guest has sent.
	Out []byte
}

// Recv takes the next typed byte, if there is one.
func (l *Line) Recv() (b byte, ok bool) {
	if len(l.In) == 0 {
		return 0, false
	}
	b, l.In = l.In[0], l.In[1:]
	return b, true
}

// Send queues b for every viewer. It never fails, even on a full line.
func (l *Line) Send(b byte) { l.Out = append(l.Out, b) }

// SendString queues s for every viewer.
func (l *Line) SendString(s string) { l.Out = append(l.Out, s...) }

// Full reports whether Run should stop with [Busy] at its next chance.
func (l *Line) Full() bool { return len(l.Out) >= outputLimit }
