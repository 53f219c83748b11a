package screen

import (
	"fmt"
	"slices"
)

// A mode is a switch of the terminal that a guest may throw.
type mode int

const (
	inserting mode = iota
	unwrapped
	relative // rows count from the top of the scrolling region
	keypad
)

// modeCodes gives the code that leaves each mode's usual state, and the one that
// returns to it. A terminal's own answers to these modes are keys that its user
// presses, so none makes it type by itself.
var modeCodes = [][2]string{
	inserting: {"[4h", "[4l"},
	unwrapped: {"[?7l", "[?7h"},
	relative:  {"[?6h", "[?6l"},
	keypad:    {"=", ">"},

	{"[?1h", "[?1l"},   // other codes for the arrow keys
	{"[?5h", "[?5l"},   // reverse video
	{"[?25l", "[?25h"}, // a hidden cursor
	// The mouse.
	{"[?9h", "[?9l"}, {"[?1000h", "[?1000l"}, {"[?1002h", "[?1002l"}, {"[?1003h", "[?1003l"},
	{"[?1005h", "[?1005l"}, {"[?1015h", "[?1015l"}, {"[?1006h", "[?1006l"},
	{"[?2004h", "[?2004l"}, // brackets around a paste
}

// modes has a bit for each mode that is not in its usual state.
type modes uint32

func (m modes) has(which mode) bool { return m&(1<<which) != 0 }

func (m *modes) set(which mode, on bool) {
	if *m &^= 1 << which; on {
		*m |= 1 << which
	}
}

// appendCodes appends what turns the modes on, or off.
func (m modes) appendCodes(dst []byte, on bool) []byte {
	for which, codes := range modeCodes {
		if m.has(mode(which)) && on {
			dst = append(append(dst, escape), codes[0]...)
		} else if m.has(mode(which)) {
			dst = append(append(dst, escape), codes[1]...)
		}
	}
	return dst
}

const enterAlternate, leaveAlternate = "\x1b[?1049h", "\x1b[?1049l"

// setModes lets each mode that it knows through as a code of its own.
func (s *Screen) setModes(q *sequence) {
	prefix := "["
	if q.private != 0 {
		prefix = "[?"
	}
	for _, number := range q.values[:q.count] {
		if q.private != 0 && (number == 47 || number == 1047 || number == 1049) {
			s.pass(s.showAlternate(nil, q.final == 'h'))
			continue
		}
		code := fmt.Sprintf("%s%d%c", prefix, number, q.final)
		which := mode(slices.IndexFunc(modeCodes, func(codes [2]string) bool { return slices.Contains(codes[:], code) }))
		if which < 0 {
			continue
		}
		s.modes.set(which, code == modeCodes[which][0])
		s.pass(append([]byte{escape}, code...))
		if which == relative {
			s.place(0, 0)
		}
	}
}

// showAlternate appends what makes a terminal do the same.
func (s *Screen) showAlternate(dst []byte, shown bool) []byte {
	switch {
	case shown && s.main == nil:
		s.main, s.page = new(s.page), page{rows: make([]row, s.size.Rows), cursor: s.cursor, drawn: true}
		s.main.saved = nil // the terminal keeps the cursor in its place
		return append(dst, enterAlternate...)
	case !shown && s.main != nil:
		s.page, s.main = *s.main, nil
		return append(dst, leaveAlternate...)
	}
	return dst
}
