package tty

import (
	"math"
	"unicode/utf8"
)

// MaxLine is how much of a typed line is kept. The rest is only counted.
const MaxLine = 1 << 20

const (
	ctrlC = 0x03
	esc   = 0x1B
	del   = 0x7F
)

// A Status is the outcome of a read.
type Status uint8

const (
	Ready     Status = iota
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
func (c *Console) Key() (byte, Status) { return c.take(!c.binary) }

func (c *Console) take(joinEnters bool) (byte, Status) {
	b, ok := c.line.Recv()
	if ok && c.AfterCR && b == '\n' {
		c.AfterCR = false
		b, ok = c.line.Recv()
	}
	if !ok {
		return 0, Empty
	}
	c.AfterCR = joinEnters && b == '\r'
	switch {
	case c.AfterCR:
		return '\n', Ready
	case b == ctrlC && !c.binary:
		return 0, Cancelled
	}
	return b, Ready
}

// DropInput discards the input that waits.
func (c *Console) DropInput() { c.line.In = c.line.In[len(c.line.In):] }

// EditLine echoes and edits input until Enter. Once it is [Ready], TakeLine
// gives the line; until then it goes on where it stopped.
func (c *Console) EditLine() Status {
	for !c.Full() {
		b, status := c.take(true)
		switch {
		case status != Ready:
			return status
		case c.skipEscape(b):
		case b == '\n':
			c.echo(b)
			return Ready
		case b == '\b' || b == del:
			c.erase()
		case len(c.typed) < MaxLine:
			c.typed = append(c.typed, b)
			c.echo(b)
		default:
			c.Excess = min(c.Excess, math.MaxInt32-MaxLine-1) + 1
			c.echo(b)
		}
	}
	return Stalled
}

// TakeLine returns what has been typed and its full length, and starts an
// empty line.
func (c *Console) TakeLine() (line []byte, length int) {
	line, length = c.typed, len(c.typed)+int(c.Excess)
	c.typed, c.Excess, c.Escape = nil, 0, noEscape
	return line, length
}

// skipEscape reports whether b belongs to an escape sequence.
func (c *Console) skipEscape(b byte) bool {
	was := c.Escape
	c.Escape = noEscape
	switch {
	case c.binary:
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
	c.Quote("\b \b")
}
