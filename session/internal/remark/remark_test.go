package remark

import (
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
)

func words() []string { return strings.Fields(`square SWAP DUP DROP OVER VARIABLE : ; ." ( IF`) }

func TestWording(t *testing.T) {
	unknown := func(word string) emulator.Report { return emulator.Report{Message: "unknown word", Unknown: word} }
	for _, tt := range []struct {
		name   string
		report emulator.Report
		want   string
	}{
		{"callers", emulator.Report{Message: "division by zero", Words: []string{"ratio", "report"}},
			"stdin:4: division by zero\n  in ratio, called by report"},
		{"nested files", emulator.Report{Message: "no", Files: []emulator.Place{{File: "lib/a.fth", Line: 3}, {File: "b.fth", Line: 9}}},
			"lib/a.fth:3: no\n  included from b.fth:9\n  included from stdin:4"},
		{"earlier line of a paste", emulator.Report{Message: "no", LinesBack: 2}, "stdin:2: no"},
		{"warning", emulator.Report{Message: "odd", Warning: true}, "stdin:4: warning: odd"},
		{"recursion", emulator.Report{Message: "no", Words: append(slices.Repeat([]string{"f"}, 90), "g")},
			"stdin:4: no\n  in f (90 times), called by g"},
		{"many callers", emulator.Report{Message: "no", Words: strings.Split("abcdefghijklmnopq", "")},
			"stdin:4: no\n  in " + strings.Join(strings.Split("abcdefghijk", ""), ", called by ") + ", called by 5 more, called by q"},
		{"control codes", unknown("\x1b]52\xff"), `stdin:4: unknown word <U+001B>]52\xFF`},
		{"swapped letters", unknown("sawp"), "stdin:4: unknown word sawp\n  did you mean SWAP?"},
		{"two slips in a long word", unknown("varaibel"), "stdin:4: unknown word varaibel\n  did you mean VARIABLE?"},
		{"case", unknown("if"), "stdin:4: unknown word if\n  did you mean IF?"},
		{"too short to guess", unknown("of"), "stdin:4: unknown word of"},
		{"nothing near", unknown("nonsense"), "stdin:4: unknown word nonsense"},
		{"colon against its name", unknown(":cube"), "stdin:4: unknown word :cube\n  did you mean : cube (with a space)?"},
		{"semicolon against a word", unknown("dup;"), "stdin:4: unknown word dup;\n  did you mean dup ; (with a space)?"},
		{"curly quote", unknown(".”"), "stdin:4: unknown word .”\n  it has a curly quote (”, U+201D); type a straight \" in its place"},
		{"dash from Windows", unknown("\x965"), "stdin:4: unknown word \\x965\n  it has a typographic dash (–, U+2013); type a plain - in its place"},
		{"the machine's own hint", emulator.Report{Message: "unknown word dop", Unknown: "dop", Hint: "Try this."},
			"stdin:4: unknown word dop\n  did you mean DUP?\n  try this"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			if got := Of(tt.report, &emulator.Place{File: "stdin", Line: 4}, words).String(); got != tt.want {
				t.Errorf("got  %q\nwant %q", got, tt.want)
			}
		})
	}
}

func TestOnlyNewsIsShownAtATerminal(t *testing.T) {
	for _, tt := range []struct {
		report  emulator.Report
		printed string
		want    bool
	}{
		{emulator.Report{Message: "stack underflow"}, "error -4: Stack underflow", false},
		{emulator.Report{Message: "unknown word", Unknown: "nonsense"}, "nonsense ?", false},
		{emulator.Report{Message: "unknown word", Unknown: "sawp"}, "sawp ?", true},
		{emulator.Report{Message: "no file A.FTH"}, "error -38: file not found", true},
		{emulator.Report{Message: "stack underflow", Words: []string{"f"}}, "stack underflow", true},
	} {
		if got := Of(tt.report, nil, words).Adds(tt.report, []byte(tt.printed)); got != tt.want {
			t.Errorf("%+v after %q: %v, want %v", tt.report, tt.printed, got, tt.want)
		}
	}
}
