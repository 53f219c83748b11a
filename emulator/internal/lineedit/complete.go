package lineedit

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"forthbay/internal/help"
)

// maxListed keeps a list of names to a part of the screen.
const maxListed = 60

// complete extends the word before the cursor as far as the names that start
// with it agree, or else lists them. It reports whether the line is full.
func (e *Editor) complete(setup Setup) (full bool) {
	start := e.wordStart(e.cursor)
	if setup.Words == nil || start == e.cursor {
		return e.insert([]byte{'\t'}, setup)
	}
	typed := string(e.line[start:e.cursor])
	names := setup.namesThatStart(typed)
	switch common := setup.commonStart(names); {
	case len(names) == 1 && (e.cursor == len(e.line) || e.line[e.cursor] != ' '):
		return e.insert([]byte(common[len(typed):]+" "), setup)
	case len(common) > len(typed):
		return e.insert([]byte(common[len(typed):]), setup)
	case len(names) > 1:
		e.list(names, setup.Prompt)
	default:
		e.echo = append(e.echo, bell)
	}
	return false
}

func (s Setup) starts(name, start string) bool {
	return len(name) >= len(start) && (name[:len(start)] == start || s.IgnoreCase && strings.EqualFold(name[:len(start)], start))
}

// namesThatStart spells the names in lower case for someone who types that way,
// if it makes no difference. It leaves out those that could not be typed.
func (s Setup) namesThatStart(typed string) (names []string) {
	lower := s.IgnoreCase && typed != strings.ToUpper(typed)
	for _, name := range s.Words() {
		if !s.starts(name, typed) || strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r == del }) {
			continue
		}
		if lower && len(name) == utf8.RuneCountInString(name) && utf8.ValidString(name) {
			name = strings.ToLower(name)
		}
		names = append(names, name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (s Setup) commonStart(names []string) string {
	if len(names) == 0 {
		return ""
	}
	common := names[0]
	for _, name := range names {
		for !s.starts(name, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	return common
}

func (e *Editor) list(names []string, prompt string) {
	if more := len(names) - maxListed; more > 0 {
		names = append(names[:maxListed], fmt.Sprintf("(and %d more)", more))
	}
	cursor := e.cursor
	e.moveTo(len(e.line))
	e.echo = append(e.echo, strings.ReplaceAll("\n"+help.Wrap("", names), "\n", "\r\n")+prompt...)
	e.retype(0, len(e.line))
	e.moveTo(cursor)
}
