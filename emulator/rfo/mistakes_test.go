package rfo

import (
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

func TestReports(t *testing.T) {
	const divides = ":Main\n &Ratio call halt\n\n:Ratio\n :*l #1 #0 div\n ret\n"
	for _, tt := range []struct{ name, piped, want string }{
		{"a fault", divides + ".\n", "stdin:5: division by zero Ratio Main ... line 5 of the paste."},
		{"without the dot", "\n" + divides, "stdin:6: division by zero Ratio Main ... line 5 of the paste."},
		{"run again", divides + ".\n!run\n", "stdin:8: division by zero Ratio Main ... line 5 of the paste."},
		{"after input", ":M readc\n#0 div\n.\n\n", "stdin:4: division by zero M ... line 2 of the paste."},
		{"under a table", "Tags\n----\nGo | x0000\nCode\n----\nx1\nx0/V\n", "stdin:7: division by zero Go ..."},
		{"under its rows", "Go | x0000\n\nCode\n----\nx1x0/V\n", "stdin:5: division by zero Go ..."},
		{"no halt", ":M #1\n print\n", "stdin:2: bad address The program ran past ..."},
		{"ret for halt", ":M ret\n", "stdin:1: bad address M This ret has no call ..."},
		{"an unknown word", ":M\n prnt\n halt\n.\n", "stdin:2: line 2 column 2: unknown word prnt prnt"},
		{"help in the paste", ":M\n!help\n prnt\n", "stdin:3: line 3 column 2: unknown word prnt prnt"},
		{"source taken for a listing", "depth\nprint halt\n", "stdin:1: ... bad character ... Start source with a tag..."},
		{"a command", "!rum\n", "stdin:1: unknown command !rum !rum"},
		{"an argument", "!dump\n", "stdin:1: bad argument The form is !dump ADDR [N]."},
		{"a program's line", ":M 'error: 'sorry #2 show cr halt\n", "stdin:1: sorry"},
		{"one that it does not end", ":M 'error: 'sorry #2 show readc\n", "stdin:1: sorry"},
	} {
		d := boot(t)
		d.Pipe(tt.piped)
		if n := len(d.Reports); n == 0 || n != d.Errors+d.Faults || !machinetest.Matches(d.Reports[n-1].String(), tt.want) {
			t.Errorf("%s: got %q for %d mistakes, want %q", tt.name, d.Reports, d.Errors+d.Faults, tt.want)
		}
	}
}

func TestTagsOutliveARestart(t *testing.T) {
	d := boot(t)
	d.Pipe(":Main drop\n")
	d.Restart()
	d.Pipe("!run\n")
	expect(t, strings.Join(d.Reports[1].Words, " "), "Main")
}

func TestAnUnknownTagHasNeighbours(t *testing.T) {
	d := boot(t)
	d.Pipe(":Main :*loop &*lop jmp\n")
	words := d.Machine.(emulator.Dictionary).Words()
	expect(t, strings.Join(words[len(words)-3:], " "), "&Main &*loop &Main.loop")
}

func TestASilentPasteIsToldHowItEnds(t *testing.T) {
	d := boot(t)
	d.Type("x6x7\n")
	expect(t, d.Elapse(reminderDelay/2)+d.Type("*.V\n")+d.Elapse(reminderDelay-time.Millisecond), "*.V\r\n")
	d.Restart()
	expect(t, d.Elapse(time.Minute), "("+howAPasteEnds+")\r\n")
	expect(t, d.Type("\n")+d.Elapse(time.Minute)+d.Type(".\n"), "\r\n.\r\n42  ok\r\n")
}

func TestHelpOpensNoPaste(t *testing.T) {
	d := boot(t)
	for typed, want := range map[string]string{"help": "!step", "HELP dup": "Copies", "help run": "Starts the kept"} {
		if got := d.Type(typed + "\n"); !strings.Contains(got, want) || d.Prompt().Open != "" {
			t.Errorf("%s printed %q, and left %+v", typed, got, d.Prompt())
		}
	}
}

func TestALoneJumpIsAStop(t *testing.T) {
	for _, listing := range []string{"x0S", "x1.x0003S", "US"} {
		if got := boot(t).Pipe(listing + "\n"); !strings.HasSuffix(got, " ok\r\n") || strings.Contains(got, "fault") {
			t.Errorf("%s printed %q", listing, got)
		}
	}
}

func TestQuiet(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{Quiet: true})
	expect(t, d.Pipe(":M quiet print #0 #0 readln print halt\n.\nabc\n"), "1 3 ")
}

func TestATypedListingMayOutgrowTheEditor(t *testing.T) {
	if got := boot(t).Type("x7" + strings.Repeat("Mj", 5000) + "M\b.V\n.\n"); !strings.HasSuffix(got, "7  ok\r\n") {
		t.Errorf("the output ends in %q", got[len(got)-40:])
	}
}
