package rfo

import (
	"os"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/rfo/internal/isa"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

func example(t testing.TB, name string) string {
	t.Helper()
	source, err := os.ReadFile("../../docs/examples/rfo/" + name + ".rfo")
	if err != nil {
		t.Fatal(err)
	}
	return string(source) + ".\n"
}

// launch pastes source and runs it for a while, but not until it waits.
func launch(t *testing.T, source string) *machinetest.Driver {
	d := boot(t)
	d.Queue(source + "\n.\n")
	d.Slice(100_000)
	return d
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %.300q\nwant %.300q", got, want)
	}
}

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }

func TestContract(t *testing.T) {
	machinetest.CheckContract(t, Type, example(t, "cons")+"!step 30\n!regs\n!go\n"+
		example(t, "guess")+"5\x7F4\r\n37\n"+
		":M #0 :*l #1 add dup #12000 lt &*l jmp? print x4100 allot x4100 type halt\n.\n")
}

func TestExact(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector, and TestContract replays a script too")
	}
	machinetest.CheckExact(t, Type,
		example(t, "guess")+"5\x7F4\x1B[D\r\n37\n!list\n!dump 0 9000\n!step 40\nx1\n",
		":M #0 :*l #1 add dup #30000 lt &*l jmp? print 'error: print readc #2 #3 native #21 native #22 native drop\n.\nk",
		":M #0 #5 native :*l key drop #0 #6 native #3 lt &*l jmp? &H trap :H key not &H jmp? #0 #0 div\n.\n")
}

func TestDebuggable(t *testing.T) {
	machinetest.CheckDebuggable(t, Type, machinetest.Debuggee{
		Define: ":Main &Outer call halt :Outer &Inner call ret :Inner #7 &Count ! ret :Count x0\n.\n",
		Run:    "!run\n", Outer: "Outer", Inner: "Inner", Variable: "Count",
	})
}

func TestHelp(t *testing.T) { machinetest.CheckHelp(t, Type, boot) }

func TestExamples(t *testing.T) {
	for name, want := range map[string]string{
		"add":   "5",
		"cons":  "4 3 2 1 16 5 4 3 2 1 20",
		"crc":   "123456789=29B1",
		"fib":   "0 1 1 2 3 5 8 13 21 34 55 89 144",
		"gcd":   "21 19683",
		"hanoi": "1 left -> right 2 left -> middle 1 right -> middle 3 left -> right 1 middle -> left 2 middle -> right 1 left -> right",
		"hello": "Hello, serial world! serial 1 0 1 x0050",
		"sort":  "89 6 29 23 13 65 21 22 6 13 21 22 23 29 65 89",
	} {
		_, output, _ := strings.Cut(boot(t).Type(example(t, name)), "\r\n.\r\n")
		expect(t, machinetest.Fold(output), want+" ok")
	}
}

func TestSieveCountsEveryInstruction(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	d := boot(t)
	const want = 110_281_013 + 1 // and the halt
	output := d.Type(example(t, "sieve"))
	if got := d.Machine.(*machine).vm.Executed; !strings.HasSuffix(output, "1028  ok\r\n") || got != want {
		t.Errorf("%d instructions, want %d; output ends in %q", got, want, output[len(output)-20:])
	}
}

// withProgram returns a driver whose machine is about to start program.
func withProgram(t *testing.T, program []byte) *machinetest.Driver {
	typ := Type
	typ.New = func(options emulator.Options) (emulator.Machine, error) { return NewRunning(program, options) }
	return machinetest.New(t, typ, emulator.Options{})
}

func TestNewRunning(t *testing.T) {
	expect(t, withProgram(t, []byte("x7.V")).Type("!run\n"), "7  ok\r\n!run\r\n7  ok\r\n")
	if _, err := NewRunning(make([]byte, isa.MaxProgram+1), emulator.Options{}); err == nil {
		t.Error("a program that overlaps the call stack was accepted")
	}
}

func TestHeavyInstructionsTakeManyCycles(t *testing.T) {
	for name, loop := range map[string]string{
		"memcpy":       ":M x8000 allot drop :*l x100 x101 x7000 memcpy &*l jmp",
		"Sys.Find":     ":M x8000 allot drop :*l #0 x8000 #1 native drop &*l jmp",
		"long literal": ":M raw:x" + strings.Repeat("1", 10_000) + " drop #0 jmp",
	} {
		d := launch(t, loop)
		vm := d.Machine.(*machine).vm
		before := vm.Executed
		if d.Slice(10_000); d.Last.Stop != emulator.Busy || vm.Executed-before > 100 {
			t.Errorf("%s: %v after %d instructions", name, d.Last.Stop, vm.Executed-before)
		}
	}
}

func FuzzGuestCode(f *testing.F) {
	for _, code := range []string{"x2x3x0012Ux7+OPS.V+Qx2-IRS", "x5zx0Sx5zR", "xF000xFFFFm", "kjx0S", "x1x3n", "\xFF"} {
		f.Add([]byte(code), []byte("input\n!step 9\n!list\n!dump 0\n"))
	}
	f.Fuzz(func(t *testing.T, code, input []byte) {
		d := withProgram(t, code[:min(len(code), isa.MaxProgram)])
		d.Queue(string(input))
		for range 3 {
			d.Slice(30_000)
			d.Restart()
		}
		for range 2 * maxTrappedBreaks {
			d.Machine.Break()
			if d.Slice(1000); d.Last.Stop == emulator.Waiting {
				return
			}
		}
		if d.Faults == 0 && d.Cycles > 0 && !d.Machine.(*machine).inLoader() {
			t.Fatal("no break interrupted the program")
		}
	})
}

func BenchmarkSieve(b *testing.B) {
	source := example(b, "sieve")
	for b.Loop() {
		boot(b).Type(source)
	}
}
