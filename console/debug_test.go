package console_test

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pkg/sftp"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const squares = "VARIABLE total\n: square DUP * ;\n: add square total +! ;\n: both 3 add 4 add ;\n"

// wantInOrder takes "..." for any text.
func wantInOrder(t *testing.T, got, want string) {
	t.Helper()
	rest := got
	for piece := range strings.SplitSeq(want, "...") {
		var found bool
		if _, rest, found = strings.Cut(rest, piece); !found {
			t.Fatalf("%q is missing from its place in:\n%s", piece, got)
		}
	}
}

func TestMonitorScripts(t *testing.T) {
	for name, tt := range map[string]struct {
		machine, typed, script, want string
		status                       int
	}{
		"why, once the prompt is back": {
			"antforth", ": a 1 0 / ; : b 5 a ;\nb\n2 3 + .\n", "why",
			"division by zero\n  in /, called by a, called by b...the line typed was: b\n...data: <3> 5 1 0...before / in a...last instructions:", 0,
		},
		"why for a CODE word without NEXT,": {
			"antforth", "CODE bad BC INC, END-CODE : outer 5 bad ;\nouter\n", "why", "in bad, called by outer\n  a CODE word has run past its end...bad              inc bc", 0,
		},
		"why on the RFO VM":   {"rforth", ": z 1 0 / ;\nz\n", "why", "division by zero\n  in z...data: <2> 1 0...z+4              div", 0},
		"why without a fault": {"salad", "", "why", "there is no error, fault or wreck", 0},
		"who on saladcore": {
			"salad", "c: count pad lit2 ; c: bump [ count dup lw 1+ stw drop ] ;\nbump\n", "who count",
			"went from 0 (0x00) to 1 (0x01)...in stw, called by bump...the line typed was: bump", 0,
		},
		"who on rfo": {
			"rfo", ":Main &Put call halt :Put #7 &Count ! ret :Count x0\n.\n", "who Count", "to 7 (0x0007)...in Put, called by Main", 0,
		},
		"steps by word": {
			"antforth", squares, "break both\ntype both\ncontinue\nnext 3\nstep 3\nbt\nfinish\nback\ndelete\ncontinue\ncontinue\nx total",
			"breakpoint 1: both...before 4 in both...before DUP in square, called by add, called by both\n   <1> 4" +
				"...#1 ...square...before total in add, called by both\n   <1> 16...before EXIT in square...this is the present...is 25 (0x0019)", 0,
		},
		"back to a watchpoint": {
			"antforth", squares + "both\n", "watch total\nreverse-continue\nreverse-continue\nx total\ncontinue\ncontinue",
			"from 9 (0x0009) to 25...from 0 (0x0000) to 9...is 9 (0x0009)...to 25...this is the present...at the prompt", 0,
		},
		"drives and console in the past": {
			"cpm", "SAVE 1 KEPT.BIN\nERA KEPT.BIN\nDIR\n", "break BDOS\nrc\nwatch TAIL\nrc\ndelete\nfiles\nscreen", "|A>ERA KEPT.BIN", 0,
		},
		"a change in the past, and its undo": {
			"antforth", squares + "both\n", "who total\nthere\nback\nset total 100\ncontinue\nx total\nundo\nx total",
			"this moment is now the present...is 116 (0x0074)...back to before...is 25 (0x0019)", 0,
		},
		"a script from a Windows editor": {"rfo", "", "\xff\xfer\x00e\x00g\x00s\x00\r\x00\n\x00?\x00", "pc=...this list", 0},
		"slips": {
			"antforth", squares, "wh total\nwho totl\nx 1F00\nx 0xFFFFFF\nstep 0\nset A 256\ndelete 4\nsymbols none.sym\nwho\nx total",
			`is 0 (0x0000)...stdin:1: there is no command "wh"...stdin:2: there is no word or symbol "totl"...starts with 0x` +
				"...outside memory...count must be...does not fit in 8 bits...no breakpoint 4...stdin:8: ...stdin:9: usage: who PLACE", 1,
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := testdaemon.Start(t, "[machines."+tt.machine+"]")
			d.Run(tt.machine, "", tt.typed)
			r := d.Run("ctl", "debug "+tt.machine, tt.script)
			if wantInOrder(t, r.Out+r.Err, tt.want); r.Status != tt.status {
				t.Errorf("status %d, want %d: %s", r.Status, tt.status, r.Err)
			}
		})
	}
}

