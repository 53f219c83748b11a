package screen

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable returns text with each control character but the line end and the
// tab spelt out. It is for the host's own messages, which may quote a guest or a file.
func Printable(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&out, `\x%02x`, text[0])
		} else if unicode.IsControl(r) && r != '\n' && r != '\t' {
			fmt.Fprintf(&out, `\x%02x`, r)
		} else {
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

// Full reports whether a program is using the screen as a whole, so that a line
// printed at the cursor would destroy or shift some of it.
func (s *Screen) Full() bool {
	return s.main != nil || s.hasRegion() || s.drawn && s.lastUsed() >= min(s.y+1, s.size.Rows-2)
}

// MidLine reports whether the cursor's row has been begun.
func (s *Screen) MidLine() bool { return s.x > 0 || len(s.rows[s.y]) > 0 }

// Say prints the host's lines below the cursor's row, and returns what does the
// same on the terminal. With repeat, that row then comes again.
func (s *Screen) Say(lines []string, repeat bool) []byte {
	out := s.appendUsualStyle(nil)
	if s.MidLine() {
		out = append(out, "\r\n"...)
	}
	for _, line := range lines {
		out = append(out, strings.ReplaceAll(Printable(line)+"\n", "\n", "\r\n")...)
	}
	if repeat {
		out = s.appendPlace(s.rows[s.y].appendTo(out), false, s.y)
	}
	out = s.appendStyle(out)
	interrupted := s.parser
	s.parser = parser{}
	s.parse(out)
	s.parser = interrupted
	return out
}

// Cover returns output that shows the host's lines on the last rows, until
// [Screen.Repaint]. The guest can go on drawing meanwhile.
func (s *Screen) Cover(lines []string) []byte {
	var rows [][]rune
	for line := range strings.SplitSeq(Printable(strings.Join(lines, "\n")), "\n") {
		rows = slices.AppendSeq(rows, slices.Chunk([]rune(line), s.size.Columns-1))
	}
	rows = rows[:min(len(rows), s.size.Rows)]
	out := s.appendPlainDrawing(nil)
	for i, r := range rows {
		out = append(appendMove(out, 0, s.size.Rows-len(rows)+i), "\x1b[2K"+string(r)...)
	}
	return s.appendState(out, true)
}

// Row returns output that draws one row from the cursor on, with the usual pen
// before and after.
func (s *Screen) Row(y int) string { return string(s.rows[y].appendTo(nil)) }
