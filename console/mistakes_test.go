package console_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// savings are the ways in which editors spoil a text.
var savings = map[string]func(string) string{
	"plain":               func(s string) string { return s },
	"CR LF and a mark":    func(s string) string { return "\ufeff" + strings.ReplaceAll(s, "\n", "\r\n") },
	"CR":                  func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
	"Ctrl-Z and leftover": func(s string) string { return s + "\x1anonsense\n" },
	"Ctrl-Z in the line":  func(s string) string { return strings.TrimSuffix(s, "\n") + "\x1a\x1a" },
	"form feeds":          func(s string) string { return strings.ReplaceAll(s, " ", "\f") },
	"tabs":                func(s string) string { return strings.ReplaceAll(s, " ", "\t") },
	"invisible":           func(s string) string { return strings.NewReplacer(" ", "\u200e\u2005", "1", "1\u00ad").Replace(s) },
	"UTF-16": func(s string) string {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
		return wide
	},
}

func TestSourceGivesOneResultHoweverItWasSaved(t *testing.T) {
	d := testdaemon.Start(t, "")
	for machine, program := range map[string]struct{ source, want string }{
		"antforth": {"11 12\n* .\n", "132"},
		"rforth":   {"11 12 *\n1 + .\n", "133"},
		"salad":    {"11 12 mul .\n", "132"},
		"rfo":      {":Go #11 #12 mul\nprint halt\n", "132"},
		"cpm":      {"USER 0\nDIR ANTFORTH.COM\n", "ANTFORTH COM"},
	} {
		for name, save := range savings {
			t.Run(machine+"/"+name, func(t *testing.T) {
				wantResult(t, d.Run(machine, "", save(program.source)), 0, program.want)
			})
		}
	}
}

func TestSourceGivesOneResultByEveryRoute(t *testing.T) {
	for name, save := range savings {
		t.Run(name, func(t *testing.T) {
			source := save(": answer\n11 12 * ;\nanswer .\n")
			site := testdaemon.NewSite(t, "[machines.antforth]\nboot_files = [\"source.fth\"]\n")
			site.WriteFile("source.fth", source)
			d := site.Start()
			line := attachSSH(t, d, "antforth")
			line.Expect("132  ok")
			line.Type(source)
			line.Expect("132  ok")

			var put strings.Builder
			for _, b := range []byte(source) {
				fmt.Fprintf(&put, "%d C,\n", b)
			}
			d.Pipe("antforth", "S\" s.fth\" W/O CREATE-FILE THROW VALUE f  CREATE b\n"+put.String()+
				"b HERE b - f WRITE-FILE THROW f CLOSE-FILE THROW\n")
			wantResult(t, d.Run("antforth", "INCLUDE s.fth", ""), 0, "132  ok")
		})
	}
}

const brokenDefinition = ": broken sawp\r111 111 + .\r;\r333 333 + .\r"

func TestRestOfABrokenDefinitionIsSkippedOnlyInAPaste(t *testing.T) {
	for machine, attach := range map[string]attacher{"antforth": attachSSH, "rforth": attachPTY} {
		t.Run(machine, func(t *testing.T) {
			line := attach(t, testdaemon.Start(t, "[machines."+machine+"]\npty = true\n"), machine)
			line.Type(brokenDefinition)
			line.Expect("[forthbay: paste:1: ")
			if shown := line.Expect("666"); strings.Contains(shown, "222") || !strings.Contains(strings.ToLower(shown), "did you mean swap?") {
				t.Errorf("the paste showed %q", shown)
			}
			line.Type(": broken sawp\r")
			line.Expect("did you mean")
			line.Type("111 111 + .\r")
			line.Expect("222")
		})
	}
}

func TestStrictSessionStopsAtTheFirstError(t *testing.T) {
	for _, machine := range []string{"antforth", "rforth"} {
		d := testdaemon.Start(t, "")
		for input, want := range map[string]string{brokenDefinition: "stdin:1: ", "\n: open 1\n": "stdin:2: the text ends inside the definition of open"} {
			ssh := d.OpenSSH("ssh", "-T", "-o", "SetEnv=FORTHBAY_STRICT=1", machine+"@127.0.0.1")
			ssh.Stdin = strings.NewReader(input)
			if out, _ := ssh.CombinedOutput(); ssh.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), want) || strings.Contains(string(out), "333") {
				t.Errorf("%s: status %d and %q, want %q", machine, ssh.ProcessState.ExitCode(), out, want)
			}
			if next := d.Run(machine, "6 7 * .", ""); next.Status != 0 || next.Err != "" || !strings.Contains(next.Out, "42") {
				t.Errorf("%s: the next session got %+v", machine, next)
			}
		}
	}
}

func TestErrorInABootFileIsLoggedAndStopsAStrictMachine(t *testing.T) {
	site := testdaemon.NewSite(t, "[machines.rforth]\nstrict = true\nboot_files = [\"one.fth\", \"two.fth\"]\n")
	site.WriteFile("one.fth", ": first 1 ;\nnonsense\n: second 2 ;\n")
	site.WriteFile("two.fth", ": third 3 ;\n")
	d := site.Start()
	d.Log.Expect("one.fth:2: ")
	for word, status := range map[string]int{"first": 0, "second": 1, "third": 1} {
		wantResult(t, d.Run("rforth", word, ""), status, word)
	}
}

func TestWreckNamesTheWayBack(t *testing.T) {
	d := testdaemon.Start(t, "")
	line := attachSSH(t, d, "antforth")
	line.Expect("bytes free")
	wantResult(t, d.Run("antforth", "HERE 243 C, 118 C, EXECUTE", ""), 1, "`ssh ctl@HOST undo antforth`")
	line.Expect("Ctrl-T u undoes")
}

func TestPasteLeftOpenSpoilsNobodyElses(t *testing.T) {
	d := testdaemon.Start(t, "")
	next := attachSSH(t, d, "rfo")
	line, session := d.Login("rfo").Attach()
	line.Type(":Half #1\rnonsense\r")
	line.Expect("nonsense")
	line.Type(menu + "q")
	testenv.Must(t, session.Wait())
	next.Type("x4x5*.V\r.\r")
	next.Expect("20  ok")
}

func TestWaitingScriptSaysWhatItWaitsFor(t *testing.T) {
	for want, first := range map[string]string{"busy with a program": spinForth, "waiting for the script of": ""} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			d := testdaemon.Start(t, oneForth)
			_, out, keys := d.Login("rforth").Shell(first != "")
			blocker := &testdaemon.Line{Transcript: testdaemon.Record(t, out), Keys: keys}
			blocker.Type("6 7 * .\r")
			blocker.Expect("42")
			if first != "" {
				blocker.Type(first)
				blocker.Expect("spinning")
			}
			session, err := d.Login("rforth").NewSession()
			testenv.Must(t, err)
			said := testdaemon.NewTranscript(t)
			session.Stdout, session.Stderr = io.Discard, said
			testenv.Must(t, session.Start("1 ."))
			said.Expect(want)
			said.Expect("break rforth")
		})
	}
}
