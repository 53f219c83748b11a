package z80

import (
	"slices"
	"testing"

	"forthbay/emulator"
)

func TestTraps(t *testing.T) {
	const copyFour = "ld hl,2000h\nld de,3000h\nld bc,4\nldir\n"
	for _, c := range []struct {
		name, source string
		traps        emulator.Traps
		stops        []uint16 // PC at each
	}{
		{"a break, but not where the run starts", "nop\nnop\nnop", emulator.Traps{Breaks: []uint32{0x1000, 0x1001}}, []uint16{0x1001}},
		{"a break in each round of a loop", "ld b,3\ndjnz $", emulator.Traps{Breaks: []uint32{0x1002}}, []uint16{0x1002, 0x1002, 0x1002}},
		{"a break at LDIR, once", copyFour, emulator.Traps{Breaks: []uint32{0x1009}}, []uint16{0x1009}},
		{"a break inside an idiom", "ld e,(hl)\ninc hl\nld d,(hl)", emulator.Traps{Breaks: []uint32{0x1002}}, []uint16{0x1002}},
		{"a break after OUT", "out (0),a\nnop", emulator.Traps{Breaks: []uint32{0x1002}}, []uint16{0x1002}},
		{"no break beyond memory", "nop\nnop", emulator.Traps{Breaks: []uint32{0x11001}}, nil},
		{"a store of the same value", "ld (2000h),a\nld (2001h),a", emulator.Traps{Watches: []uint32{0x2000}}, []uint16{0x1003}},
		{"the high byte of a word", "ld (20FFh),hl\nnop", emulator.Traps{Watches: []uint32{0x2100}}, []uint16{0x1003}},
		{"a word that wraps", "ld (0FFFFh),hl\nnop", emulator.Traps{Watches: []uint32{0}}, []uint16{0x1003}},
		{"a call", "call $+4\nnop\nnop", emulator.Traps{Watches: []uint32{0x7FFF}}, []uint16{0x1004}},
		{"a round of LDIR", copyFour, emulator.Traps{Watches: []uint32{0x3001, 0x3003}}, []uint16{0x1009, 0x100B}},
		{"INI", "ld hl,2000h\nini", emulator.Traps{Watches: []uint32{0x2000}}, []uint16{0x1005}},
		{"no read", "ld a,(2000h)", emulator.Traps{Watches: []uint32{0x2000}}, nil},
		{"words", "ld hl,$+5\njp (hl)\nnop\nnop", emulator.Traps{Words: true}, []uint16{0x1005}},
		{"instructions", copyFour + "db 0DDh\nnop", emulator.Traps{Instructions: true}, []uint16{0x1003, 0x1006, 0x1009, 0x100B, 0x100D, 0x100E}},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, budget := range []int64{1, 30, 10_000} {
				cpu := load(t, c.source+"\nhalt")
				cpu.SetTraps(c.traps)
				var stops []uint16
				for !cpu.Halted {
					if cpu.Run(budget); cpu.Caught {
						stops, cpu.Caught = append(stops, cpu.PC), false
					}
				}
				if !slices.Equal(stops, c.stops) {
					t.Errorf("in runs of %d T: stopped at %04X, want %04X", budget, stops, c.stops)
				}
			}
		})
	}
}

func TestTrapsChangeBetweenRuns(t *testing.T) {
	cpu := load(t, "loop: ld (2000h),a\njr loop")
	for _, c := range []struct {
		traps emulator.Traps
		want  Event
	}{
		{emulator.Traps{}, Spent},
		{emulator.Traps{Watches: []uint32{0x2000}}, Caught},
		{emulator.Traps{Breaks: []uint32{0x1000}}, Caught},
		{emulator.Traps{}, Spent},
	} {
		cpu.SetTraps(c.traps)
		cpu.Caught = false
		if states, event := cpu.Run(1000); event != c.want || event == Caught && states > 25 {
			t.Errorf("with %+v: event %d after %d T, want %d", c.traps, event, states, c.want)
		}
	}
}

func TestTrapsSeeTheBoardAndInterrupts(t *testing.T) {
	for name, act := range map[string]func(*CPU){
		"Write":            func(c *CPU) { c.Write(0x1FFF, 1, 2) },
		"Write to a twin":  func(c *CPU) { c.MapSlots([4]Slot{{Page: 1}, {Page: 1}}); c.Write(0x6000, 1) },
		"an interrupt":     func(c *CPU) { c.IFF1, c.IM = true, 1; c.Interrupt(0) },
		"the push of NMI":  func(c *CPU) { c.SP = 0x2002; c.NMI() },
		"a PC that is set": func(c *CPU) { c.PC = 0x38; c.CheckBreak() },
	} {
		cpu := load(t, "jr $")
		cpu.SetTraps(emulator.Traps{Breaks: []uint32{0x38}, Watches: []uint32{0x2000}})
		act(cpu)
		if states, event := cpu.Run(100); states != 0 || event != Caught {
			t.Errorf("after %s: event %d in %d T, want Caught at once", name, event, states)
		}
	}
}