func TestThePastIsOnlyLookedAt(t *testing.T) {
	d := testdaemon.Start(t, "[machines.antforth]")
	d.Pipe("antforth", squares+"both total ?\n")
	log, history := d.Ctl("log antforth"), d.Ctl("history antforth")
	wantResult(t, d.Run("ctl", "debug antforth", "who total\nthere\nback 9\nstep 20\nbacki"), 0, " ago")
	if d.Ctl("log antforth") != log || d.Ctl("history antforth") != history {
		t.Error("the output or the history has changed")
	}
	wantResult(t, d.Run("antforth", "total ?", ""), 0, "25")
}

func TestWhoOutlastsARestart(t *testing.T) {
	d := testdaemon.Start(t, "[machines.antforth]")
	d.Pipe("antforth", squares+"both\n")
	d.Stop()
	wantResult(t, d.Site.Start().Run("ctl", "debug antforth", "who total"), 0, "in +!, called by add, called by both")
}

func TestViewersAreToldOfADebugger(t *testing.T) {
	d := testdaemon.Start(t, "[machines.antforth]")
	viewer := attachSSH(t, d, "antforth")
	viewer.Type(": spin 0 BEGIN 1+ AGAIN ; 6 7 * . spin\r")
	viewer.Expect("42")
	monitor := inTerminal(t, d.OpenSSH("ssh", "-t", "ctl@127.0.0.1", "debug", "antforth"))
	monitor.Expect("antforth is stopped")
	viewer.Expect("stopped in the debugger by anonymous")
	monitor.Type("bac\t\r") // Tab stops where back and backi part
	monitor.Expect("in spin")
	monitor.Type("break DUP\rcontinue\rcontinue\r")
	viewer.Expect("lets the machine run")
	monitor.Type("\x03")
	monitor.Expect("interrupted")
	monitor.Type("back\r~.") // the client goes away in the past
	viewer.Expect("has left the debugger")
	testdaemon.Eventually(t, "it runs on", func() bool { return strings.Contains(d.Ctl("list"), "running") })
}

func TestMenuOpensTheDebugger(t *testing.T) {
	for _, attach := range []attacher{attachSSH, attachTelnet} {
		line := attach(t, testdaemon.Start(t, oneForth), "rforth")
		line.Expect(" ok")
		line.Type(": half 2 / ;\r" + menu + "d")
		line.Expect("(debug) ")
		line.Type("quit\r")
		line.Expect("back at the console")
		line.Type("84 half .\r")
		line.Expect("42")
	}
}

// pasmo writes the symbol file.
func TestSymbolsNameAProgram(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	source := d.WriteFile("t.asm", " org 100h\nmain: call blink\n ret\nblink: ld a,7\n ld (led),a\n ret\nled: db 0\n")
	testenv.Must(t, exec.Command(testenv.Program(t, "pasmo"), source, source+".com", source+".sym").Run())
	files, err := sftp.NewClient(d.Login("cpm").Client)
	testenv.Must(t, err)
	for _, ending := range []string{".com", ".sym"} {
		testenv.Must(t, upload(files, "t"+ending, testenv.Text(t, source+ending)))
	}
	r := d.Run("ctl", "debug cpm", "symbols t.sym\nbreak blink\ntype t\ncontinue\nfinish\nwho led")
	wantInOrder(t, r.Out+r.Err, "read 3 labels...in blink, called by main...in main...to 7 (0x07)...in blink, called by main...; led")
}

// Microsoft's test client plays the editor, through OpenSSH.
func TestAnEditorDebugs(t *testing.T) {
	modules := filepath.Join(testenv.Root(), "console", "web", "node_modules")
	if _, err := os.Stat(filepath.Join(modules, "@vscode", "debugadapter-testsupport")); err != nil {
		testenv.Missing(t, "npm's packages, which `make test` installs")
	}
	d := testdaemon.Start(t, "[machines.antforth]")
	d.Pipe("antforth", squares)
	editor := exec.Command(testenv.Program(t, "node"), "testdata/editor.cjs")
	editor.Args = append(editor.Args, d.OpenSSH("ssh", "-T", "ctl@127.0.0.1", "dap", "antforth").Args...)
	editor.Env = append(os.Environ(), "NODE_PATH="+modules)
	if out, err := editor.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	wantResult(t, d.Run("antforth", "total ?", ""), 0, "1234")
}

func TestDAPRefusesOtherTalk(t *testing.T) {
	d := testdaemon.Start(t, "[machines.rfo]")
	for input, want := range map[string]string{
		"why\n":                        "`debug` is the one for people",
		"Content-Length: 9\r\n\r\n{":   io.ErrUnexpectedEOF.Error(),
		"Content-Length: 3\r\n\r\nwhy": "invalid character",
		"Content-Length: " + strings.Repeat("9", 2<<20): "longer than",
	} {
		wantResult(t, d.Run("ctl", "dap rfo", input), 1, want)
	}
}
