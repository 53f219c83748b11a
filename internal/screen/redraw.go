package screen

import (
	"fmt"
	"unicode/utf8"
)

const (
	clearScreen = "\x1b[H\x1b[2J"
	usualPen    = "\x1b[0m"
	wholeRegion = "\x1b[r"
)

// Redraw returns output that brings a terminal in its usual modes to the state of
// s. A screen that has only scrolled is drawn as lines, wherever the cursor is.
func (s *Screen) Redraw() (out []byte) {
	if s.main != nil {
		out = s.main.appendPlace(s.main.appendRows(out, s.main.drawn), s.main.drawn, s.main.lastShown())
		out = append(s.main.appendStyle(out), enterAlternate...)
		out = s.main.appendUsualStyle(out)
	}
	return append(s.appendPage(out, s.drawn), s.Unfinished()...)
}

// Resume is Redraw for a terminal that has missed some output. Of lines that have
// scrolled by, it repeats none.
func (s *Screen) Resume() []byte {
	if s.drawn {
		return s.Redraw()
	}
	return append(s.appendStyle(s.appendModes(nil)), s.Unfinished()...)
}

// Repaint returns output that mends a terminal which has the modes of s, but has
// been drawn on.
func (s *Screen) Repaint() []byte { return s.appendPage(s.appendPlainDrawing(nil), true) }

func (s *Screen) appendPage(out []byte, whole bool) []byte {
	out = s.appendRows(out, whole)
	if s.saved != nil && whole {
		out = s.saved.appendUsualStyle(append(s.saved.appendStyle(appendMove(out, s.saved.x, s.saved.y)), "\x1b7"...))
	}
	return s.appendState(out, whole)
}

// appendState sets the modes, the cursor and the pen.
func (s *Screen) appendState(out []byte, whole bool) []byte {
	out = s.appendModes(out)
	if s.modes.has(relative) {
		return s.appendStyle(appendMove(out, s.x, s.y-s.top))
	}
	return s.appendStyle(s.appendPlace(out, whole, s.lastShown()))
}

func (s *Screen) appendModes(out []byte) []byte {
	if s.hasRegion() {
		out = fmt.Appendf(out, "\x1b[%d;%dr", s.top+1, s.bottom)
	}
	if s.shape != 0 {
		out = fmt.Appendf(out, "\x1b[%d q", s.shape)
	}
	return s.modes.appendCodes(out, true)
}

func appendMove(out []byte, x, y int) []byte { return fmt.Appendf(out, "\x1b[%d;%dH", y+1, x+1) }

func (p *page) lastShown() int { return max(p.lastUsed(), p.y) }

// appendRows leaves the cursor at the end of the last row that is shown.
func (p *page) appendRows(out []byte, whole bool) []byte {
	if whole {
		out = append(out, clearScreen...)
	}
	for y, r := range p.rows[:p.lastShown()+1] {
		if y > 0 {
			out = append(out, "\r\n"...)
		}
		out = r.appendTo(out)
	}
	return out
}

// appendTo starts and ends with the usual pen.
func (r row) appendTo(out []byte) []byte {
	var with pen
	for _, c := range r {
		if c.pen != with {
			out, with = c.pen.appendCode(out), c.pen
		}
		if c.character != 0 {
			out = utf8.AppendRune(out, c.character)
		}
	}
	if with != (pen{}) {
		out = append(out, usualPen...)
	}
	return out
}

// appendPlace moves the cursor to its place, from the end of the given row.
func (p *page) appendPlace(out []byte, whole bool, from int) []byte {
	r, x := p.rows[p.y], p.x
	atEnd := len(r) == x || p.atEdge && len(r) == x+1
	if !whole && from == p.y && atEnd {
		return out
	}
	// Only writing the last column again leaves the cursor at the edge.
	rewrite := p.atEdge && x < len(r)
	if rewrite && r[x].character == 0 {
		x--
	}
	switch {
	case whole:
		out = appendMove(out, x, p.y)
	case from > p.y:
		out = fmt.Appendf(out, "\x1b[%dA\x1b[%dG", from-p.y, x+1)
	default:
		out = fmt.Appendf(out, "\x1b[%dG", x+1)
	}
	if rewrite {
		out = r[x:].appendTo(out)
	}
	return out
}

// appendStyle goes from the usual pen and characters to the cursor's.
func (c *cursor) appendStyle(out []byte) []byte {
	return c.appendChanges(out, string(c.pen.appendCode(nil)), "\x1b(0", "\x1b)0", "\x0e")
}

// appendUsualStyle goes back.
func (c *cursor) appendUsualStyle(out []byte) []byte {
	return c.appendChanges(out, usualPen, "\x1b(B", "\x1b)B", "\x0f")
}

func (c *cursor) appendChanges(out []byte, codes ...string) []byte {
	for i, unusual := range []bool{c.pen != pen{}, c.lines[0], c.lines[1], c.shifted} {
		if unusual {
			out = append(out, codes[i]...)
		}
	}
	return out
}

// drawingModes change where or how characters are drawn.
const drawingModes modes = 1<<inserting | 1<<unwrapped | 1<<relative

// appendPlainDrawing makes the terminal draw as usual. That may move its cursor.
func (s *Screen) appendPlainDrawing(out []byte) []byte {
	out = (s.modes & drawingModes).appendCodes(s.appendUsualStyle(out), false)
	if s.hasRegion() {
		out = append(out, wholeRegion...)
	}
	return out
}

// softReset returns s and the terminal to the usual modes.
func (s *Screen) softReset(out []byte) []byte {
	moved := s.hasRegion() || s.modes.has(relative)
	out = (s.modes &^ drawingModes).appendCodes(s.appendPlainDrawing(out), false)
	if s.shape != 0 {
		out = append(out, "\x1b[0 q"...)
	}
	if moved {
		out = appendMove(out, s.x, s.y)
	}
	s.cursor = cursor{x: s.x, y: s.y, atEdge: s.atEdge && !moved}
	s.modes, s.shape, s.top, s.bottom, s.saved = 0, 0, 0, s.size.Rows, nil
	return out
}

// Leave returns s to the usual modes, with the cursor on its last row that is in
// use, and returns what does the same for the terminal. That is nothing, if the
// guest has only printed text.
func (s *Screen) Leave() (out []byte) {
	s.parser.state = inText
	if s.main != nil {
		// Terminals differ in which style comes back with the main page.
		out = s.showAlternate(s.softReset(out), false)
	}
	out = s.softReset(out)
	if last := s.lastUsed(); last > s.y {
		out = fmt.Appendf(out, "\x1b[%dB", last-s.y)
		s.moveTo(s.x, last)
	}
	return out
}
