package rforth

import (
	"regexp"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/rfo"
)

func boot(t testing.TB) *machinetest.Driver { return machinetest.Boot(t, Type) }

// bootByPaste pastes the firmware into a plain rfo machine.
func bootByPaste(t testing.TB) *machinetest.Driver {
	listing, err := Listing()
	if err != nil {
		t.Fatal(err)
	}
	d := machinetest.Boot(t, rfo.NewType(Recognize))
	d.Type(listing)
	return d
}

func TestCases(t *testing.T) { machinetest.PlayCases(t, "testdata/*.cases", boot) }

func TestCasesAfterPaste(t *testing.T) {
	files := "testdata/*.cases"
	if testing.Short() {
		files = "testdata/rforth-errors.cases"
	}
	machinetest.PlayCases(t, files, bootByPaste)
}

func TestContract(t *testing.T) {
	machinetest.CheckContract(t, Type, example(t, "primes")+example(t, "stack")+"300 primes nope\n1 0 /\n")
}

func TestExact(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector, and TestContract replays a script too")
	}
	machinetest.CheckExact(t, Type,
		example(t, "primes")+"900 primes nope\n: f 1 0 / ; f\n70000 . hel\t dup\n\x1B[A\n",
		example(t, "blink")+": w BEGIN key not AGAIN? ; w\n")
}

func TestDebuggable(t *testing.T) {
	machinetest.CheckDebuggable(t, Type, machinetest.Debuggee{
		Define: "0 VARIABLE n : inner => v v n ! ; : outer 3 inner 1 IF 4 inner THEN ;\n",
		Run:    "outer n @ .\n", Outer: "outer", Inner: "inner", Variable: "n",
	})
}

func TestHelp(t *testing.T) { machinetest.CheckHelp(t, Type, boot) }

// say pastes text and returns the answer without the echo, white space folded.
func say(d *machinetest.Driver, text string) string {
	return machinetest.Fold(machinetest.WithoutEcho(d.Paste(text+"\n"), strings.Split(text, "\n")))
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %.300q\nwant %.300q", got, want)
	}
}

func onBothMachines(t *testing.T, test func(*testing.T, *machinetest.Driver)) {
	t.Run("rforth", func(t *testing.T) { test(t, boot(t)) })
	t.Run("pasted into rfo", func(t *testing.T) { test(t, bootByPaste(t)) })
}

func TestErrorsAreCounted(t *testing.T) {
	onBothMachines(t, func(t *testing.T, d *machinetest.Driver) {
		d.Type("(\nerror: only a comment)\nnope\n1 . PANIC\ndrop\n")
		if d.Errors != 2 || d.Faults != 1 {
			t.Errorf("%d errors and %d faults, want 2 and 1", d.Errors, d.Faults)
		}
	})
}

func TestROMOptionIsIgnored(t *testing.T) {
	for typ, banner := range map[*emulator.Type]string{&rfo.Type: "RFO, ", &Type: "RFOrth, "} {
		if got := machinetest.New(t, *typ, emulator.Options{ROM: []byte("x7.V")}).Settle(); !strings.HasPrefix(got, banner) {
			t.Errorf("%s booted with %q", typ.Name, got)
		}
	}
}

func TestErrorsShowControlCharacters(t *testing.T) {
	expect(t, say(boot(t), "d\x00up\x1A"), "error: unknown word d^@up^Z ok")
}

func TestEditing(t *testing.T) {
	expect(t, boot(t).Paste("12\b3\x7F4\t.\n"), "12\b \b3\b \b4\t.\r\n14  ok\r\n")
	for _, tt := range []struct{ name, keys, want string }{
		{"Tab completes a new word", ": twenty 20 ;\ntwe\t.\n", "20"},
		{"history", "6 7 * .\n1 .\n\x1B[A\x1B[A\n", "42"},
		{"the cursor keys", "1 3 + .\x01\x1B[C0\n", "13"},
		{"Ctrl-W and Ctrl-U", "junk\x155 nope\x17.\n", "5"},
		{"a line too long for the editor", strings.Repeat("1 ", 3000) + "\n", "error: line too long"},
	} {
		if got := boot(t).Type(tt.keys); !machinetest.Matches(got, "... "+tt.want+" ok") {
			t.Errorf("%s: got %.200q, want %s", tt.name, got, tt.want)
		}
	}
}

func TestQuiet(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{Quiet: true})
	expect(t, d.Pipe(": f readc . ;\nf cr 7 .\nA\n"), "65 \r\n7 ")
}

func TestBreakLeavesEveryWord(t *testing.T) {
	onBothMachines(t, func(t *testing.T, d *machinetest.Driver) {
		d.Type(": kept 42 . ;\n")
		for _, stuck := range []string{
			": spin BEGIN 1 AGAIN? ; spin\n",
			": spin BEGIN 1 . 1 AGAIN? ; spin\n",
			": spin BEGIN key not AGAIN? ; spin\n",
			": spin IMMEDIATE BEGIN 1 AGAIN? ; : kept spin\n",
			"60000 NATIVE Sys.Delay\n",
			"readc\n",
			": kept (open\n",
			"CONSTANT",
		} {
			d.Queue(stuck)
			for range 3 {
				if d.Slice(100_000); d.Last.Stop == emulator.Sleeping {
					break
				}
			}
			if output := machinetest.Fold(d.Break()); !interrupted.MatchString(output) {
				t.Errorf("%q: the break printed %q", stuck, output)
			}
			expect(t, say(d, "kept"), "42 ok")
		}
	})
}

var interrupted = regexp.MustCompile(`^fault: interrupted at x[0-9A-F]{4} ok$`)

func TestBreakAtAnyInstruction(t *testing.T) {
	stride := int64(1)
	if testing.Short() {
		stride = 37
	}
	t.Run("of a redefinition", func(t *testing.T) {
		d := boot(t)
		d.Type("1 CONSTANT w\n")
		before := d.Machine.Snapshot()
		for cut, finished := int64(1), false; !finished; cut += stride {
			if err := d.Machine.Restore(before); err != nil {
				t.Fatal(err)
			}
			d.Queue(": w 2 ;\n")
			d.Slice(cut)
			finished = d.Last.Stop == emulator.Waiting
			d.Break()
			if got := say(d, "w ."); got != "2 ok" && (finished || got != "1 ok") {
				t.Fatalf("after %d instructions: %q", cut, got)
			}
		}
	})
	t.Run("of the boot, twice", func(t *testing.T) {
		for cut := int64(0); cut < 40_000; cut += 1 + cut/8 {
			d := machinetest.New(t, Type, emulator.Options{})
			if cut > 0 {
				d.Slice(cut)
			}
			d.Machine.Break()
			d.Slice(1)
			d.Break()
			expect(t, say(d, "2 3 + ."), "5 ok")
		}
	})
}

// Random words may wreck the Forth, but never the host.
func FuzzInput(f *testing.F) {
	f.Add(example(f, "stack"))
	f.Add(": f IMMEDIATE 0 &DictionaryHead ! ; (\xFF\n) 0xF000 call\n")
	f.Fuzz(func(t *testing.T, input string) {
		d := boot(t)
		d.Queue(input)
		d.Slice(1_000_000)
		d.Restart()
		d.Machine.Break()
		d.Slice(100_000)
	})
}
