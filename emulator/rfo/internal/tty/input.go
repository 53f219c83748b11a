package tty

import (
	"math"
	"unicode/utf8"

	"forthbay/emulator/internal/lineedit"
)

// MaxLine is how much of a typed line is kept. The rest is only counted.
const MaxLine = 1 << 20

// maxEdited is the length at which a line leaves the editor, which could not
// hold a whole listing. Only Backspace works on a longer one.
const maxEdited = lineedit.MaxLine / 2

const (
	ctrlC = 0x03
	esc   = 0x1B
	del   = 0x7F
)

// A Status is the outcome of a read.
type Status uint8

const (
	Ready     Status = iota
	Taken            // a byte was taken, and the read needs more
	Empty            // the input is used up
	Stalled          // the echo has filled the line
	Cancelled        // by Ctrl-C
)

// escapeState follows the sequences that keys such as the arrows send.
type escapeState uint8

const (
	noEscape escapeState = iota
	afterEscape
	inSequence
)

// Key takes one byte without echo. Every kind of Enter is a line feed.
func (c *Console) Key() (byte, Status) { return c.take(!c.binary()) }

func (c *Console) take(joinEnters bool) (byte, Status) {
	b, ok := c.line.Recv()
	if !ok {
		return 0, Empty
	}
	afterCR := c.AfterCR
	c.AfterCR = joinEnters && b == '\r'
	switch {
	case afterCR && b == '\n':
		return 0, Taken
	case c.AfterCR:
		return '\n', Ready
	case b == ctrlC && !c.binary():
		return 0, Cancelled
	}
	return b, Ready
}

// DropInput discards the input that waits.
func (c *Console) DropInput() { c.line.In = c.line.In[len(c.line.In):] }

// Edit takes one byte of a line, and echoes it. Once it is [Ready], TakeLine
// gives the line.
func (c *Console) Edit() Status {
	if c.Full() {
		return Stalled
	}
	b, status := c.take(true)
	switch {
	case status != Ready:
		return status
	case !c.binary() && c.editor.Wants(c.line) && c.Typed() <= maxEdited:
		c.editKey(b)
	default:
		c.editText(b)
	}
	if b != '\n' {
		return Taken
	}
	c.echo("\n")
	return Ready
}

// editKey gives a person's key to the line editor.
func (c *Console) editKey(b byte) {
	if len(c.typed) > 0 {
		c.editor.Resume(c.typed)
		c.typed = nil
	}
	setup := c.reader.Editing()
	if setup.Now = c.now; c.line.Scripted {
		setup.Words = nil
	}
	step := c.editor.Key(b, setup)
	c.sawTime = c.sawTime || step.SawTime
	if step.Outcome == lineedit.Entered {
		c.line.Edited(c.editor.Text())
	}
	if len(step.Echo) > 0 && !c.Quiet() {
		c.Matched = midLine
		c.line.SendString(string(step.Echo))
	}
}

// editText takes a byte of a pipe or a paste, in which only Backspace edits.
func (c *Console) editText(b byte) {
	c.typed = append(c.typed, c.editor.Take()...)
	switch {
	case c.skipEscape(b), b == '\n':
	case b == '\b' || b == del:
		c.erase()
	case len(c.typed) < MaxLine:
		c.typed = append(c.typed, b)
		c.echo(string([]byte{b}))
	default:
		c.Excess = min(c.Excess, math.MaxInt32-MaxLine-1) + 1
		c.echo(string([]byte{b}))
	}
}

func (c *Console) echo(text string) {
	if !c.Quiet() {
		c.Quote(text)
	}
}

// Typed returns the length of the line so far.
func (c *Console) Typed() int { return len(c.typed) + c.editor.Len() + int(c.Excess) }

// TakeLine returns what has been typed and its full length, and starts an
// empty line.
func (c *Console) TakeLine() (line []byte, length int) {
	length = c.Typed()
	c.last = append(c.typed, c.editor.Take()...)
	c.typed, c.Excess, c.Escape = nil, 0, noEscape
	return c.last, length
}

// LastLine returns the line last taken. A snapshot does not keep it.
func (c *Console) LastLine() []byte { return c.last }

// skipEscape reports whether b belongs to an escape sequence.
func (c *Console) skipEscape(b byte) bool {
	was := c.Escape
	c.Escape = noEscape
	switch {
	case c.binary():
		return false
	case b == esc:
		c.Escape = afterEscape
	case was == afterEscape && (b == '[' || b == 'O'), was == inSequence && ' ' <= b && b < '@':
		c.Escape = inSequence
	default:
		return was == inSequence && '@' <= b && b <= '~'
	}
	return true
}

func (c *Console) erase() {
	switch {
	case c.Excess > 0:
		c.Excess--
	case len(c.typed) > 0:
		_, size := utf8.DecodeLastRune(c.typed)
		c.typed = c.typed[:len(c.typed)-size]
	default:
		return
	}
	c.echo("\b \b")
}
