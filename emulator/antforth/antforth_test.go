package antforth

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/z80/asm"
	"forthbay/internal/testenv"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

func bootWith(t testing.TB, options emulator.Options) *machinetest.Driver {
	d := machinetest.New(t, Type, options)
	d.Settle()
	return d
}

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }

func TestContract(t *testing.T) {
	machinetest.CheckContract(t, Type, ": SQUARES 40 0 DO I I * . LOOP ; SQUARES\n"+
		"CODE BUMP BC INC, NEXT, END-CODE 3 BANK! : FAR BUMP ; 0 BANK! 1 FAR .\n"+
		"S\" NOTE\" W/O CREATE-FILE THROW DUP PAD 9 ROT WRITE-LINE . CLOSE-FILE .\n")
}

func TestExact(t *testing.T) {
	machinetest.CheckExact(t, Type,
		"S\" F\" W/O CREATE-FILE THROW VALUE F S\" 1 . ( a\" F WRITE-LINE . S\" ) oops\" F WRITE-LINE .\nINCLUDE F\n1\x1b[D2 .\n",
		": JOB BEGIN 20 MS TICKS D. AGAIN ; ' JOB TASK ACTIVATE\nTIME&DATE .S 9 RANDOM .\nCODE T NEXT, END-CODE SEE T\n")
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

// With its first host call changed to a call that nobody knows, the program sees a plain CP/M.
func TestWithoutTheHost(t *testing.T) {
	const hello, unknown = "\x01\xe7A", "\x01\xe7?"
	d := machinetest.Boot(t, cpm.NewType(nil))
	upload(t, d, programName, strings.Replace(string(program), hello, unknown, 1))
	d.Type("ANTFORTH\n")
	wantAnswer(t, d, "BANKS . 1 DELAY TICKS D.", "1 64 ok")
	wantAnswer(t, d, "CODE BUMP BC INC, NEXT, END-CODE 1 BUMP . 9 ALLOCATE . FREE .", "2 0 0 ok")
	wantAnswer(t, d, "oops", "oops ? error -13")
	wantAnswer(t, d, "INCLUDE LIB.FTH", "error -21")
	wantOutput(t, d, "12\b .\n", "12\b \b .\r\n1  ok\r\n")
	wantAnswer(t, d, "BYE", "A>")
}

func TestTheImageIsBuiltFromTheSource(t *testing.T) {
	built, err := asm.Assemble(os.DirFS("firmware"), "main.asm")
	testenv.Must(t, err)
	if !bytes.Equal(built.Code, program) {
		t.Error("antforth.com is out of date: run go generate")
	}
}

func TestPasmoBuildsTheSameProgram(t *testing.T) {
	built := filepath.Join(t.TempDir(), programName)
	command := exec.Command(testenv.Program(t, "pasmo"), "main.asm", built)
	command.Dir = "firmware"
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	if testenv.Text(t, built) != string(program) {
		t.Error("pasmo gives other bytes")
	}
}
