package terminal

import "fmt"

const (
	columns = 80
	maxRows = 25 // of the VT52's heirs
	// identity is a VT52's answer to ESC Z.
	identity = "\x1B/K"
)

// A Sequence is the part of an escape sequence that has been sent so far. The
// order of its fields is a stored format.
type Sequence struct {
	Length       byte
	Command, Row byte
}

// Translate appends to out what the guest's byte b stands for. A sequence that
// the dialect lacks passes unchanged. Only a faithful terminal has seven bits
// and eighty columns.
func (t *Terminal) Translate(out []byte, b byte, faithful bool) []byte {
	if faithful {
		b &= 0x7F
	} else {
		defer t.LoseCursor()
	}
	d, sent := t.dialect, t.Sequence
	t.Sequence = Sequence{}
	switch {
	case sent.Length <= 1 && b == esc:
		t.Sequence.Length = 1
	case sent.Length == 0:
		return t.single(out, b)
	case sent.Length == 1 && (b == d.address || d.modes[b] != nil):
		t.Sequence = Sequence{Length: 2, Command: b}
	case sent.Length == 1:
		return t.escape(out, b)
	case sent.Command != d.address:
		return t.emit(out, d.modes[sent.Command][b])
	case sent.Length == 2:
		t.Sequence = Sequence{Length: 3, Command: sent.Command, Row: b}
	default:
		return t.moveTo(out, coordinate(sent.Row), coordinate(b))
	}
	return out
}

// LoseCursor notes that something else has written to the screen.
func (t *Terminal) LoseCursor() { t.state.CursorLost = t.HasScreen() }

func (t *Terminal) single(out []byte, b byte) []byte {
	if text, ok := t.dialect.controls[b]; ok {
		return t.emit(out, text)
	}
	switch out = append(out, b); {
	case b == '\r':
		t.setColumn(0)
	case b == '\b':
		t.state.Column = max(t.state.Column, 1) - 1
	case b == '\t':
		t.state.Column = min(t.state.Column|7+1, columns-1)
	case b >= ' ' && b != rubout:
		return t.advance(out)
	}
	return out
}

// advance follows the cursor one column on. Today's terminals wrap only when the
// next character comes, if they are no wider; the old ones did so at once, or never.
func (t *Terminal) advance(out []byte) []byte {
	switch s := &t.state; {
	case s.CursorLost:
	case s.Column < columns-1:
		s.Column++
	case t.dialect.wraps || s.Wraps:
		s.Column = 0
		return append(out, "\r\n"...)
	default:
		return fmt.Appendf(out, "\x1B[%dG", columns)
	}
	return out
}

func (t *Terminal) escape(out []byte, b byte) []byte {
	text, known := t.dialect.escapes[b]
	if !known {
		t.LoseCursor()
		return append(out, esc, b)
	}
	if b == 'Z' {
		copy(t.state.Unread[:], identity)
	}
	return t.emit(out, text)
}

func (t *Terminal) emit(out []byte, code string) []byte {
	switch code {
	case right:
		return t.advance(append(out, code...))
	case left:
		t.state.Column = max(t.state.Column, 1) - 1
	case home, clearScreen, insertLine, deleteLine:
		t.setColumn(0)
	case restore:
		t.LoseCursor()
	case wrapOn, wrapOff:
		t.state.Wraps = code == wrapOn
	}
	return append(out, code...)
}

func (t *Terminal) moveTo(out []byte, row, column byte) []byte {
	column = min(column, columns)
	t.setColumn(column - 1)
	if row > maxRows && !t.dialect.wraps { // a VT52 stays in its row
		return fmt.Appendf(out, "\x1B[%dG", column)
	}
	return fmt.Appendf(out, "\x1B[%d;%dH", row, column)
}

func (t *Terminal) setColumn(column byte) { t.state.Column, t.state.CursorLost = column, false }

// coordinate counts from 1 where the old terminals count from a space.
func coordinate(b byte) byte { return max(b&0x7F, ' ') - ' ' + 1 }
