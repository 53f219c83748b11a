package z80

import (
	"math/rand/v2"
	"testing"
	"testing/fstest"

	"forthbay/emulator/z80/asm"
	"forthbay/emulator/z80/internal/opcode"
)

func assemble(t testing.TB, source string) *asm.Program {
	t.Helper()
	program, err := asm.Assemble(fstest.MapFS{"t.asm": {Data: []byte(source)}}, "t.asm")
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// load returns a CPU that is about to run source at 1000, with its stack at 8000.
func load(t testing.TB, source string) *CPU {
	c := &CPU{Registers: Registers{PC: 0x1000, SP: 0x8000}}
	copy(c.Mem[0x1000:], assemble(t, "org 1000h\n"+source).Code)
	return c
}

func TestEvents(t *testing.T) {
	for _, c := range []struct {
		name, source string
		irq          bool
		event        Event
		states       int64
		pc           uint16
	}{
		{"the budget ends after a whole instruction", "jr $", false, Spent, 108, 0x1000},
		{"halt", "nop\nhalt", false, Halted, 8, 0x1002},
		{"trap", "db 0EDh,0FEh", false, Trapped, 8, 0x1002},
		{"out returns and in does not", "in a,(0)\nout (0),a", false, Wrote, 22, 0x1004},
		{"an interrupt waits for EI and one more instruction", "nop\nei\nnop\nnop", true, Interruptible, 12, 0x1003},
		{"and for the last EI of a run", "ei\nei\nei\nnop", true, Interruptible, 16, 0x1004},
		{"and for the end of prefixes", "ei\ndb 0DDh,0FDh,0DDh\nnop", true, Interruptible, 20, 0x1005},
		{"EI and DI let none in", "ei\ndi\nhalt", true, Halted, 12, 0x1003},
		{"EI and HALT do", "ei\nhalt", true, Interruptible, 8, 0x1002},
		{"LDIR can be interrupted", "ei\nldir", true, Interruptible, 25, 0x1001},
	} {
		t.Run(c.name, func(t *testing.T) {
			cpu := load(t, c.source)
			cpu.IRQ = c.irq
			if states, event := cpu.Run(100); states != c.states || event != c.event || cpu.PC != c.pc {
				t.Errorf("event %d at %04X after %d T, want %d at %04X after %d", event, cpu.PC, states, c.event, c.pc, c.states)
			}
		})
	}
}

func TestInterruptModes(t *testing.T) {
	for _, c := range []struct {
		setup  string
		bus    byte
		pc     uint16
		states int64
	}{
		{"im 0", 0xD7, 0x10, 13},
		{"im 1", 0xD7, 0x38, 13},
		{"im 2\nld a,20h\nld i,a\nld hl,1234h\nld (20FFh),hl", 0xFF, 0x1234, 19},
	} {
		cpu := load(t, c.setup+"\nei\nhalt")
		if cpu.Interrupt(c.bus) != 0 {
			t.Errorf("%q: took an interrupt before EI", c.setup)
		}
		cpu.Run(1000)
		want := cpu.Registers
		want.PC, want.WZ, want.SP, want.R = c.pc, c.pc, 0x7FFE, cpu.R+1
		want.IFF1, want.IFF2, want.Halted = false, false, false
		afterHalt := cpu.PC
		if states := cpu.Interrupt(c.bus); states != c.states || cpu.Registers != want || cpu.word(cpu.SP) != afterHalt {
			t.Errorf("%q: pushed %04X in %d T, with %+v\nwant %04X in %d, with %+v",
				c.setup, cpu.word(cpu.SP), states, cpu.Registers, afterHalt, c.states, want)
		}
	}
}

func TestNMIKeepsIFF2ForRETN(t *testing.T) {
	cpu := load(t, "ei\nhalt")
	copy(cpu.Mem[0x66:], assemble(t, "ld a,i\nretn").Code)
	cpu.Run(100)
	if states := cpu.NMI(); states != 11 || cpu.PC != 0x66 || cpu.IFF1 {
		t.Fatalf("after the NMI: %d T, %+v", states, cpu.Registers)
	}
	cpu.IRQ = true
	if _, event := cpu.Run(100); event != Interruptible || cpu.PC != 0x1002 || cpu.F&flagPV == 0 {
		t.Errorf("after RETN: event %d, %+v", event, cpu.Registers)
	}
}

func TestInterruptAfterReadingIFF2ClearsParity(t *testing.T) {
	for source, want := range map[string]byte{"ei\nld a,i": 0, "ei\nld a,r": 0, "ei\nld a,i\nnop": flagPV} {
		cpu := load(t, source)
		for end := cpu.PC + uint16(len(assemble(t, source).Code)); cpu.PC < end; {
			cpu.Run(1)
		}
		if cpu.Interrupt(0xFF); cpu.F&flagPV != want {
			t.Errorf("%q: F = %02X, want P/V = %d", source, cpu.F, want)
		}
	}
}

func TestEndlessPrefixesKeepToTheBudget(t *testing.T) {
	cpu := new(CPU)
	for i := range cpu.Mem {
		cpu.Mem[i] = 0xDD
	}
	// More than one burst, with as many fetches as there can be.
	const budget = longestBurst + 404
	if states, _ := cpu.Run(budget); states != budget || cpu.R != 101 {
		t.Errorf("%d T and R = %d, want %d and 101", states, cpu.R, budget)
	}
}

// runInSteps does what Run should, by the plainest path: a single step is always
// the Go core's, and never runs an idiom.
func runInSteps(c *CPU, budget int64) (states int64, event Event) {
	for states < budget && event == Spent {
		var step int64
		step, event = c.Run(1)
		states += step
	}
	return states, event
}

// This compares the fast paths with the plain one,
// on code that also writes over itself and wraps round memory.
func TestLongRunsEqualSingleSteps(t *testing.T) {
	idioms := opcode.Idioms()
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		long := new(CPU)
		for at := 0; at < len(long.Mem)+3; at++ {
			long.Mem[uint16(at)] = byte(random.Uint32())
			if random.IntN(4) == 0 {
				for _, in := range idioms[random.IntN(len(idioms))] {
					long.Mem[uint16(at)] = in.Code
					at += in.Size()
				}
				at--
			}
		}
		stepped := new(*long)
		for range 1000 {
			long.PC, long.Halted = uint16(random.Uint32())|-uint16(random.IntN(2))&0xFFF0, false
			stepped.PC, stepped.Halted = long.PC, false
			budget := 1 + random.Int64N(200)
			states, event := long.Run(budget)
			wantStates, wantEvent := runInSteps(stepped, budget)
			if states != wantStates || event != wantEvent || long.Registers != stepped.Registers {
				t.Fatalf("seed %d: %d T, event %d, %+v\nwant %d T, event %d, %+v",
					seed, states, event, long.Registers, wantStates, wantEvent, stepped.Registers)
			}
		}
		if long.Mem != stepped.Mem {
			t.Fatalf("seed %d: memory differs", seed)
		}
	}
}
