package rforth

import (
	"fmt"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/rfo"
	"forthbay/emulator/rfo/asm"
	"forthbay/internal/testenv"
)

// bootFirstRelease restores a machine that runs the first release's firmware.
func bootFirstRelease(t testing.TB) *machinetest.Driver {
	code, err := asm.ParseListing([]byte(testenv.Text(t, "testdata/first-release.lst")))
	testenv.Must(t, err)
	old, err := rfo.NewRunning(code, emulator.Options{})
	testenv.Must(t, err)
	d := machinetest.New(t, Type, emulator.Options{})
	testenv.Must(t, d.Machine.Restore(old.Snapshot()))
	d.Settle()
	return d
}

func onBothReleases(t *testing.T, test func(*testing.T, func(testing.TB) *machinetest.Driver)) {
	t.Run("today", func(t *testing.T) { test(t, boot) })
	t.Run("first release", func(t *testing.T) { test(t, bootFirstRelease) })
}

func TestTheFirstReleaseStillRuns(t *testing.T) {
	machinetest.PlayCases(t, "testdata/rforth-words.cases", bootFirstRelease)
	d := bootFirstRelease(t)
	if d.Pipe("help\n"); !strings.Contains(fmt.Sprint(d.Reports), "a new machine has it") {
		t.Errorf("help reports %q", d.Reports)
	}
}

func TestReports(t *testing.T) {
	onBothReleases(t, func(t *testing.T, boot func(testing.TB) *machinetest.Driver) {
		for _, tt := range []struct{ source, want string }{
			{": a / ; : b a ;\n1 0 b", "stdin:2: division by zero a b"},
			{"drop", "stdin:1: data stack underflow drop"},
			{": show . ; show", "stdin:1: data stack underflow . show"},
			{": K CREATE DOES> PANIC ; K k : f k ; f", "stdin:1: PANIC PANIC k f"},
			{"Dict D D DictUse : in 0 0 / ; DictClear : out IN D in ; out", "stdin:1: division by zero in out"},
			{": f 0 0 % ; : g 'f ?C call ; g", "stdin:1: division by zero f g"},
			{"VARIABLE v", "stdin:1: data stack underflow VARIABLE VARIABLE takes its first value ..."},
			{"65 EMIT", "stdin:1: unknown word EMIT EMIT RFOrth calls it printc."},
			{"CREATE buf 9 allot buf", "... buf CREATE defines nothing by itself..."},
			{"\"good day\" .str", "... day\" A string has no spaces ..."},
			{": f f ;", "... unknown word f f For recursion, ... abandons the definition of f."},
			{": a 1\n: b 2 ;", "stdin:2: unknown word b b A ; is missing ... definition of a."},
			{": a IF ;", "stdin:1: unbalanced ; An IF has no THEN. ..."},
			{": a BEGIN ;", "stdin:1: unbalanced ; A BEGIN has no AGAIN?. ..."},
			{"Dict D D DictUse : w ; DictClear w", "... w It is in a dictionary that is not in use..."},
		} {
			d := boot(t)
			if d.Pipe(tt.source + "\n"); len(d.Reports) != 1 || !machinetest.Matches(d.Reports[0].String(), tt.want) {
				t.Errorf("%q reports %q, want %q", tt.source, d.Reports, tt.want)
			}
		}
	})
}

// Each source prints 1 where it must not run, and 2 where it must.
func TestTheRestOfABrokenDefinitionIsDropped(t *testing.T) {
	onBothReleases(t, func(t *testing.T, boot func(testing.TB) *machinetest.Driver) {
		long := strings.Repeat("0 drop ", 200)
		for _, source := range []string{
			": f nope\n1 .\n; 2 .",
			": f nope ;\n2 .",
			": f nope\n(;) '; 1 .\n(\n;\n) 1 . ;\n2 .",
			": f nope (\n; 1 .\n) ;\n2 .",
			": f IF ;\n2 .",
			": f THEN\n1 . ;\n2 .",
			": f nope ; : g\n1 . ;\n2 .",
			": f nope\n1 .\n: g 2 . ; g",
			"nope : f\n1 . ;\n2 .",
			"nope (\n1 . ) 2 .",
			"SEE :\n2 .",
			": i IMMEDIATE 0 0 / ; : f i\n1 . ;\n2 .",
			": f " + long + "\n1 . ;\n2 .",
			": f " + long + ";\n2 .",
			": f\n" + long + "\n1 . ;\n2 .",
		} {
			d := boot(t)
			output := d.Pipe(source + "\n")
			if strings.Contains(output, "1  ok") || !strings.HasSuffix(output, "2  ok\r\n") || len(d.Reports) != 1 {
				t.Errorf("%.40q printed %q, and reports %q", source, output[max(0, len(output)-80):], d.Reports)
			}
		}
	})
}

