package antforth

import (
	"path/filepath"
	"regexp"
	"testing"

	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

const docs = "../../docs/"

func TestHelp(t *testing.T) { machinetest.CheckHelp(t, Type, boot) }

func TestWordLists(t *testing.T) { machinetest.CheckWordLists(t, Type, docs+"antforth-words.md") }

// A dialogue must be what the terminal shows, but for blanks at the ends of lines.
func TestDialoguesInTheManual(t *testing.T) {
	lineEnd := regexp.MustCompile(" *\r\n")
	address := regexp.MustCompile(`\( [0-9A-F]{4} \)`) // it moves as the firmware grows
	for _, dialogue := range machinetest.Dialogues(t, testenv.Text(t, docs+"antforth.md")) {
		got, want := lineEnd.ReplaceAllString(boot(t).Type(dialogue.Typed), "\n"), dialogue.Shown
		if address.ReplaceAllString(got, "") != address.ReplaceAllString(want, "") {
			t.Errorf("the manual shows\n%s\nbut the machine prints\n%s", want, got)
		}
	}
}

func TestExamples(t *testing.T) {
	want := map[string]string{
		"crc.fth":      "29B1 ok",
		"pipeline.fth": "1 4 9 16 25 ok",
		"number.fth":   "1 red 2 green 3 blue ok",
	}
	paths, _ := filepath.Glob(docs + "examples/antforth/*")
	if len(paths) != len(want) {
		t.Errorf("the examples are %v, but %d are tested", paths, len(want))
	}
	for name, output := range want {
		t.Run(name, func(t *testing.T) {
			d := boot(t)
			upload(t, d, name, testenv.Text(t, docs+"examples/antforth/"+name))
			wantAnswer(t, d, "INCLUDE "+name, output)
		})
	}
}
