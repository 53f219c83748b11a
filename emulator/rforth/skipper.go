package rforth

// A skipper reads source as the firmware would, to find where a definition or a
// comment ends that an error has broken off.
type skipper struct {
	inDefinition, inComment bool
	word                    []byte // begun, and not yet ended by a space
}

func (s *skipper) open() bool { return s.inDefinition || s.inComment }

// pass reads a whole line.
func (s *skipper) pass(line []byte) {
	for _, b := range line {
		s.take(b)
	}
	s.take('\n')
}

// skip is [emulator.Report.Rest]. A line that starts a definition ends the
// broken one too, whose semicolon may be what is missing.
func (s *skipper) skip(line []byte) (n int, ended bool) {
	if !s.inComment && len(line) > 1 && line[0] == ':' && isSpace(line[1]) {
		return 0, true
	}
	for i, b := range line {
		if s.take(b); !s.open() {
			return i + 1, true
		}
	}
	s.take('\n')
	return len(line), !s.open()
}

func (s *skipper) take(b byte) {
	switch {
	case s.inComment || b == '(':
		s.inComment = b != ')'
	case isSpace(b):
		s.takeWord(string(s.word))
		s.word = s.word[:0]
	default:
		s.word = append(s.word, b)
	}
}

func (s *skipper) takeWord(word string) {
	s.inDefinition = word == ":" || s.inDefinition && word != ";"
}

func isSpace(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }
