package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

type files map[string]string

// shop is a project of three files with its tests.
var shop = files{
	"shop/main.fth":             "INCLUDE lib/prices.fth\n: report 12 3 share . ;\n",
	"shop/lib/prices.fth":       "INCLUDE string-utils.fth\n: share ( total n -- each )\n  / ;\n",
	"shop/lib/string-utils.fth": ": greet .\" hello\" ;\n",
	"shop/tests.fth":            "INCLUDE main.fth\ngreet report\n",
}

func writeFiles(t *testing.T, dir string, all ...files) {
	for _, some := range all {
		for name, content := range some {
			path := filepath.Join(dir, name)
			testenv.Must(t, os.MkdirAll(filepath.Dir(path), 0o700))
			testenv.Must(t, os.WriteFile(path, []byte(content), 0o600))
		}
	}
}

// runIn returns what the command printed, with LF for each line end.
func runIn(t *testing.T, site *testdaemon.Site, input string, arguments ...string) testdaemon.Result {
	var out, errs strings.Builder
	c := command(t, site, append([]string{"run"}, arguments...)...)
	c.Stdin, c.Stdout, c.Stderr = strings.NewReader(input), &out, &errs
	_ = c.Run() // the status tells
	return testdaemon.Result{Out: strings.ReplaceAll(out.String(), "\r\n", "\n"), Err: errs.String(), Status: c.ProcessState.ExitCode()}
}

func TestEachSlipInAProjectIsFoundFromItsMessage(t *testing.T) {
	const prices, utils, tests = "shop/lib/prices.fth", "shop/lib/string-utils.fth", "shop/tests.fth"
	for _, tt := range []struct {
		name   string
		slip   files
		status int
		errs   []string
	}{
		{"none", nil, 0, nil},
		{"a wrong value", files{tests: "INCLUDE main.fth\n: t 1 0 share ;\nt\n"}, 1, []string{tests + ":3: division by zero", "share, called by t"}},
		{"a misspelt word", files{utils: "\n: greet 1 2 sawp ;\n"}, 1, []string{
			utils + ":2: ", "sawp", "did you mean SWAP?",
			"included from " + prices + ":1\n  included from shop/main.fth:1\n  included from " + tests + ":1\n"}},
		{"no semicolon in a library", files{utils: ": greet 1 .\n"}, 1, []string{utils + ":1: ", "greet"}},
		{"no semicolon in the tests", files{tests: "\n: check 1 .\n"}, 1, []string{tests + ":2: the text ends inside the definition of check"}},
		{"no THEN", files{utils: ": greet\n  IF 1 . ;\n"}, 1, []string{utils + ":2: "}},
		{"an open comment", files{utils: "( greet\n"}, 1, []string{utils + ":1: ", "comment"}},
		{"a missing file", files{prices: "INCLUDE strings.fth\n"}, 1, []string{prices + ":1: ", "strings.fth"}},
		{"a file outside the folder", files{tests: "INCLUDE ../secret.fth\n", "secret.fth": "\n"}, 1, []string{tests + ":1: ", "secret.fth"}},
		{"a curly quote", files{utils: ": greet .” hello” ;\n"}, 1, []string{utils + ":1: ", "a curly quote"}},
		{"a loop without end", files{utils: ": spin BEGIN AGAIN ;\n: go spin ;\ngo\n"}, 124, []string{utils + ":3: stopped after 1s", "spin, called by go"}},
	} {
		t.Run(tt.name, func(t *testing.T) {
			site, timeout := testdaemon.NewSite(t, ""), "1m"
			if tt.status == statusTimeout {
				timeout = "1s"
			}
			writeFiles(t, site.Dir, shop, tt.slip)
			got := runIn(t, site, "", "antforth", "--strict", "--quiet", "--timeout", timeout, tests)
			if got.Status != tt.status || tt.status == 0 && got.Out+got.Err != "hello4 " {
				t.Errorf("got %+v, want status %d", got, tt.status)
			}
			for _, want := range tt.errs {
				if !strings.Contains(got.Err, want) {
					t.Errorf("standard error lacks %q:\n%s", want, got.Err)
				}
			}
		})
	}
}

func TestFilesComeBackFromEveryDrive(t *testing.T) {
	site := testdaemon.NewSite(t, "")
	writeFiles(t, site.Dir, files{"src/old.asm": "one\ntwo\n", "src/notes.txt": "bare\n", "src/.git/config": "x\n"})
	got := runIn(t, site, "", "cpm", "--drive", "B=src", "--save", "out", "--text", "*.asm", "--quiet",
		"--command", "TYPE B:OLD.ASM", "--command", "REN B:NEW.ASM=B:OLD.ASM", "--command", "SAVE 1 PAGE.BIN")
	if got.Status != 0 || !strings.Contains(got.Out, "one\ntwo\n") || strings.Count(got.Err, "\n") != 1 || !strings.Contains(got.Err, "notes.txt is text with no CR") {
		t.Errorf("got %+v", got)
	}
	saved, _ := filepath.Glob(filepath.Join(site.Dir, "out", "*", "*"))
	if text := testenv.Text(t, filepath.Join(site.Dir, "out/B/NEW.ASM")); text != "one\ntwo\n" || len(saved) != 1 {
		t.Errorf("B: gave %v, with %q", saved, text)
	}
	if page := testenv.Text(t, filepath.Join(site.Dir, "out/PAGE.BIN")); len(page) != 256 {
		t.Errorf("A: gave %d bytes", len(page))
	}
}

func TestRunFlags(t *testing.T) {
	site := testdaemon.NewSite(t, "")
	const asksForAKey, fails = "\x0e\x01\xcd\x05\x00\x18\xf9", "\x11\x00\xff\x0e\x6c\xcd\x05\x00\xc7"
	writeFiles(t, site.Dir, files{"asks.com": asksForAKey, "fails.com": fails, "open.fth": ": half", "bye.fth": "1 . BYE\n2 .\n"})
	for _, tt := range []struct {
		line, input string
		status      int
		out, err    string
	}{
		{"rforth --quiet", "2 3 + .", 0, "5 ", ""},
		{"antforth --quiet bye.fth", "3 .", 0, "1 ", ""},
		{"antforth --quiet", ": half 2 /", 1, "", "stdin:1: the text ends inside the definition of half"},
		{"antforth --quiet --strict open.fth", "", 1, "", "open.fth:1: the text ends inside"},
		{"cpm asks.com", "", 0, "", "still waits"},
		{"cpm asks.com --strict", "", 1, "", "still waits"},
		{"cpm --strict --quiet", "era *.*", 1, "\nALL (Y/N)?", "still waits"},
		{"cpm fails.com", "", 1, "", "FF00"},
		{"cpm --drive Z=.", "", 2, "", "a letter from A to P"},
		{"cpm --drive B=gone", "", 1, "", "--drive B: stat gone: no such file"},
		{"cpm --drive B=bye.fth", "", 1, "", "bye.fth: "},
		{"cpm --text [", "", 2, "", "--text [: "},
		{"salad --drive B=.", "", 1, "", "salad has no drives"},
	} {
		got := runIn(t, site, tt.input, strings.Fields(tt.line)...)
		if got.Status != tt.status || strings.TrimSpace(got.Out) != strings.TrimSpace(tt.out) || !strings.Contains(got.Err, tt.err) {
			t.Errorf("%s: got %+v, want status %d, %q and %q", tt.line, got, tt.status, tt.out, tt.err)
		}
	}
}

func TestRunUnderTheDebugger(t *testing.T) {
	site := testdaemon.NewSite(t, "")
	writeFiles(t, site.Dir, files{"slip.fth": "VARIABLE v\n: a 1 v ! 1 0 / ;\na\n", "store.com": "\x3e\x07\x32\x00\x40\xc9"})
	for _, tt := range []struct {
		machine, file, commands, want string
		status                        int
	}{
		{"antforth", "slip.fth", "who v\n", "written in !, called by a", 0},
		{"cpm", "store.com", "stepi\nregs\n", "A=0x07", 0},
		{"cpm", "store.com", "continue\nwho 0x4000\n", "by the instruction at 0x0102", 0},
		{"cpm", "store.com", "who nobody\n", `stdin:1: there is no word or symbol "nobody"`, 1},
	} {
		got := runIn(t, site, tt.commands, "--debug", tt.machine, tt.file)
		if got.Status != tt.status || !strings.Contains(got.Out+got.Err, tt.want) {
			t.Errorf("%q on %s: got %+v, want status %d and %q", tt.commands, tt.file, got, tt.status, tt.want)
		}
	}
}
