package antforth

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

const docs = "../../docs/"

func TestWordListEqualsTheDictionary(t *testing.T) {
	var listed []string
	firstColumn := regexp.MustCompile("(?m)^\\| (`.*?) \\|")
	for _, row := range firstColumn.FindAllStringSubmatch(testenv.Text(t, docs+"antforth-words.md"), -1) {
		listed = append(listed, strings.Fields(strings.ReplaceAll(row[1], "`", ""))...)
	}
	words := strings.Fields(strings.TrimSuffix(answer(boot(t), "WORDS"), "ok"))
	for _, word := range words {
		at := slices.Index(listed, word)
		if at < 0 {
			t.Errorf("the word list lacks %s", word)
			continue
		}
		listed = slices.Delete(listed, at, at+1)
	}
	if len(listed) > 0 {
		t.Errorf("the word list has these twice, or the dictionary lacks them: %v", listed)
	}
}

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
