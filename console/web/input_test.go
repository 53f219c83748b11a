package web_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestFileArrivesHoweverSaved(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("a b\r\nc")
	testenv.Must(t, err)
	d := testdaemon.Start(t, "[machines.rfo]")
	d.Pipe("rfo", rfoEcho)
	c := newClient(t, d)
	line := c.attach("rfo")
	line.Type("ready\r")
	line.Expect("ready\r\n")
	const plain = "a b\r\nc\r\n"
	for _, tt := range []struct{ name, file, want string }{
		{"LF", "a b\nc\n", plain},
		{"CR and no last line end", "a b\rc", plain},
		{"byte-order mark and no-break space", "\ufeffa\u00a0b\r\nc\r\n", plain},
		{"UTF-16", wide, plain},
		{"Ctrl-Z at the end", "a b\r\nc\r\n\x1a\x1a", plain},
		{"menu keys", menu + "q" + menu + "ry", menu + "q" + menu + "ry\r\n"},
		{"empty", "", ""},
	} {
		outcome := c.upload("rfo", tt.file).outcome()
		line.Type("!")
		if got := line.Expect("!"); got != tt.want+"!" || !outcome.Done || outcome.Typed != outcome.Total {
			t.Errorf("%s: got %q and %+v, want %q", tt.name, got, outcome, tt.want+"!")
		}
	}
}

func TestRefusedFileTypesNothing(t *testing.T) {
	d := testdaemon.Start(t, "[limits]\nimport_size = \"64KiB\"\n"+oneForth)
	for _, tt := range []struct {
		rest   string
		status int
		want   string
	}{
		{"\x89PNG\x00", http.StatusUnsupportedMediaType, "line 2 holds a NUL byte, so this is not a text file"},
		{strings.Repeat("\n", 64<<10), http.StatusRequestEntityTooLarge, "limits.import_size"},
	} {
		if got := newClient(t, d).want(tt.status, "POST /machines/rforth/input", ": first ;\n"+tt.rest); !strings.Contains(got, tt.want) {
			t.Errorf("got %q, want %q", got, tt.want)
		}
	}
	if d.Run("rforth", "first", "").Status == 0 {
		t.Error("the first line was typed")
	}
}

func TestFileOutcomes(t *testing.T) {
	for name, tt := range map[string]struct {
		before, file string
		want         progress
	}{
		"error":        {"list", "nonsense\n", progress{Typed: 9, Total: 9, Done: true, Reported: true}},
		"endless loop": {"list", spinForth, progress{Typed: len(spinForth), Total: len(spinForth), Done: true}},
		"paused":       {"pause rforth", "1\n", progress{Total: 2, Error: "the machine is paused; `resume` lets it go on"}},
	} {
		t.Run(name, func(t *testing.T) {
			d := testdaemon.Start(t, oneForth)
			d.Ctl(tt.before)
			if got := newClient(t, d).upload("rforth", tt.file).outcome(); got != tt.want {
				t.Errorf("got %+v, want %+v", got, tt.want)
			}
		})
	}
}

func TestMistakesSayWhere(t *testing.T) {
	const text = "1 drop\nfirst\n: after ;\nsecond\n"
	for _, tt := range []struct {
		query, want string
		goesOn      bool
	}{
		{"", "[stdin:2 stdin:4]", true},
		{"?strict&name=main.fth", "[main.fth:2]", false},
	} {
		d := testdaemon.Start(t, oneForth)
		lines := strings.Split(strings.TrimSpace(newClient(t, d).want(http.StatusOK, "POST /machines/rforth/input"+tt.query, text)), "\n")
		last := parse[struct {
			Done, Reported bool
			Mistakes       []struct {
				Line int
				Text string
			}
		}](t, lines[len(lines)-1])
		var places []string
		for _, m := range last.Mistakes {
			name, _, _ := strings.Cut(m.Text, ":")
			places = append(places, fmt.Sprintf("%s:%d", name, m.Line))
		}
		if fmt.Sprint(places) != tt.want || !last.Done || !last.Reported {
			t.Errorf("input%s ends with %+v, want mistakes at %s", tt.query, last, tt.want)
		}
		if wentOn := d.Run("rforth", "after", "").Status == 0; wentOn != tt.goesOn {
			t.Errorf("input%s: that it went on is %v", tt.query, wentOn)
		}
	}
}

func TestStrictStopsALongFileAndJudgesItsLastLine(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, smallQueue+oneForth))
	for name, text := range map[string]string{
		"early error":     "nonsense\n" + strings.Repeat("1 drop\n", 50_000),
		"late error":      ": slow 400 NATIVE Sys.Delay ; slow nonsense\n",
		"open definition": ": open 1\n",
	} {
		if got := c.want(http.StatusOK, "POST /machines/rforth/input?strict", text); !strings.Contains(got, `"done":true,"reported":true`) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestAttendedProgramGoesOnWaitingForKeys(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, "[machines.rfo]"))
	for query, wantsError := range map[string]bool{"?strict": true, "?strict&attended": false} {
		c.want(http.StatusNoContent, "POST /machines/rfo/reset", "")
		if got := c.want(http.StatusOK, "POST /machines/rfo/input"+query, rfoEcho); strings.Contains(got, "reported") != wantsError {
			t.Errorf("input%s gives %s", query, got)
		}
	}
}

func TestOnlyAFileEndsAListing(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, "[machines.rfo]"))
	line := c.attach("rfo")
	line.Expect(" ok")
	c.want(http.StatusOK, "POST /machines/rfo/input?paste", ":L #40\n")
	c.want(http.StatusOK, "POST /machines/rfo/input", "#2 add emit &L jmp\n")
	line.Expect("***")
}

func TestFileIsOneStepToUndo(t *testing.T) {
	d := testdaemon.Start(t, smallQueue+oneForth)
	c := newClient(t, d)
	d.Pipe("rforth", ": kept ;")
	c.upload("rforth", ": first ;\n"+strings.Repeat("1 drop           \n", 4000)).outcome()
	c.want(http.StatusNoContent, "POST /machines/rforth/undo", "")
	if d.Run("rforth", "first", "").Status == 0 || d.Run("rforth", "kept", "").Status != 0 {
		t.Error("undo did not go back to just before the file")
	}
}

func TestStuckFileCanBeStopped(t *testing.T) {
	file := spinForth + strings.Repeat("'discar .str 'ded .str\n", 50_000)
	for _, way := range []string{"break", "Ctrl-C", "cancel"} {
		t.Run(way, func(t *testing.T) {
			d := testdaemon.Start(t, oneForth)
			c := newClient(t, d)
			line := c.attach("rforth")
			typing := c.upload("rforth", file)
			if got, want := typing.until(len(spinForth)), (progress{Typed: len(spinForth), Total: len(file)}); got != want {
				t.Errorf("the progress is %+v, want what the guest has read: %+v", got, want)
			}
			c.want(http.StatusConflict, "POST /machines/rforth/input", "")

			if way == "cancel" {
				testenv.Must(t, typing.cancel())
				c.awaitViewers("rforth", 1)
			}
			if way == "Ctrl-C" {
				line.Type("\x03")
			} else {
				c.want(http.StatusNoContent, "POST /machines/rforth/break", "")
			}
			if way != "cancel" && !strings.Contains(typing.outcome().Error, "break") {
				t.Error("the answer does not blame the break")
			}
			line.Type("6 7 * .\r")
			if seen := line.Expect("42"); strings.Contains(seen, "discarded") {
				t.Error("the rest of the file was run")
			}
		})
	}
}
