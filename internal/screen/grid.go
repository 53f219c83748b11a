package screen

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

const tabWidth = 8

// A cell is one place on the screen. That after a wide character has none of its own.
type cell struct {
	character rune
	pen       pen
}

var empty = cell{character: ' '}

// A row is only as long as it has been written.
type row []cell

func (r row) text() string {
	var text strings.Builder
	for _, c := range r {
		if c.character != 0 {
			text.WriteRune(c.character)
		}
	}
	return strings.TrimRight(text.String(), " ")
}

// cells returns a part of a row for writing, and blanks wide characters that it cuts in half.
func (s *Screen) cells(y, from, to int) row {
	r := s.rows[y]
	if from < len(r) && from > 0 && r[from].character == 0 {
		r[from-1].character, r[from].character = ' ', ' '
	}
	if to < len(r) && r[to].character == 0 {
		r[to].character = ' '
	}
	for len(r) < from {
		r = append(r, empty)
	}
	if len(r) < to {
		r = slices.Grow(r, to-len(r))[:to]
	}
	s.rows[y] = r
	return r[from:to]
}

// printPlain prints bytes that [plain] marks.
func (s *Screen) printPlain(text []byte) {
	simple := !s.modes.has(inserting) && !s.drawsLines()
	for len(text) > 0 {
		n := 1
		switch b := text[0]; {
		case b == '\r':
			s.x, s.atEdge = 0, false
		case b == '\n':
			s.lineFeed()
		case b == '\t':
			s.x = min(s.x/tabWidth*tabWidth+tabWidth, s.size.Columns-1)
		case !simple || s.x == s.size.Columns-1:
			s.print(rune(b))
		default:
			for room := min(len(text), s.size.Columns-1-s.x); n < room && text[n] >= ' '; {
				n++
			}
			cells, with := s.cells(s.y, s.x, s.x+n), s.pen
			for i := range cells {
				cells[i] = cell{rune(text[i]), with}
			}
			s.x, s.last = s.x+n, rune(text[n-1])
		}
		text = text[n:]
	}
}

func (c *cursor) drawsLines() bool { return c.shifted && c.lines[1] || !c.shifted && c.lines[0] }

// lineDrawing is what the characters from _ to ~ stand for in the line-drawing set.
var lineDrawing = []rune(" ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·")

func (s *Screen) print(r rune) {
	columns := widthOf(r)
	if columns == 0 {
		s.combine(r)
		return
	}
	if s.last = r; s.drawsLines() && r >= '_' && r <= '~' {
		r = lineDrawing[r-'_']
	}
	if wraps := !s.modes.has(unwrapped); wraps && (s.atEdge || s.x+columns > s.size.Columns) {
		s.x = 0
		s.lineFeed()
	}
	s.x = min(s.x, s.size.Columns-columns)
	if s.modes.has(inserting) {
		s.shift(columns)
	}
	cells := s.cells(s.y, s.x, s.x+columns)
	cells[columns-1] = cell{0, s.pen}
	cells[0] = cell{r, s.pen}
	s.atEdge = s.x+columns == s.size.Columns && !s.modes.has(unwrapped)
	s.x = min(s.x+columns, s.size.Columns-1)
}

func widthOf(r rune) int {
	const firstMark = 0x300
	if r < firstMark {
		return 1
	} else if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	} else if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// combine keeps an accent if there is one character for it and its letter.
func (s *Screen) combine(mark rune) {
	x := s.x - 1
	if s.atEdge {
		x = s.x
	}
	if r := s.rows[s.y]; x >= 0 && x < len(r) {
		r[x].character, _ = utf8.DecodeRuneInString(norm.NFC.String(string([]rune{r[x].character, mark})))
	}
}

func (s *Screen) hasRegion() bool { return s.top > 0 || s.bottom < s.size.Rows }

func (s *Screen) moveTo(x, y int) {
	s.x, s.y, s.atEdge = min(max(x, 0), s.size.Columns-1), min(max(y, 0), s.size.Rows-1), false
}

// moveBy goes up or down, but does not leave the scrolling region.
func (s *Screen) moveBy(x, rows int) {
	y := s.y + rows
	if s.y >= s.top {
		y = max(y, s.top)
	}
	if s.y < s.bottom {
		y = min(y, s.bottom-1)
	}
	s.moveTo(x, y)
}

// place goes where the guest says, in so many words.
func (s *Screen) place(x, y int) {
	if s.modes.has(relative) {
		y = min(y+s.top, s.bottom-1)
	}
	s.moveTo(x, y)
	s.drawn = true
}

func (s *Screen) lineFeed() {
	if s.y != s.bottom-1 {
		s.moveTo(s.x, s.y+1)
		return
	}
	s.scroll(s.top, 1)
	s.atEdge, s.drawn = false, s.main != nil || s.hasRegion()
}

func (s *Screen) reverseLineFeed() {
	if s.y == s.top {
		s.scroll(s.top, -1)
	}
	s.moveBy(s.x, -1)
}

// scroll moves the rows from top to the region's end up by n, or down.
func (s *Screen) scroll(top, n int) {
	rows := s.rows[top:s.bottom]
	for range min(n, len(rows)) {
		first := rows[0]
		rows[copy(rows, rows[1:])] = first
		s.erase(s.bottom-1, s.bottom)
	}
	for range min(-n, len(rows)) {
		last := rows[len(rows)-1]
		copy(rows[1:], rows)
		rows[0] = last
		s.erase(top, top+1)
	}
}

func (s *Screen) erase(from, to int) {
	for y := from; y < to; y++ {
		s.blank(y, 0, s.size.Columns)
	}
}

// eraseInRow erases from the cursor on, up to it, or all, for 0, 1 and 2.
func (s *Screen) eraseInRow(which int) {
	s.blank(s.y, []int{s.x, 0, 0}[which], []int{s.size.Columns, s.x + 1, s.size.Columns}[which])
}

// blank leaves the paper's colour, as terminals do.
func (s *Screen) blank(y, from, to int) {
	if s.pen.paper == 0 && to >= len(s.rows[y]) {
		if from < len(s.rows[y]) {
			s.cells(y, from, from)
			s.rows[y] = s.rows[y][:from]
		}
		return
	}
	cells := s.cells(y, from, min(to, s.size.Columns))
	for i := range cells {
		cells[i] = cell{' ', pen{paper: s.pen.paper}}
	}
}

// shift moves what is from the cursor on to the right by n, or to the left.
func (s *Screen) shift(n int) {
	columns := s.size.Columns
	gap := min(max(n, -n), columns-s.x)
	for len(s.rows[s.y]) < columns {
		s.rows[s.y] = append(s.rows[s.y], empty)
	}
	r, blank := s.rows[s.y], slices.Repeat(row{{' ', pen{paper: s.pen.paper}}}, gap)
	if n > 0 {
		s.cells(s.y, s.x, s.x)
		s.cells(s.y, columns-gap, columns)
		copy(r[s.x+gap:], r[s.x:])
		copy(r[s.x:], blank)
	} else {
		s.cells(s.y, s.x, s.x+gap)
		copy(r[s.x:], r[s.x+gap:])
		copy(r[columns-gap:], blank)
	}
	for len(r) > 0 && r[len(r)-1] == empty {
		r = r[:len(r)-1]
	}
	s.rows[s.y], s.atEdge = r, false
}
