package antforth

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

func TestDebuggable(t *testing.T) {
	machinetest.CheckDebuggable(t, Type, machinetest.Debuggee{
		Define: "VARIABLE level : inner 1 level +! ; : outer 3 0 DO inner LOOP level ? ;\n",
		Run:    "outer\n", Outer: "outer", Inner: "inner", Variable: "level",
	})
}

func TestWordTrapsStepThroughDefinitions(t *testing.T) {
	d := boot(t)
	d.Type("2 BANK! : twice DUP + ; 0 BANK! : go 21 twice DROP ;\n")
	machine := d.Machine.(emulator.Debuggable)
	machine.SetTraps(emulator.Traps{Words: true})
	d.Queue("go\n")
	var steps []string
	var stacks [][]int64
	for d.Slice(1_000_000); d.Last.Caught; d.Slice(1_000_000) {
		steps = append(steps, strings.Join(callers(machine.Frames()), "<"))
		stacks = append(stacks, machine.Stacks()[0].Items)
	}
	wantSteps := []string{"21<go", "twice<go", "DUP<twice<go", "+<twice<go", "EXIT<twice<go", "DROP<go", "EXIT<go"}
	wantStacks := [][]int64{nil, {21}, {21}, {21, 21}, {42}, {42}, nil}
	if !slices.Equal(steps, wantSteps) || !slices.EqualFunc(stacks, wantStacks, slices.Equal) {
		t.Errorf("got %q with %v, want %q with %v", steps, stacks, wantSteps, wantStacks)
	}
}

func TestTheStackIsWholeWhenAnErrorIsReported(t *testing.T) {
	d := boot(t)
	d.Queue(": ratio / ; 7 5 0 ratio\n")
	for len(d.Reports) == 0 {
		d.Slice(1_000_000)
	}
	machine := d.Machine.(emulator.Debuggable)
	if got := machine.Stacks()[0].Items; !slices.Equal(got, []int64{7, 5, 0}) {
		t.Errorf("the stack is %v", got)
	}
	if got := callers(machine.Frames()); !slices.Equal(got, []string{"/", "ratio"}) {
		t.Errorf("the frames are %v", got)
	}
}

func TestAWaitingForthShowsItsOwnStackAndCallers(t *testing.T) {
	const task = "TASK CONSTANT worker  : job 9 9 BEGIN 1000 MS AGAIN ;  ' job worker ACTIVATE\n"
	for _, c := range []struct {
		line    string
		stack   []int64
		callers string
	}{
		{"", nil, ""},
		{"1 2 3", []int64{1, 2, 3}, ""},
		{"1 2 3 : open", []int64{1, 2, 3}, ""},
		{": x KEY ; x", nil, "KEY x"},
		{": x 1 2 3 KEY ; x", []int64{1, 2, 3}, "KEY x"},
		{": x 1 2 3 PAD 9 ACCEPT ; : y x ; y", []int64{1, 2, 3}, "ACCEPT x y"},
		{": x 1 2 3 BEGIN KEY? UNTIL ; x", []int64{1, 2, 3}, "KEY? x"},
		{": x 1 2 3 9000 MS ; x", []int64{1, 2, 3, 576, 0}, "MS x"}, // it keeps its last tick there
	} {
		for _, before := range []string{"", task} {
			d := boot(t)
			d.Type(before)
			d.Queue(c.line + "\n")
			d.Slice(10_000_000)
			machine := d.Machine.(emulator.Debuggable)
			stack, names := machine.Stacks()[0].Items, strings.Join(callers(machine.Frames()), " ")
			if !slices.Equal(stack, c.stack) || names != c.callers {
				t.Errorf("after %q the stack is %v, in %q", before+c.line, stack, names)
			}
		}
	}
}

func TestDamagedMemoryNeverUpsetsTheHost(t *testing.T) {
	d := boot(t)
	upload(t, d, "LIB.FTH", ": T 1 0 / ;\nKEY T{ 1 -> 2 }T 1 BLOCK DROP UPDATE FLUSH T\n")
	d.Type("1 BANK! : FAR ; 0 BANK! INCLUDE LIB.FTH\n")
	start := d.Machine.Snapshot()
	random := rand.New(rand.NewPCG(1, 0))
	for range 60 {
		testenv.Must(t, d.Machine.Restore(start))
		machine := d.Machine.(emulator.Debuggable)
		for range 12 { // among the variables and the host's table, and among the buffers
			testenv.Must(t, machine.Poke([]uint32{0x113, mainEnd + 0x100}[random.IntN(2)]+random.Uint32N(0x400), byte(random.Uint32())))
		}
		machine.Symbols()
		machine.Frames()
		machine.Stacks()
		d.Prompt()
		runFor(d, "xoops\n", 300_000)
	}
	testenv.Must(t, d.Machine.Restore(start))
	if got := d.Break(); got != "error -28\r\n" {
		t.Errorf("afterwards a break printed %q", got)
	}
}
