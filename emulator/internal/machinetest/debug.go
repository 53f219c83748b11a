package machinetest

import (
	"slices"
	"testing"

	"forthbay/emulator"
	"forthbay/internal/testenv"
)

// A Debuggee is a small program for [CheckDebuggable].
type Debuggee struct {
	Define string // input that defines the rest
	Run    string // input that calls Outer
	Outer  string // a word that calls Inner
	Inner  string // a word that writes to Variable
	// Variable is the name of a symbol. If it is empty, Address is used.
	Variable string
	Address  uint32
}

// CheckDebuggable tests what the debugger relies on. A guest that has no names
// leaves Outer and Inner empty.
func CheckDebuggable(t *testing.T, typ emulator.Type, program Debuggee) {
	start := func(t *testing.T) (*Driver, emulator.Debuggable) {
		d := Boot(t, typ)
		d.Pipe(program.Define)
		d.Queue(program.Run)
		return d, d.Machine.(emulator.Debuggable)
	}
	plain, machine := start(t)
	watched := program.Address
	if program.Variable != "" {
		watched = addressOf(t, machine, program.Variable)
	}
	traps := map[string]emulator.Traps{
		"watch": {Watches: []uint32{watched}}, "words": {Words: true}, "instructions": {Instructions: true},
	}
	if program.Inner != "" {
		traps["break"] = emulator.Traps{Breaks: []uint32{addressOf(t, machine, program.Inner)}}
	}
	want := plain.runToPrompt(func() {})
	for name, trap := range traps {
		t.Run("traps and looking change nothing/"+name, func(t *testing.T) {
			d, machine := start(t)
			machine.SetTraps(trap)
			catches, inside := 0, false
			got := d.runToPrompt(func() {
				if catches++; name == "instructions" && catches%97 != 0 {
					return
				}
				inside = inside || calls(machine.Frames(), program.Inner, program.Outer)
				lookAround(t, machine, catches < 4)
			})
			if got != want || d.Cycles != plain.Cycles || catches == 0 {
				t.Fatalf("%d catches, %d cycles and %q, want some, %d and %q", catches, d.Cycles, got, plain.Cycles, want)
			}
			if !inside && program.Inner != "" && name != "instructions" {
				t.Errorf("the frames never showed %s under %s", program.Inner, program.Outer)
			}
			sameState(t, d.Machine.Snapshot(), plain.Machine.Snapshot())
		})
	}
	t.Run("changes are kept", func(t *testing.T) {
		d, _ := start(t)
		checkChanges(t, d, watched)
	})
}

// runToPrompt stops the clock, and calls caught at each trap.
func (d *Driver) runToPrompt(caught func()) (output string) {
	for {
		if output += d.run(patience); d.Last.Caught {
			if d.Last.Cycles == 0 {
				d.t.Fatal("a run was caught before it had made progress")
			}
			caught()
		} else if d.settled() || d.Last.Cycles == 0 || d.Cycles > patience {
			return output
		}
	}
}

func addressOf(t *testing.T, machine emulator.Debuggable, name string) uint32 {
	t.Helper()
	for _, symbol := range machine.Symbols() {
		if symbol.Name == name {
			return symbol.Address
		}
	}
	t.Fatalf("there is no symbol %s", name)
	return 0
}

// calls allows for built-in words that run above inner.
func calls(frames []emulator.Frame, inner, outer string) bool {
	at := slices.IndexFunc(frames, func(f emulator.Frame) bool { return f.Name == inner })
	return at >= 0 && at+1 < len(frames) && frames[at+1].Name == outer
}

func lookAround(t *testing.T, machine emulator.Debuggable, everywhere bool) {
	if len(machine.Stacks()) == 0 {
		t.Fatal("there is no stack")
	}
	size := machine.MemorySize()
	addresses := []uint32{min(machine.Registers()[0].Value, size-1), size - 1}
	for address := uint32(0); everywhere && address < size; address += 61 {
		addresses = append(addresses, address)
	}
	for _, address := range addresses {
		machine.Peek(address)
		if text, length := machine.Disassemble(address); text == "" || length < 1 {
			t.Fatalf("address %d disassembles to %q, of %d bytes", address, text, length)
		}
	}
}

func checkChanges(t *testing.T, d *Driver, address uint32) {
	machine := d.Machine.(emulator.Debuggable)
	for _, r := range machine.Registers() {
		if r.Bits < 1 || uint64(r.Value)>>r.Bits != 0 {
			t.Errorf("%+v does not fit its size", r)
		}
	}
	if machine.SetRegister("no such register", 0) == nil || machine.Poke(machine.MemorySize(), 0) == nil {
		t.Error("an unknown register, and an address past the end, should both be refused")
	}
	pc, value := machine.Registers()[0], ^machine.Peek(address)
	testenv.Must(t, machine.SetRegister(pc.Name, pc.Value^1))
	testenv.Must(t, machine.Poke(address, value))
	d.Restart()
	machine = d.Machine.(emulator.Debuggable)
	if got := machine.Registers()[0].Value; got != pc.Value^1 || machine.Peek(address) != value {
		t.Errorf("after a restart: %s is %d and the byte %d, want %d and %d", pc.Name, got, machine.Peek(address), pc.Value^1, value)
	}
}
