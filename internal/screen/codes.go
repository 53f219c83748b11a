package screen

// Each function here carries out a code, and reports whether it may be let
// through as it is. What is not listed is dropped.

func (s *Screen) control(b byte) {
	switch b {
	case '\b':
		s.moveTo(s.x-1, s.y)
	case '\t', '\r', '\n':
		s.printPlain([]byte{b})
	case '\v', '\f':
		s.lineFeed()
	case shiftOut, shiftIn:
		s.shifted = b == shiftOut
	}
	if b != enquiry && (b != '\a' || s.Rings) {
		s.pass([]byte{b})
	}
}

func (s *Screen) escape(code string) (harmless bool) {
	switch code {
	case "7":
		s.saved = new(s.cursor)
	case "8":
		return s.restoreCursor()
	case "D":
		s.lineFeed()
	case "E":
		s.printPlain([]byte("\r\n"))
	case "M":
		s.reverseLineFeed()
	case "=", ">":
		s.modes.set(keypad, code == "=")
	case "(0", "(B", ")0", ")B":
		s.lines[code[0]-'('] = code[1] == '0'
	case "c":
		// A full reset would also undo the settings of the terminal's owner.
		s.pass(append(s.Leave(), clearScreen...))
		s.erase(0, s.size.Rows)
		s.place(0, 0)
		return false
	default:
		return false
	}
	return true
}

// restoreCursor drops the code if the guest has saved nothing, since the terminal
// may hold another program's cursor.
func (s *Screen) restoreCursor() (harmless bool) {
	if s.saved == nil {
		return false
	}
	s.cursor = *s.saved
	s.moveTo(s.x, s.y)
	return true
}

func (s *Screen) sequence(q sequence) (harmless bool) {
	const reportCursor, lastShape = 6, 6
	switch kind := [3]byte{q.private, q.intermediate, q.final}; kind {
	case [3]byte{0, 0, 'm'}:
		s.pen.apply(&q)
	case [3]byte{0, 0, 'n'}:
		return q.count == 1 && q.values[0] == reportCursor && s.Asks != nil && s.Asks()
	case [3]byte{0, 0, 'h'}, [3]byte{0, 0, 'l'}, [3]byte{'?', 0, 'h'}, [3]byte{'?', 0, 'l'}:
		s.setModes(&q)
		return false
	case [3]byte{0, ' ', 'q'}:
		if q.values[0] > lastShape {
			return false
		}
		s.shape = q.values[0]
	case [3]byte{0, '!', 'p'}:
		s.pass(s.softReset(nil))
		return false
	default:
		return kind[0] == 0 && kind[1] == 0 && (s.move(&q) || s.edit(&q))
	}
	return true
}

func (s *Screen) move(q *sequence) (known bool) {
	switch n := q.positive(0); q.final {
	case 'A':
		s.moveBy(s.x, -n)
	case 'B', 'e':
		s.moveBy(s.x, n)
	case 'C', 'a':
		s.moveTo(s.x+n, s.y)
	case 'D':
		s.moveTo(s.x-n, s.y)
	case 'E':
		s.moveBy(0, n)
	case 'F':
		s.moveBy(0, -n)
	case 'G', '`':
		s.moveTo(n-1, s.y)
	case 'Z':
		s.moveTo((s.x+tabWidth-1)/tabWidth*tabWidth-n*tabWidth, s.y)
	case 'H', 'f':
		s.place(q.positive(1)-1, n-1)
	case 'd':
		s.place(s.x, n-1)
	case 's':
		s.saved = new(s.cursor)
	case 'u':
		return s.restoreCursor()
	case 'r':
		bottom := min(q.values[1], s.size.Rows)
		if bottom == 0 {
			bottom = s.size.Rows
		}
		if n >= bottom {
			return false
		}
		s.top, s.bottom = n-1, bottom
		s.place(0, 0)
	default:
		return false
	}
	return true
}

func (s *Screen) edit(q *sequence) (known bool) {
	n, which, inRegion := q.positive(0), q.values[0], s.y >= s.top && s.y < s.bottom
	switch {
	case q.count > 1:
		return false // with more, T asks for mouse reports
	case q.final == 'J' && which <= 2: // 3 would erase the terminal's own history
		s.eraseInRow(which)
		s.erase([]int{s.y + 1, 0, 0}[which], []int{s.size.Rows, s.y, s.size.Rows}[which])
		s.drawn = s.drawn || which == 2
	case q.final == 'K' && which <= 2:
		s.eraseInRow(which)
	case q.final == 'X':
		s.blank(s.y, s.x, s.x+n)
	case q.final == '@':
		s.shift(n)
	case q.final == 'P':
		s.shift(-n)
	case q.final == 'L' && inRegion:
		s.scroll(s.y, -n)
		s.moveTo(0, s.y)
	case q.final == 'M' && inRegion:
		s.scroll(s.y, n)
		s.moveTo(0, s.y)
	case q.final == 'S':
		s.scroll(s.top, n)
	case q.final == 'T':
		s.scroll(s.top, -n)
	case q.final == 'b' && s.last != 0 && n <= s.size.Columns:
		for range n {
			s.print(s.last)
		}
	default:
		return false
	}
	return true
}
