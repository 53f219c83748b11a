package session

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"
	"testing/fstest"

	"forthbay/emulator"
	"forthbay/emulator/z80/asm"
	"forthbay/internal/inspect"
	"forthbay/internal/testenv"
)

// Each debuggee calls, loops, stores and prints, with a number that the seed chooses.
// run is typed under the debugger, which stops at start.
var debuggees = map[string]struct{ define, run, start string }{
	"antforth": {"VARIABLE sum CREATE copy 9 ALLOT\n: add sum +! sum copy 9 CMOVE ;\n: go 900 0 DO I %d * add 42 EMIT LOOP ;", "go", "go"},
	"rforth":   {"0 VARIABLE sum\n: add1 => v sum @ v + sum ! ;\n: go BEGIN %d add1 42 . 1 AGAIN? ;", "go", "go"},
	"rfo":      {":Main readc drop :Again &Add call #42 emit &Again jmp :Add &Sum @ #%d add &Sum ! ret :Sum x0\n.", "", "Add"},
	"salad": {"c: sum pad lit2 ; c: add [ sum dup lw %d + stw drop ] ;\n" +
		"c: go #[ 0 # [ ` add 42 , putc 1- dup /0? ] 0 #loop [ drop ] ]# ;", "900 go", "go"},
	"cpm": {" org 100h\nagain: call bump\n ld c,2\n ld e,42\n call 5\n jr again\n" +
		"bump: ld a,(4000h)\n add a,%d\n ld (4000h),a\n ld hl,4000h\n ld de,4001h\n ld bc,9\n ldir\n ret", "go", "0x100"},
}

// startDebuggee returns a debugger that has stopped at the start of a program.
func startDebuggee(t *testing.T, typeName string, number int) *Debugger {
	host := openState(t, t.TempDir())
	testenv.Must(t, host.Create(t.Context(), "m", typeName))
	m, program := host.Machine("m"), debuggees[typeName]
	source := fmt.Sprintf(program.define, number) + "\n"
	if typeName == "cpm" {
		com, err := asm.Assemble(fstest.MapFS{"go": {Data: []byte(source)}}, "go")
		testenv.Must(t, err)
		testenv.Must(t, m.ChangeDrives(func(d emulator.Drives) error { return d.WriteFile('A', "GO.COM", com.Code) }))
	} else {
		converse(t, m, source)
	}
	d, err := m.Debug(t.Context(), &Client{})
	testenv.Must(t, err)
	t.Cleanup(d.Close)
	start, err := viewOf(t, d).Find(program.start)
	testenv.Must(t, err)
	_, err = d.Add(inspect.Breakpoint{Place: start})
	testenv.Must(t, err)
	testenv.Must(t, d.Type(program.run))
	if stop, err := d.Continue(t.Context(), true); err != nil || stop.Reason != inspect.Hit {
		t.Fatalf("on the way to %s: %+v, %v", program.start, stop, err)
	}
	d.Clear()
	return d
}

func viewOf(t *testing.T, d *Debugger) *inspect.View {
	t.Helper()
	view, err := d.View(t.Context())
	testenv.Must(t, err)
	return view
}

func forEachDebuggee(t *testing.T, test func(*testing.T, *Debugger, *rand.Rand)) {
	seeds := uint64(2)
	if testing.Short() {
		seeds = 1
	}
	for typeName := range debuggees {
		for seed := range seeds {
			t.Run(fmt.Sprint(typeName, "/", seed), func(t *testing.T) {
				random := rand.New(rand.NewPCG(seed, 0))
				test(t, startDebuggee(t, typeName, 1+random.IntN(100)), random)
			})
		}
	}
}

func TestStepsBackRetraceStepsForward(t *testing.T) {
	forEachDebuggee(t, func(t *testing.T, d *Debugger, random *rand.Rand) {
		snapshot := func() emulator.Snapshot { return viewOf(t, d).Debuggable.(emulator.Machine).Snapshot() }
		arrive := func(stop inspect.Stop, err error) {
			t.Helper()
			if err != nil || stop.Reason != inspect.Arrived {
				t.Fatalf("a step gave %+v, %v", stop, err)
			}
		}
		// Each round starts among the steps of the last, and so crosses from the past into the present.
		for round := range 4 {
			forward, back := d.Step, d.Back
			if round%2 == 1 {
				forward, back = d.StepInstruction, d.BackInstruction
			}
			states := make([]emulator.Snapshot, 10+random.IntN(30))
			for i := range states {
				states[i] = snapshot()
				arrive(forward(t.Context()))
			}
			for i := len(states) - 1; i >= 0; i-- {
				after := snapshot()
				if arrive(back(t.Context())); !reflect.DeepEqual(snapshot(), states[i]) || reflect.DeepEqual(after, states[i]) {
					t.Fatalf("round %d: step %d of %d did nothing, or was not taken back", round, i, len(states))
				}
			}
			for range len(states) - random.IntN(5) {
				arrive(forward(t.Context()))
			}
		}
	})
}

// The trace knows nothing of watchpoints: it compares all memory after each instruction.
func TestWhoAgreesWithATrace(t *testing.T) {
	type change struct {
		cycle    int64
		pc       uint32
		from, to byte
	}
	forEachDebuggee(t, func(t *testing.T, d *Debugger, random *rand.Rand) {
		const memorySize = 1 << 16
		changes := map[uint32]change{}
		view := viewOf(t, d)
		memory := view.Bytes(0, memorySize)
		for range 100 + random.IntN(200) {
			cycle, pc, before := d.Memory(), view.PC(), memory
			_, err := d.StepInstruction(t.Context())
			testenv.Must(t, err)
			view = viewOf(t, d)
			memory = view.Bytes(0, memorySize)
			for address, value := range memory {
				if value != before[address] {
					changes[uint32(address)] = change{cycle, pc, before[address], value}
				}
			}
		}
		agreed := 0
		for address, want := range changes {
			write, err := d.Who(t.Context(), inspect.Place{Address: address, Size: 1})
			if err != nil || write == nil {
				t.Fatalf("%04X was changed by %+v, but who gives %v, %v", address, want, write, err)
			}
			got := change{d.Memory() - write.Writer.Ago, write.Writer.PC(), write.Before[0], write.After[0]}
			// The trace cannot see a later write of the same value.
			if got == want {
				agreed++
			} else if got.cycle <= want.cycle || got.from != want.to || got.to != want.to {
				t.Errorf("%04X: who gives %+v, and the trace %+v", address, got, want)
			}
		}
		if agreed == 0 {
			t.Errorf("of %d changed bytes, none could be compared", len(changes))
		}
	})
}
