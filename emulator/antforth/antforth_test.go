package antforth

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm"
	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }

func TestContract(t *testing.T) {
	machinetest.CheckContract(t, Type, ": SQUARES 40 0 DO I I * . LOOP ; SQUARES\n"+
		"CODE BUMP BC INC, NEXT, END-CODE 3 BANK! : FAR BUMP ; 0 BANK! 1 FAR .\n"+
		"S\" NOTE\" W/O CREATE-FILE THROW DUP PAD 9 ROT WRITE-LINE . CLOSE-FILE .\n")
}

func wantOutput(t *testing.T, d *machinetest.Driver, typed, want string) {
	t.Helper()
	if got := d.Type(typed); got != want {
		t.Errorf("typed %q: got %q, want %q", typed, got, want)
	}
}

// answer types one line, and returns what follows its echo with white space folded.
func answer(d *machinetest.Driver, line string) string {
	return machinetest.Fold(machinetest.WithoutEcho(d.Type(line+"\n"), []string{line}))
}

func wantAnswer(t *testing.T, d *machinetest.Driver, line, want string) {
	t.Helper()
	if got := answer(d, line); got != want {
		t.Fatalf("typed %q: got %q, want %q", line, got, want)
	}
}

func TestErrorsAreCountedUnlessCaught(t *testing.T) {
	d := boot(t)
	if d.Type("' ABORT CATCH\n"); d.Errors != 0 {
		t.Errorf("a caught throw counted %d errors", d.Errors)
	}
	if d.Type("ABORT\nnonsense\n"); d.Errors != 2 {
		t.Errorf("two errors counted as %d", d.Errors)
	}
}

func TestByeHangsUpAndKeepsEverything(t *testing.T) {
	d := boot(t)
	if d.Type(": KEEP 5 ; 6 BYE\n"); d.Hangups != 1 {
		t.Errorf("%d hang-ups, want 1", d.Hangups)
	}
	wantAnswer(t, d, "KEEP . .", "5 6 ok")
}

func TestUnderCPM(t *testing.T) {
	d := machinetest.Boot(t, cpm.NewType(Files))
	d.Type("ANTFORTH 22 38-3A\n")
	wantAnswer(t, d, "BANKS . 3 BANK! : FAR 7 ; FAR .", "4 7 ok")
	d.Queue(": SPIN BEGIN AGAIN ; SPIN\n")
	d.Elapse(time.Millisecond)
	if got := d.Break(); got != "error -28\r\n" {
		t.Errorf("a break printed %q", got)
	}
	wantAnswer(t, d, "BYE", "A>")
	d.Type("ANTFORTH NOTES.TXT\n")
	wantAnswer(t, d, "BANKS . FAR", "12 FAR ? error -13: undefined word")
}

// With its hello changed to a call that nobody knows, the program sees a plain CP/M.
func TestWithoutTheHost(t *testing.T) {
	files, err := Files()
	if err != nil {
		t.Fatal(err)
	}
	const hello, unknown = "\x01\xe7H", "\x01\xe7?"
	d := machinetest.Boot(t, cpm.NewType(nil))
	upload(t, d, programName, strings.Replace(string(files[programName]), hello, unknown, 1))
	d.Type("ANTFORTH\n")
	wantAnswer(t, d, "BANKS . 1 DELAY TICKS D.", "1 64 ok")
	wantAnswer(t, d, "BYE", "A>")
}

func TestIncludeReadsWhatEditorsSave(t *testing.T) {
	const refusal = "the file is UTF-16: save it as UTF-8 or ASCII error -37: file I/O error"
	for _, tt := range []struct{ name, text, want string }{
		{"LF", "1 . \\ a\n\n2 .\n", "1 2 ok"},
		{"CR LF", "1 . \\ a\r\n\r\n2 .\r\n", "1 2 ok"},
		{"CR", "1 . \\ a\r\r2 . \\ b\r3 .\r", "1 2 3 ok"},
		{"a stray CR", "1\r2 .\r\r\n3\r4 .", "12 34 ok"},
		{"no final newline", "1 .\n2 .", "1 2 ok"},
		{"a whole record", strings.Repeat(" ", 125) + "1 .", "1 ok"},
		{"byte-order mark", "\ufeff1 .\n", "1 ok"},
		{"tabs and form feeds", "\t1\t.\n\f2 .\n", "1 2 ok"},
		{"no-break spaces", "1\u00a0.\u00a0.( ¢à)\n", "1 ¢à ok"},
		{"Ctrl-Z", "1 .\n\x1a2 .\n", "1 ok"},
		{"empty", "", "ok"},
		{"a long line", "1 ." + strings.Repeat(" ", 122) + "2 .3 ." + strings.Repeat(" x", 200) + "\n4 .", "1 2 4 ok"},
		{"over 64 KB", strings.Repeat("\\ "+strings.Repeat("x", 97)+"\n", 700) + "5 .", "5 ok"},
		{"UTF-16 LE", "\xff\xfe1\x00", refusal},
		{"UTF-16 BE", "\xfe\xff\x001", refusal},
		{"UTF-16 without a mark", "1\x00 \x00.\x00", refusal},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := boot(t)
			upload(t, d, "LIB.FTH", tt.text)
			wantAnswer(t, d, "INCLUDE LIB.FTH", tt.want)
		})
	}
}

func TestAFullDisk(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{DriveSize: 40_000})
	d.Settle()
	d.Type("S\" BIG\" R/W CREATE-FILE THROW CONSTANT FD\n")
	wantAnswer(t, d, "256 8000 FD WRITE-FILE . 256 8000 FD WRITE-FILE .", "0 2 ok")
	wantAnswer(t, d, "9000. FD RESIZE-FILE . FD FILE-SIZE . DROP 9000 > .", "2 0 -1 ok")
}

func TestPasmoBuildsTheSameProgram(t *testing.T) {
	built := filepath.Join(t.TempDir(), programName)
	command := exec.Command(testenv.Program(t, "pasmo"), "main.asm", built)
	command.Dir = "firmware"
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	files, err := Files()
	if err != nil {
		t.Fatal(err)
	}
	if testenv.Text(t, built) != string(files[programName]) {
		t.Error("pasmo gives other bytes")
	}
}
