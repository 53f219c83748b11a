package ccp

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/lineedit"
)

// MaxLine is the length of the longest command.
const MaxLine = 127

const (
	ctrlP = 0x10
	ctrlU = 0x15
	ctrlX = 0x18
)

// An Answer tells the firmware what became of a key. The numbers are a stored format.
type Answer byte

// The answers.
const (
	NotEdited Answer = iota // the firmware reads the key itself
	Editing
	Entered
	TooLong
	Cancelled
)

// An Editor edits what a person types at the prompt.
type Editor struct{ line lineedit.Editor }

// Wants reports whether the line's next key is for the editor. On an empty line,
// Ctrl-P stays CP/M's switch for the printer.
func (e *Editor) Wants(line *emulator.Line) bool {
	return len(line.In) > 0 && e.line.Wants(line) && (line.In[0] != ctrlP || e.line.Len() > 0)
}

// An Edit is what a key has done.
type Edit struct {
	Answer  Answer
	Echo    string
	Line    []byte // if it was entered
	SawTime bool
}

// Key handles a key. begun is the start of the line, if the firmware has read that.
func (e *Editor) Key(key byte, begun []byte, at Place, now time.Duration) Edit {
	if len(begun) > 0 {
		e.line.Resume(begun)
	}
	if key == ctrlX {
		key = ctrlU
	}
	step := e.line.Key(key, lineedit.Setup{
		History: true, IgnoreCase: true, Prompt: string(rune(at.letter())) + ">", Now: now,
		Words: func() []string { return at.completions(e.line.InFirstWord()) },
	})
	edit := Edit{Answer: Editing, Echo: string(step.Echo), SawTime: step.SawTime}
	switch step.Outcome {
	case lineedit.Entered:
		if edit.Answer, edit.Line = Entered, e.line.Take(); len(edit.Line) > MaxLine {
			edit.Answer, edit.Line = TooLong, nil
		}
	case lineedit.TooLong:
		edit.Answer = TooLong
	case lineedit.Cancelled:
		edit.Answer = Cancelled
	}
	return edit
}

func (p Place) completions(ofCommand bool) []string {
	if ofCommand {
		return p.Commands()
	}
	return p.filesOf(p.Login)
}

// Drop forgets a line that has been begun.
func (e *Editor) Drop() { e.line.Take() }

// Save adds the line and the earlier ones to a snapshot.
func (e *Editor) Save(s emulator.Snapshot) { e.line.Save(s) }

// Load takes over what Save stored.
func (e *Editor) Load(l *stored.Loader) {
	line, err := lineedit.Restored(l.Snapshot)
	l.Then(err, func() { e.line = line })
}