func TestPrompt(t *testing.T) {
	onBothReleases(t, func(t *testing.T, boot func(testing.TB) *machinetest.Driver) {
		for typed, want := range map[string]emulator.Prompt{
			"1 2\n3":         {Reading: true},
			": third 3 /\n":  {Reading: true, Open: "the definition of third"},
			"1 (so\n":        {Reading: true, Open: "a comment"},
			": f (so\n":      {Reading: true, Open: "a comment in the definition of f"},
			"5 CONSTANT\n":   {Reading: true, Open: "an unfinished CONSTANT"},
			": f nope\n":     {Reading: true},
			"readc\n":        {},
			"halt\nx1\n":     {Reading: true, Open: "a paste", Private: true},
			"halt\nvV\n.\n":  {},
			"halt\n!run\n1 ": {Reading: true},
		} {
			d := boot(t)
			if d.Type(typed); d.Prompt() != want {
				t.Errorf("after %q: %+v, want %+v", typed, d.Prompt(), want)
			}
		}
	})
}

func TestSteppingByWord(t *testing.T) {
	d := boot(t)
	d.Pipe(": inc 1 + ; : f => n n IF n inc THEN ;\n")
	machine := d.Machine.(emulator.Debuggable)
	machine.SetTraps(emulator.Traps{Words: true})
	var steps []string
	d.Queue("7 f\n")
	for d.Slice(1_000_000); d.Last.Caught; d.Slice(1_000_000) {
		steps = append(steps, fmt.Sprint(machine.Frames()[0].Name, machine.Stacks()[0].Items))
	}
	expect(t, strings.Join(steps, " "), "f[7] f[] f[7] f[] f[7] inc[7] inc[7 1] inc[8] f[8]")
}

func TestThePromptShowsTheUsersStack(t *testing.T) {
	d := boot(t)
	machine := d.Machine.(emulator.Debuggable)
	expect(t, fmt.Sprint(machine.Stacks()[0].Items), "[]")
	d.Type("1 2 3\n")
	expect(t, fmt.Sprint(machine.Stacks()[0].Items), "[1 2 3]")
}

func TestSymbols(t *testing.T) {
	d := boot(t)
	d.Pipe("1 VARIABLE v 5 CONSTANT five HERE 9 allot CONSTANT buf : sq dup * ; 0x4142 VARIABLE v\n")
	machine := d.Machine.(emulator.Debuggable)
	var got []string
	for _, s := range machine.Symbols()[:4] {
		got = append(got, fmt.Sprintf("%s/%d/%q", s.Name, s.Size, machine.Peek(s.Address)))
	}
	expect(t, strings.Join(got, " "), `v/2/'A' sq/9/'M' buf/0/'\x00' v/2/'\x00'`)
}

// Damaged memory may wreck the Forth, but never the host that looks at it.
func FuzzGuide(f *testing.F) {
	f.Add([]byte{0x1B, 0x10, 0xFF, 0x1B, 0x40, 0x00}, "f nope\n")
	f.Fuzz(func(t *testing.T, pokes []byte, input string) {
		d := boot(t)
		d.Pipe("Dict D D DictUse : f 1 0 / ; DictClear\n")
		machine := d.Machine.(emulator.Debuggable)
		for ; len(pokes) >= 3; pokes = pokes[3:] {
			_ = machine.Poke(uint32(pokes[0]%0x40)<<8|uint32(pokes[1]), pokes[2]) // some are not allotted
		}
		machine.SetTraps(emulator.Traps{Words: true})
		d.Queue(input)
		for range 5 {
			d.Slice(20_000)
			if d.Prompt(); len(machine.Frames()) == 0 {
				t.Fatalf("no frames, with %d symbols", len(machine.Symbols()))
			}
		}
	})
}

func FuzzSkipper(f *testing.F) {
	f.Add("a (b\n;) c;\n; d")
	f.Fuzz(func(t *testing.T, text string) {
		s := skipper{inDefinition: true}
		for line := range strings.SplitSeq(text, "\n") {
			n, ended := s.skip([]byte(line))
			if n > len(line) || !ended && n != len(line) {
				t.Fatalf("it took %d bytes of %q, and ended is %v", n, line, ended)
			}
			if ended {
				return
			}
		}
	})
}
