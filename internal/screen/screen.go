// Package screen models the terminal that a guest prints to. It understands the
// codes of the VT100 and xterm that only draw, and those are the ones that it
// lets through to people's terminals.
package screen

import "cmp"

// A Size is a terminal's, in characters. A zero field is not known.
type Size struct{ Columns, Rows int }

// The largest size that is modelled bounds what a client can make a model hold.
const maxColumns, maxRows = 256, 96

// Modelled returns the size that a [Screen] takes for s.
func (s Size) Modelled() Size {
	return Size{min(max(cmp.Or(s.Columns, 80), 2), maxColumns), min(max(cmp.Or(s.Rows, 24), 2), maxRows)}
}

// A Screen is the state that some output leaves a terminal in.
type Screen struct {
	// Rings lets the bell through.
	Rings bool
	// Asks, unless it is nil, says whether a request for the cursor's position gets through.
	Asks func() bool

	size Size
	page       // the one that is shown
	main *page // while the alternate page is shown; else nil
	// The rows from top up to bottom are those that scroll.
	top, bottom int
	modes       modes
	shape       int  // of the cursor; 0 is the terminal's own
	last        rune // that was printed

	parser parser
	passed []byte // what has been let through, during Pass
	passes bool
}

// A page is what the main and the alternate screen each have.
type page struct {
	rows []row
	cursor
	saved *cursor
	// drawn says that the guest has placed the cursor since the page last
	// scrolled, so it matters where on the terminal each row is.
	drawn bool
}

// A cursor is what ESC 7 saves.
type cursor struct {
	x, y int
	// atEdge says that the last column has been written, and the next character wraps.
	atEdge  bool
	pen     pen
	lines   [2]bool // G0 and G1 are the line-drawing set
	shifted bool    // G1 is in use
}

// New returns an empty screen.
func New(size Size) *Screen {
	s := &Screen{}
	s.Resize(size)
	return s
}

// Size returns the size that is modelled.
func (s *Screen) Size() Size { return s.size }

// Resize cuts off what does not fit, and keeps the cursor's row in view.
func (s *Screen) Resize(size Size) {
	if size = size.Modelled(); size == s.size {
		return
	}
	s.size, s.top, s.bottom = size, 0, size.Rows
	s.resize(size)
	if s.main != nil {
		s.main.resize(size)
	}
}

func (p *page) resize(size Size) {
	gone, rows := max(0, p.y+1-size.Rows), make([]row, size.Rows)
	copy(rows, p.rows[gone:])
	for y, r := range rows {
		rows[y] = r[:min(len(r), size.Columns)]
	}
	p.rows, p.y, p.x, p.atEdge = rows, p.y-gone, min(p.x, size.Columns-1), false
}

// Follow takes the next piece of output.
func (s *Screen) Follow(output []byte) { s.parse(output) }

// Pass is Follow that also appends to dst what a terminal may be sent. The start
// of a code or a character is kept back until its rest has come.
func (s *Screen) Pass(dst, output []byte) []byte {
	s.passed, s.passes = dst, true
	s.parse(output)
	dst, s.passed, s.passes = s.passed, nil, false
	return dst
}

func (s *Screen) pass(code []byte) {
	if s.passes {
		s.passed = append(s.passed, code...)
	}
}

// Text returns the rows without their colours, down to the last that is not empty.
func (s *Screen) Text() []string {
	text := make([]string, s.lastUsed()+1)
	for y := range text {
		text[y] = s.rows[y].text()
	}
	return text
}

// lastUsed returns the last row that is not empty, or -1.
func (p *page) lastUsed() int {
	y := len(p.rows) - 1
	for y >= 0 && len(p.rows[y]) == 0 {
		y--
	}
	return y
}

// Cursor returns the cursor's place, from 0.
func (s *Screen) Cursor() (column, row int) { return s.x, s.y }
