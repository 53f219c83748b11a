package asm

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

var errEmpty = errors.New("empty program")

// A span is a piece of the input, such as a word or a trimmed line.
type span struct {
	text         string
	line, column int // from 1; columns count characters
}

// An Error is a refusal that has a place in the text.
type Error struct {
	Line, Column int // from 1
	Reason       string
	Unknown      string   // the word that means nothing, if that is the cause
	Tags         []string // if that word names a tag, those that exist, as in "&Main"
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d column %d: %s", e.Line, e.Column, e.Reason)
}

func (s span) refuse(reason string) *Error {
	return &Error{Line: s.line, Column: s.column, Reason: reason}
}

func (s span) unknown(reason string) *Error {
	err := s.blame(reason)
	err.Unknown = s.text
	return err
}

// blame refuses s and quotes it, with a name for each character that would
// not show.
func (s span) blame(reason string) *Error {
	var shown strings.Builder
	for i, r := range s.text {
		switch {
		case visible(r):
			shown.WriteRune(r)
		case r == utf8.RuneError && !strings.HasPrefix(s.text[i:], string(r)):
			fmt.Fprintf(&shown, "<byte x%02X>", s.text[i])
		default:
			fmt.Fprintf(&shown, "<%U>", r)
		}
	}
	return s.refuse(reason + " " + shown.String())
}

// from returns s without its first n bytes.
func (s span) from(n int) span {
	return span{s.text[n:], s.line, s.column + utf8.RuneCountInString(s.text[:n])}
}

func (s span) trimmed() span {
	s = s.from(len(s.text) - len(strings.TrimLeftFunc(s.text, unicode.IsSpace)))
	s.text = strings.TrimRightFunc(s.text, unicode.IsSpace)
	return s
}

// words yields the words of a line, up to its comment.
func (s span) words() iter.Seq[span] {
	return func(yield func(span) bool) {
		s.text, _, _ = strings.Cut(s.text, ";")
		for rest := s.trimmed(); rest.text != ""; {
			size := strings.IndexFunc(rest.text, unicode.IsSpace)
			if size < 0 {
				size = len(rest.text)
			}
			if !yield(span{rest.text[:size], rest.line, rest.column}) {
				return
			}
			rest = rest.from(size).trimmed()
		}
	}
}

func visible(r rune) bool { return unicode.IsPrint(r) && r != utf8.RuneError }

// Whatever an editor may show as a line end must also end a comment.
var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// splitLines returns the lines that are not blank, trimmed, and without the
// dot that closes a paste.
func splitLines(text []byte) []span {
	var lines []span
	number := 0
	for line := range strings.Lines(lineEnds.Replace(string(text))) {
		number++
		if s := (span{line, number, 1}).trimmed(); s.text != "" {
			lines = append(lines, s)
		}
	}
	if n := len(lines); n > 0 && lines[n-1].text == "." {
		return lines[:n-1]
	}
	return lines
}
