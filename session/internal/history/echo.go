package history

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// maxEcho is far above any line that a guest's own editor takes.
const maxEcho = 1 << 10

// An echo is the row of a terminal on which a line is being typed. It shows what
// an editor in the guest, such as the first release's antforth, has made of the keys.
type echo struct {
	row    []byte
	cursor int
	// lost says that the guest has done more than print and step back.
	lost bool
}

func (e *echo) print(p []byte) {
	if end := bytes.LastIndexByte(p, '\n'); end >= 0 {
		e.row, e.cursor, p = e.row[:0], 0, p[end+1:]
	}
	for i := 0; i < len(p) && !e.lost; i++ {
		switch b := p[i]; {
		case b == escape || len(e.row) >= maxEcho:
			e.lost = true
		case b == '\r':
			e.cursor = 0
		case b == '\b':
			_, size := utf8.DecodeLastRune(e.row[:e.cursor])
			e.cursor -= size
		case b >= ' ':
			covered := 0
			if utf8.RuneStart(b) {
				_, covered = utf8.DecodeRune(e.row[e.cursor:])
			}
			e.row = slices.Replace(e.row, e.cursor, e.cursor+covered, b)
			e.cursor++
		}
	}
}
