// Package remark words what the host adds to a guest's errors: where they
// happened, and what was probably meant. One wording serves every machine.
package remark

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"forthbay/emulator"
)

// A Remark is something that the host has to say about a session's text.
type Remark struct {
	// Places say where, innermost first: a line of a file, the lines that
	// included that file, and last the line of the text that was typed.
	Places  []emulator.Place
	Message string
	// Details are further lines, such as the callers or what to do.
	Details []string
	// Failure tells an error from a mere notice.
	Failure bool
}

// Lines returns the remark as text. With a place, the first line has the form
// FILE:LINE: MESSAGE, to which editors jump.
func (r Remark) Lines() []string {
	lines := append([]string{r.Message}, r.Details...)
	for i, place := range r.Places {
		if where := fmt.Sprintf("%s:%d", place.File, place.Line); i == 0 {
			lines[0] = where + ": " + lines[0]
		} else {
			lines = append(lines, "included from "+where)
		}
	}
	for i := range lines {
		lines[i] = visible(lines[i])
	}
	return lines
}

// String returns the remark as it goes to standard error, with no final line end.
func (r Remark) String() string {
	text := strings.Join(r.Lines(), "\n  ")
	if len(r.Places) == 0 {
		return "forthbay: " + text
	}
	return text
}

// visible keeps a guest's names from acting on a terminal, and shows what hides in them.
func visible(text string) string {
	var shown strings.Builder
	for i, r := range text {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], string(r)):
			fmt.Fprintf(&shown, `\x%02X`, text[i])
		case unicode.IsPrint(r):
			shown.WriteRune(r)
		default:
			fmt.Fprintf(&shown, "<%U>", r)
		}
	}
	return shown.String()
}

// Of words a guest's report. typed is the line that the console was giving it,
// unless a person typed that by hand. words lists the names that it knows.
func Of(report emulator.Report, typed *emulator.Place, words func() []string) Remark {
	r := Remark{Places: slices.Clone(report.Files), Message: report.Message, Failure: !report.Warning}
	if report.Warning {
		r.Message = "warning: " + r.Message
	}
	if typed != nil {
		r.Places = append(r.Places, emulator.Place{File: typed.File, Line: max(typed.Line-report.LinesBack, 1)})
	}
	if !strings.Contains(r.Message, report.Unknown) {
		r.Message += " " + report.Unknown
	}
	if len(report.Words) > 0 {
		r.Details = append(r.Details, callers(report.Words))
	}
	if advice := advise(report.Unknown, words); advice != "" {
		r.Details = append(r.Details, advice)
	}
	if report.Hint != "" {
		r.Details = append(r.Details, asClause(report.Hint))
	}
	return r
}

// asClause makes a sentence fit among the other details. A name in capitals stays.
func asClause(sentence string) string {
	if first, rest, _ := strings.Cut(sentence, " "); first == "A" || len(first) > 1 && unicode.IsLower(rune(first[1])) {
		sentence = strings.ToLower(first) + " " + rest
	}
	if body, ok := strings.CutSuffix(sentence, "."); ok && !strings.HasSuffix(body, " ") {
		return body
	}
	return sentence
}

func advise(unknown string, words func() []string) string {
	if unknown == "" {
		return ""
	}
	if advice := pointOutLookalike(unknown); advice != "" {
		return advice
	}
	if meant := nearMiss(unknown, words()); meant != "" {
		return "did you mean " + meant + "?"
	}
	return ""
}

// maxCallers keeps a runaway recursion from filling the screen.
const maxCallers = 12

// callers names a running word and those that called it, with repeats counted.
func callers(words []string) string {
	var names []string
	for len(words) > 0 {
		name, repeats := words[0], 1
		for repeats < len(words) && words[repeats] == name {
			repeats++
		}
		if words = words[repeats:]; repeats > 1 {
			name = fmt.Sprintf("%s (%d times)", name, repeats)
		}
		names = append(names, name)
	}
	if skipped := len(names) - maxCallers; skipped > 1 {
		names = slices.Replace(names, maxCallers-1, len(names)-1, fmt.Sprintf("%d more", skipped))
	}
	return "in " + strings.Join(names, ", called by ")
}

// Adds reports whether the remark tells a person at a terminal anything that
// the guest, which has just printed what is in printed, has not.
func (r Remark) Adds(report emulator.Report, printed []byte) bool {
	said := report.Unknown != "" || strings.Contains(strings.ToLower(string(printed)), strings.ToLower(r.Message))
	return !said || len(r.Places) > 0 || len(r.Details) > 0
}
