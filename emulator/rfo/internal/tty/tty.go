// Package tty is the rfo machine's end of the serial line, which the loader
// and programs share: line ends, echo, editing, error lines and the time.
package tty

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/lineedit"
	"forthbay/emulator/internal/parts"
)

// A Reader describes whoever is reading and writing the console.
type Reader interface {
	// Editing says how a typed line is to be edited.
	Editing() lineedit.Setup
	// Help returns the help on a topic.
	Help(topic string) string
}

// A Console is used between Attach and Detach.
type Console struct {
	state
	options emulator.Options
	editor  lineedit.Editor
	typed   []byte // the line so far, unless the editor has it
	last    []byte // the line last taken, if that was since the last restore
	// backlog is a long answer that goes out piece by piece. Its bytes never
	// change, so snapshots share them.
	backlog []byte
	complaints

	reader  Reader
	line    *emulator.Line
	now     time.Duration
	sawTime bool
}

// state is a part of the snapshot.
type state struct {
	Matched uint8 // how much of errorPrefix this output line holds; 0 if it is empty
	AfterCR bool  // a line feed now would belong to the last Enter
	Escape  escapeState
	Excess  uint32 // typed bytes beyond MaxLine
}

// New returns a console.
func New(options emulator.Options) *Console { return &Console{options: options} }

// Attach starts a run.
func (c *Console) Attach(line *emulator.Line, now time.Duration, reader Reader) {
	c.line, c.now, c.reader, c.sawTime = line, now, reader, false
}

// Detach ends a run, and reports whether it depended on the time.
func (c *Console) Detach() (sawTime bool) {
	c.line, c.reader = nil, nil
	return c.sawTime
}

// Now returns the machine's age.
func (c *Console) Now() time.Duration {
	c.sawTime = true
	return c.now
}

// Reached reports whether the machine is at least that old. The answer no would
// have been the same at any earlier time.
func (c *Console) Reached(age time.Duration) bool { return c.now >= age && c.Now() >= age }

// Quiet reports whether banners, prompts and echo are to be left out.
func (c *Console) Quiet() bool { return c.options.Quiet }

// A binary console passes programs' bytes on unchanged.
func (c *Console) binary() bool { return c.options.Binary || c.line.Binary }

// Save adds the console's parts to s.
func (c *Console) Save(s emulator.Snapshot) {
	parts.Put(s, "console", &c.state)
	s["typed"] = bytes.Clone(c.typed)
	s["backlog"] = slices.Clip(c.backlog)
	if c.open != nil {
		s["complaint"] = bytes.Clone(c.open)
	}
	c.editor.Save(s)
}

// Restored returns a console with the settings of c and the state in s.
func (c *Console) Restored(s emulator.Snapshot) (*Console, error) {
	editor, err := lineedit.Restored(s)
	if err != nil {
		return nil, err
	}
	next := &Console{options: c.options, editor: editor, typed: bytes.Clone(s["typed"])}
	if len(s["backlog"]) > 0 {
		next.backlog = slices.Clip(s["backlog"])
	}
	next.open = append(next.open, s["complaint"]...)
	if err := parts.Get(s, "console", &next.state); err != nil {
		return nil, err
	}
	if len(next.typed) > MaxLine || next.Matched > midLine || next.Escape > inSequence {
		return nil, errors.New("the console's state is out of range")
	}
	return next, nil
}
