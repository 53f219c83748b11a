package machinetest

import (
	"regexp"
	"strings"
	"testing"
)

// A Dialogue is a console block of the manual, where "> " marks a typed line.
type Dialogue struct {
	Typed string
	Shown string // the echo included
}

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

// Dialogues returns those of a manual page, which must have some.
func Dialogues(t testing.TB, page string) []Dialogue {
	t.Helper()
	var dialogues []Dialogue
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		var d Dialogue
		for line := range strings.Lines(block[1]) {
			line, isInput := strings.CutPrefix(line, "> ")
			if d.Shown += line; isInput {
				d.Typed += line
			}
		}
		dialogues = append(dialogues, d)
	}
	if len(dialogues) == 0 {
		t.Fatal("the page has no dialogue")
	}
	return dialogues
}
