package antforth

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

func TestALongLineIsRefusedWhole(t *testing.T) {
	for _, length := range []int{maxLine + 1, 5000} {
		d := boot(t)
		wantAnswer(t, d, "1 ."+strings.Repeat(" ", maxLine-6)+"2 .", "1 2 ok")
		d.Type("7 ." + strings.Repeat(" ", length-6) + "8 .\n")
		wantReport(t, d, "stdin:... longer than 1024 bytes ...")
		wantAnswer(t, d, "DEPTH .", "0 ok")
	}
}

func TestTheRestOfALongLinesDefinitionIsNotRun(t *testing.T) {
	got := boot(t).Paste(": T" + strings.Repeat(" 1", maxLine) + "\n111 . ;\n222 .\n")
	if strings.Contains(got, "111") || !strings.HasSuffix(got, "222  ok\r\n") {
		t.Errorf("the output ends in %q", got[len(got)-80:])
	}
}

func TestPrompt(t *testing.T) {
	for typed, want := range map[string]emulator.Prompt{
		"":                        {Reading: true},
		"1 2":                     {Reading: true},
		": halves 6\n":            {Reading: true, Open: "the definition of halves"},
		":NONAME\n":               {Reading: true, Open: "a definition"},
		"CODE bump\n":             {Reading: true, Open: "the definition of bump"},
		"0 [IF]\n":                {Reading: true, Open: "an [IF]"},
		"1 [IF]\n":                {Reading: true, Open: "an [IF]"},
		"1 [IF] [ELSE]\n[THEN]\n": {Reading: true},
		"( one\n":                 {Reading: true, Open: "a comment"},
		"KEY\n":                   {},
		"PAD 9 ACCEPT\n":          {},
	} {
		d := boot(t)
		if d.Paste(typed); d.Prompt() != want {
			t.Errorf("after %q the prompt is %+v, want %+v", typed, d.Prompt(), want)
		}
		if d.Break(); d.Prompt() != (emulator.Prompt{Reading: true}) || len(d.Reports) > 0 {
			t.Errorf("after %q and a break the prompt is %+v, with the reports %q", typed, d.Prompt(), d.Reports)
		}
		wantAnswer(t, d, "DEPTH .", "0 ok")
	}
}

func TestQuietPrintsOnlyWhatProgramsPrint(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{Quiet: true})
	if got := d.Pipe(": T .\" hi \" KEY . ;\nT\nA\n"); got != "hi 65 " {
		t.Errorf("got %q", got)
	}
}

func TestWordsAreNewestFirstAndWrapped(t *testing.T) {
	d := boot(t)
	d.Type(": ONE ; : TWO ; : DUP ; : THREE ;\n")
	_, listing, _ := strings.Cut(strings.TrimSuffix(d.Type("WORDS\n"), " ok\r\n"), "\n")
	listed, known := strings.Fields(listing), d.Machine.(emulator.Dictionary).Words()
	if want := []string{"THREE", "DUP", "TWO", "ONE"}; !slices.Equal(listed[:4], want) {
		t.Errorf("WORDS starts with %v, want %v", listed[:4], want)
	}
	if !slices.Equal(slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(known))) {
		t.Errorf("WORDS lists %d words, and the host knows %d", len(listed), len(known))
	}
	for row := range strings.SplitSeq(listing, "\r\n") {
		if len(row) >= 80 {
			t.Errorf("this row is too long: %s", row)
		}
	}
}

func TestTabCompletesAWordUnlessItIsPasted(t *testing.T) {
	d := boot(t)
	d.Type(": ELEPHANT 5 . ;\n")
	if got := d.Type("elep\t\n"); !strings.HasSuffix(got, "\n5  ok\r\n") {
		t.Errorf("typed, it gave %q", got)
	}
	if got := d.Paste("elep\t\n"); !strings.Contains(got, "elep ?") {
		t.Errorf("pasted, it gave %q", got)
	}
}

func FuzzSkimmer(f *testing.F) {
	f.Add([]byte("1 S\\\" \\\" ;\" ( a\n; ) [CHAR] ; ;CODE\nEND-CODE IMMEDIATE 2"))
	f.Fuzz(func(t *testing.T, text []byte) {
		s := skimmer{inside: colonDefinition}
		for line := range bytes.SplitSeq(text, []byte("\n")) {
			n, ended := s.rest(line)
			if n < 0 || n > len(line) || !ended && n != len(line) {
				t.Fatalf("%q gave %d and %v", line, n, ended)
			}
			if ended {
				return
			}
		}
	})
}
