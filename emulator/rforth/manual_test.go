package rforth

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/rfo"
)

func readDoc(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile("../../docs/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func example(t testing.TB, name string) string { return readDoc(t, "examples/rforth/"+name+".fth") }

func TestExamples(t *testing.T) {
	for name, want := range map[string]string{
		"primes": "2 3 5 7 11 13 17 19 23 29 31 37 41 43 47",
		"stack":  "20 10",
		"blink":  "*.*.*.",
	} {
		answer := say(boot(t), example(t, name))
		expect(t, machinetest.Fold(strings.ReplaceAll(answer, "ok", "")), want)
	}
}

// A dialogue in either manual page must be exactly what the terminal shows.
func TestDialoguesInTheManual(t *testing.T) {
	block := regexp.MustCompile("(?s)```console\n(.*?)```")
	for _, typ := range []emulator.Type{rfo.Type, Type} {
		dialogues := block.FindAllStringSubmatch(readDoc(t, typ.Name+".md"), -1)
		if len(dialogues) == 0 {
			t.Errorf("%s.md has no dialogue", typ.Name)
		}
		for _, dialogue := range dialogues {
			var typed, want string
			for line := range strings.Lines(dialogue[1]) {
				line, isInput := strings.CutPrefix(line, "> ")
				if want += line; isInput {
					typed += line
				}
			}
			expect(t, machinetest.Boot(t, typ).Type(typed), strings.ReplaceAll(want, "\n", "\r\n"))
		}
	}
}

func TestManualNamesEveryWord(t *testing.T) {
	var documented []string
	for line := range strings.Lines(strings.ReplaceAll(readDoc(t, "rforth.md"), `\|`, "|")) {
		for _, code := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(line, -1) {
			documented = append(documented, strings.Fields(code[1])...)
		}
	}
	listing := strings.TrimSuffix(boot(t).Type("words\n"), " ok\r\n")
	for line := range strings.Lines(listing) {
		if len(line) > 70+len("\r\n") {
			t.Errorf("words printed the long line %q", line)
		}
	}
	for _, word := range strings.Fields(listing) {
		if !slices.Contains(documented, word) {
			t.Errorf("the manual lacks %s", word)
		}
	}
}
