// Package lineedit is the line editor that every machine's prompt uses. It is a
// device: the machine hands it keys, sends its echo, and takes the finished line.
//
// It moves the cursor with nothing but backspaces and retyping, so it suits any
// terminal. Plain text, and Backspace after it, echo as on the simplest console.
package lineedit

import (
	"slices"
	"time"

	"forthbay/emulator"
)

// MaxLine is the most bytes that a line can hold. A machine with a lower limit
// refuses the line after Enter.
const MaxLine = 4096

// An Editor holds the line being typed and the earlier ones. Its zero value is
// ready for use.
type Editor struct {
	line       []byte
	cursor     int
	overflowed bool // text was refused, so the line is not what was typed
	keyboard   keyboard
	history    history
	echo       []byte // of the current call
}

// A Setup describes whoever reads the line. It may differ from key to key.
type Setup struct {
	// History lets Up and Down recall lines, and records this one. It is for
	// prompts, and not for a program's own questions.
	History bool
	// Words returns the names that Tab completes. If it is nil, Tab is text.
	Words func() []string
	// IgnoreCase is set if those names may be typed in either case.
	IgnoreCase bool
	// Prompt is what stands before the line, to be repeated after a list of names.
	Prompt string
	// Limit, unless it is zero, ends the line as soon as it has this many bytes.
	Limit int
	// Now is the machine's age. It tells Alt with a key from Esc and then that key.
	Now time.Duration
}

// An Outcome is what a key has done to the line.
type Outcome uint8

const (
	// Editing means that the line goes on.
	Editing Outcome = iota
	// Entered means that the line has ended, by CR, LF or its limit. The machine
	// calls [Editor.Take], and echoes the line end in its own way.
	Entered
	// TooLong is the end of a line that outgrew [MaxLine], and has been dropped.
	TooLong
	// Cancelled means that Ctrl-C has dropped the line. The machine says so.
	Cancelled
	// Unbound is a control key that means nothing to the editor, such as Ctrl-Z.
	Unbound
)

// A Step is the result of a key. When a line ends, Echo moves the cursor to its end.
type Step struct {
	Outcome Outcome
	Echo    []byte // to be sent as it is; valid until the editor's next call
	SawTime bool   // for [emulator.Result]
}

// Wants reports whether the line's input is for the editor. Binary input never
// is, and scripted text only when it lands in a line that someone has begun.
func (e *Editor) Wants(line *emulator.Line) bool {
	return !line.Binary && (!line.Scripted || len(e.line) > 0)
}

// Len returns how many bytes have been typed.
func (e *Editor) Len() int { return len(e.line) }

// Text returns what has been typed. It is valid until the editor's next call.
func (e *Editor) Text() []byte { return e.line }

// Key handles one byte of input.
func (e *Editor) Key(b byte, setup Setup) Step {
	e.echo = e.echo[:0]
	step := Step{SawTime: e.keyboard.seesTime(b)}
	text, key := e.keyboard.read(b, setup.Now)
	full := len(text) > 0 && e.insert(text, setup)
	if step.Outcome = e.press(key, setup); full && step.Outcome == Editing {
		step.Outcome = e.press(enter, setup)
	}
	step.Echo = e.echo
	return step
}

// Take returns the line, finished or not, and starts an empty one. A break calls
// it to drop the line.
func (e *Editor) Take() []byte {
	line := e.line
	e.line, e.cursor, e.overflowed, e.keyboard = nil, 0, false, keyboard{}
	e.history.leave()
	return line
}

// Resume starts a line with text that the machine has already echoed, as when
// keys follow a paste that has no line end.
func (e *Editor) Resume(shown []byte) {
	e.line = slices.Clone(shown[:min(len(shown), MaxLine)])
	e.cursor, e.overflowed = len(e.line), len(shown) > MaxLine
}

func (e *Editor) press(k key, setup Setup) Outcome {
	switch k {
	case none:
	case enter:
		return e.finish(setup)
	case cancel:
		e.moveTo(len(e.line))
		e.Take()
		return Cancelled
	case tab:
		if e.complete(setup) {
			return e.finish(setup)
		}
	case up, down:
		if setup.History {
			e.recall(k == up, setup)
		}
	case left:
		e.moveTo(e.before(e.cursor))
	case right:
		e.moveTo(e.after(e.cursor))
	case home:
		e.moveTo(0)
	case end:
		e.moveTo(len(e.line))
	case rubOut:
		e.cut(e.before(e.cursor), e.cursor)
	case deleteHere:
		e.cut(e.cursor, e.after(e.cursor))
	case cutWord:
		e.cut(e.wordStart(e.skipBlanksBack(e.cursor)), e.cursor)
	case cutToStart:
		e.cut(0, e.cursor)
	case cutToEnd:
		e.cut(e.cursor, len(e.line))
	default:
		return Unbound
	}
	return Editing
}

func (e *Editor) finish(setup Setup) Outcome {
	e.moveTo(len(e.line))
	if e.overflowed {
		e.Take()
		return TooLong
	}
	if setup.History {
		e.history.add(e.line)
	}
	return Entered
}

// insert reports whether the text has filled the line to the reader's limit.
func (e *Editor) insert(text []byte, setup Setup) (full bool) {
	switch length := len(e.line) + len(text); {
	case setup.Limit > 0 && length > setup.Limit:
		e.echo = append(e.echo, bell)
	case length > MaxLine:
		e.overflowed = true
	default:
		e.splice(e.cursor, e.cursor, text)
	}
	return setup.Limit > 0 && len(e.line) >= setup.Limit
}

func (e *Editor) cut(from, to int) {
	if from < to {
		e.splice(from, to, nil)
	}
	e.overflowed = e.overflowed && len(e.line) > 0
}

func (e *Editor) recall(older bool, setup Setup) {
	line, ok := e.history.step(older, e.line)
	if !ok {
		return
	}
	if setup.Limit > 0 && len(line) > setup.Limit {
		line = nil
	}
	e.splice(0, len(e.line), line)
	e.overflowed = false
}

func (e *Editor) skipBlanksBack(at int) int {
	for at > 0 && e.line[at-1] <= ' ' {
		at--
	}
	return at
}

func (e *Editor) wordStart(at int) int {
	for at > 0 && e.line[at-1] > ' ' {
		at--
	}
	return at
}
