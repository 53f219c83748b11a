package lineedit

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	bell    = 7
	tabStop = 8
)

// columns returns how much room a terminal gives a character other than Tab.
func columns(r rune) int {
	switch {
	case r < ' ':
		return 0
	case r < utf8.RuneSelf:
		return 1
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// column returns where a position in the line is shown.
func (e *Editor) column(at int) (column int) {
	for _, r := range string(e.line[:at]) {
		column = advance(column, r)
	}
	return column
}

func advance(column int, r rune) int {
	if r == '\t' {
		return column + tabStop - column%tabStop
	}
	return column + columns(r)
}

// before returns the start of the character before a position. An accent that
// takes no room counts as part of its letter.
func (e *Editor) before(at int) int {
	for at > 0 {
		r, size := utf8.DecodeLastRune(e.line[:at])
		if at -= size; advance(0, r) > 0 {
			break
		}
	}
	return at
}

// after returns the end of the character at a position, with its accents.
func (e *Editor) after(start int) int {
	for offset, r := range string(e.line[start:]) {
		if offset > 0 && advance(0, r) > 0 {
			return start + offset
		}
	}
	return len(e.line)
}

func (e *Editor) moveTo(at int) {
	switch {
	case at < e.cursor:
		e.repeat('\b', e.column(e.cursor)-e.column(at))
	case at > e.cursor:
		e.retype(e.cursor, at)
	}
	e.cursor = at
}

// retype sends spaces for a tab, which would not wipe what it passes.
func (e *Editor) retype(from, to int) {
	for column := e.column(from); from < to; {
		r, size := utf8.DecodeRune(e.line[from:to])
		next := advance(column, r)
		if r == '\t' {
			e.repeat(' ', next-column)
		} else if r >= ' ' {
			e.echo = append(e.echo, e.line[from:from+size]...)
		}
		column, from = next, from+size
	}
}

// splice puts text in place of a part of the line, and the cursor after it.
func (e *Editor) splice(from, to int, text []byte) {
	if from == len(e.line) && e.cursor == from {
		e.line, e.echo = append(e.line, text...), append(e.echo, text...)
		e.cursor = len(e.line)
		return
	}
	shown := e.column(len(e.line))
	e.moveTo(from)
	e.line = slices.Replace(e.line, from, to, text...)
	e.moveTo(len(e.line))
	stale := shown - e.column(len(e.line))
	e.repeat(' ', stale)
	e.repeat('\b', stale)
	e.moveTo(from + len(text))
}

func (e *Editor) repeat(b byte, count int) {
	for range count {
		e.echo = append(e.echo, b)
	}
}
