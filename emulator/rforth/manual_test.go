package rforth

import (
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

func TestWordListsInTheManual(t *testing.T) {
	for _, typ := range []emulator.Type{rfo.Type, Type} {
		machinetest.CheckWordLists(t, typ, docs+typ.Name+".md")
	}
}

func TestWordsListsWhatTheHostFinds(t *testing.T) {
	d := boot(t)
	d.Pipe(": a ; Dict D D DictUse : b ;\n")
	listing := strings.TrimSuffix(strings.TrimPrefix(d.Pipe("words\n"), "words"), " ok\r\n")
	for line := range strings.Lines(listing) {
		if len(line) > 70+len("\r\n") {
			t.Errorf("words printed the long line %q", line)
		}
	}
	want := strings.Join(d.Machine.(emulator.Dictionary).Words(), " ")
	expect(t, strings.Replace(machinetest.Fold(listing), "b -- ", "b ", 1), want)
}
