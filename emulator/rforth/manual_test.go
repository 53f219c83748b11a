package rforth

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/rfo"
	"forthbay/internal/testenv"
)

const docs = "../../docs/"

func example(t testing.TB, name string) string {
	return testenv.Text(t, docs+"examples/rforth/"+name+".fth")
}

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
	for _, typ := range []emulator.Type{rfo.Type, Type} {
		for _, dialogue := range machinetest.Dialogues(t, testenv.Text(t, docs+typ.Name+".md")) {
			expect(t, machinetest.Boot(t, typ).Type(dialogue.Typed), strings.ReplaceAll(dialogue.Shown, "\n", "\r\n"))
		}
	}
}

func TestManualNamesEveryWord(t *testing.T) {
	var documented []string
	for line := range strings.Lines(strings.ReplaceAll(testenv.Text(t, docs+"rforth.md"), `\|`, "|")) {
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
