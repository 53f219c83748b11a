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
	// Reports are the mistakes that the guest has met, in order.
	Reports []Report
	// Edits are the lines that the machine's line editor has finished, in order.
	Edits []Edit

	// Scripted says that In comes from a pipe, a paste or a file, and not from
	// single keys. Such text is not edited, and a program gets each line only
	// once it waits for one.
	Scripted bool
	// Binary makes the line pure for the length of one session, as
	// [Options.Binary] does for good.
	Binary bool
	// Epoch is the local date and time at which the machine's age was zero, in
	// seconds since 1970, had it never stood still.
	Epoch int64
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

// Report tells the host of a mistake, after the guest has printed its own words
// about it. The machine counts it in its [Result] as well.
func (l *Line) Report(r Report) {
	r.Unread, r.Printed = len(l.In), len(l.Out)
	l.Reports = append(l.Reports, r)
}

// An Edit is a line as the guest got it, which recall, completion and editing
// may have made very different from the keys.
type Edit struct {
	Text   string
	Unread int // the length of the line's In after the Enter
}

// Edited tells the host what the Enter that was just taken has given the guest.
func (l *Line) Edited(text []byte) { l.Edits = append(l.Edits, Edit{string(text), len(l.In)}) }

// Full reports whether Run should stop with [Busy] at its next chance.
func (l *Line) Full() bool { return len(l.Out) >= outputLimit }
