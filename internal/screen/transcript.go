package screen

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// pageBreak matches the codes that clear the screen, or move to another row of it.
var pageBreak = regexp.MustCompile(`\x1b(\[[0-9;]*[Hf]|\[[23]J|c|\[\?(1049|47)[hl])`)

// Transcript returns output as plain text. Each line is as it looked when it
// ended, and what a program has cleared away stays in.
func Transcript(output []byte) string {
	var text strings.Builder
	for line := range bytes.Lines(output) {
		line = bytes.TrimRight(line, "\r\n")
		if !slices.ContainsFunc(line, func(b byte) bool { return b < ' ' && b != '\t' || b > '~' }) {
			text.Write(line)
			text.WriteByte('\n')
			continue
		}
		var rows []string
		for _, piece := range pageBreak.Split(string(line), -1) {
			rows = append(rows, render([]byte(piece))...)
		}
		text.WriteString(strings.Join(rows, "\n") + "\n")
	}
	return text.String()
}

func render(line []byte) (rows []string) {
	// So much cannot scroll off the largest screen, even if it is all tabs.
	for piece := range slices.Chunk(line, maxColumns*maxRows/16) {
		s := New(Size{maxColumns, maxRows})
		s.Follow(piece)
		rows = append(rows, s.Text()...)
	}
	return rows
}
