// Package tty is the rfo machine's end of the serial line, which the loader
// and programs share: line ends, echo, editing and the count of errors.
package tty

import (
	"bytes"
	"errors"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/internal/parts"
)

// errorPrefix starts the lines that count as errors, whoever prints them.
const errorPrefix = "error:"

// midLine is the value of state.Matched on a line that is no error.
const midLine = uint8(len(errorPrefix))

// A Console is used through the line given to Attach.
type Console struct {
	state
	binary bool
	line   *emulator.Line
	errors int
	typed  []byte // the line being edited
	// backlog is output that did not fit the line. Its bytes never change, so
	// snapshots share them.
	backlog []byte
}

// state is a part of the snapshot.
type state struct {
	Matched uint8 // how much of errorPrefix this output line holds; 0 if it is empty
	AfterCR bool  // a line feed now would belong to the last Enter
	Escape  escapeState
	Excess  uint32 // typed bytes beyond MaxLine
}

// New returns a console. A binary one passes programs' bytes on unchanged.
func New(binary bool) *Console { return &Console{binary: binary} }

// Attach starts a run, and sends what the last one had no room for.
func (c *Console) Attach(line *emulator.Line) {
	c.line = line
	for len(c.backlog) > 0 && !line.Full() {
		line.Send(c.backlog[0])
		c.backlog = c.backlog[1:]
	}
	if len(c.backlog) == 0 {
		c.backlog = nil
	}
}

// Detach ends a run, and returns how many error lines it printed.
func (c *Console) Detach() (errorLines int) {
	errorLines, c.errors, c.line = c.errors, 0, nil
	return errorLines
}

// Full reports whether the run should end, to let the output drain.
func (c *Console) Full() bool { return c.line.Full() }

// Put prints one byte. A line feed is a new line.
func (c *Console) Put(b byte) {
	if c.Matched < midLine && b == errorPrefix[c.Matched] {
		if c.Matched++; c.Matched == midLine {
			c.errors++
		}
		c.send(b)
		return
	}
	c.echo(b)
}

// echo is Put for what was typed, which is never an error.
func (c *Console) echo(b byte) {
	c.Matched = midLine
	if b == '\n' {
		c.Matched = 0
		if !c.binary {
			c.send('\r')
		}
	}
	c.send(b)
}

func (c *Console) send(b byte) {
	if c.line.Full() {
		c.backlog = append(c.backlog, b)
	} else {
		c.line.Send(b)
	}
}

// Print prints text.
func (c *Console) Print(text string) {
	for i := range len(text) {
		c.Put(text[i])
	}
}

// Quote prints text that is the user's own, so no line of it is an error.
func (c *Console) Quote(text string) {
	for i := range len(text) {
		c.echo(text[i])
	}
}

// PrintLine prints text on a line of its own.
func (c *Console) PrintLine(text string) {
	c.FreshLine()
	c.Print(text)
	c.Put('\n')
}

// FreshLine starts a new line unless the present one is empty.
func (c *Console) FreshLine() {
	if c.Matched != 0 {
		c.Put('\n')
	}
}

// DropBacklog discards unsent output, and reports whether there was any.
func (c *Console) DropBacklog() bool {
	if len(c.backlog) == 0 {
		return false
	}
	c.backlog, c.Matched = nil, midLine
	return true
}

// Save adds the console's parts to s.
func (c *Console) Save(s emulator.Snapshot) {
	parts.Put(s, "console", &c.state)
	s["typed"] = bytes.Clone(c.typed)
	s["backlog"] = slices.Clip(c.backlog)
}

// Restored returns a console with the settings of c and the state in s.
func (c *Console) Restored(s emulator.Snapshot) (*Console, error) {
	next := &Console{binary: c.binary, typed: bytes.Clone(s["typed"]), backlog: slices.Clip(s["backlog"])}
	if err := parts.Get(s, "console", &next.state); err != nil {
		return nil, err
	}
	if len(next.typed) > MaxLine || next.Matched > midLine || next.Escape > inSequence {
		return nil, errors.New("the console's state is out of range")
	}
	return next, nil
}
