package tty

import (
	"slices"
	"strings"
)

// drainSize is how much of the backlog goes out in one moment.
const drainSize = 256

// Full reports whether the run should end, to let the output drain.
func (c *Console) Full() bool { return c.line.Full() }

// Put prints one byte of a program's. A line feed is a new line.
func (c *Console) Put(b byte) {
	switch {
	case c.open != nil:
		if c.extendComplaint(b) {
			c.show(b)
		}
	case c.Matched < midLine && b == errorPrefix[c.Matched]:
		if c.Matched++; c.Matched == midLine {
			c.open = []byte{printedComplaint}
		}
		c.send(b)
	default:
		c.show(b)
	}
}

// show is Put for text that is never a complaint.
func (c *Console) show(b byte) {
	c.Matched = midLine
	if b == '\n' {
		c.Matched = 0
		if !c.binary() {
			c.send('\r')
		}
	}
	c.send(b)
}

func (c *Console) send(b byte) {
	if c.backlog != nil {
		c.backlog = append(c.backlog, b)
	} else {
		c.line.Send(b)
	}
}

// Print prints a program's text.
func (c *Console) Print(text string) { c.PutAll([]byte(text)) }

// PutAll prints a program's bytes.
func (c *Console) PutAll(text []byte) {
	plain := c.Matched == midLine && c.open == nil && c.backlog == nil
	if plain && !slices.Contains(text, '\n') {
		c.line.Out = append(c.line.Out, text...)
		return
	}
	for _, b := range text {
		c.Put(b)
	}
}

// Quote prints the machine's own text, in which no line is a complaint.
func (c *Console) Quote(text string) {
	c.EndComplaint()
	for i := range len(text) {
		c.show(text[i])
	}
}

// PrintLine quotes text on a line of its own.
func (c *Console) PrintLine(text string) {
	c.FreshLine()
	c.Quote(text + "\n")
}

// FreshLine starts a new line unless the present one is empty.
func (c *Console) FreshLine() {
	if c.Matched != 0 {
		c.Quote("\n")
	}
}

// Help prints the help on a topic.
func (c *Console) Help(topic string) { c.PrintLine(strings.TrimSuffix(c.reader.Help(topic), "\n")) }

// HoldBack puts all further output into the backlog, until that has drained. A
// break can then cut a long answer short.
func (c *Console) HoldBack() { c.backlog = append([]byte{}, c.backlog...) }

// Drain sends a piece of the backlog, and returns its size.
func (c *Console) Drain() int {
	piece := c.backlog[:min(len(c.backlog), drainSize)]
	c.line.SendString(string(piece))
	if c.backlog = c.backlog[len(piece):]; len(c.backlog) == 0 {
		c.backlog = nil
	}
	return len(piece)
}

// DropBacklog discards unsent output, and reports whether there was any.
func (c *Console) DropBacklog() bool {
	if len(c.backlog) == 0 {
		return false
	}
	c.backlog, c.Matched = nil, midLine
	return true
}
