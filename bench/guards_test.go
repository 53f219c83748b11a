package bench

import (
	"math"
	"os"
	"testing"
	"time"

	"forthbay/bench/internal/programs"
	"forthbay/emulator"
	"forthbay/emulator/z80"
	"forthbay/internal/testenv"
)

// BenchmarkGuards times a bare Z80 on a program that calls and stores a lot, with
// each thing that takes it off its fastest path. No trap is ever hit.
func BenchmarkGuards(b *testing.B) {
	code, err := os.ReadFile(build(b, programs.Program{Name: "calls", Source: "testdata/measuring/calls.asm"}))
	testenv.Must(b, err)
	const stack = 0xBFF0
	ram := [4]z80.Slot{{Page: 0}, {Page: 1}, {Page: 2}, {Page: 3}}
	cases := []struct {
		name  string
		slots [4]z80.Slot
		traps emulator.Traps
		best  time.Duration
	}{
		{name: "none", slots: ram},
		{name: "ROM", slots: [4]z80.Slot{{Page: 0}, {Page: 1, ROM: true}, {Page: 2}, {Page: 3}}},
		{name: "mirrored-stack", slots: [4]z80.Slot{{Page: 0}, {Page: 2}, {Page: 2}, {Page: 3}}},
		{name: "watch", slots: ram, traps: emulator.Traps{Watches: []uint32{0x4000}}},
		{name: "watch-beside-stack", slots: ram, traps: emulator.Traps{Watches: []uint32{stack + 1}}},
		{name: "break", slots: ram, traps: emulator.Traps{Breaks: []uint32{0x4000}}},
	}
	// Many short runs, of which the quickest was not disturbed.
	const rounds, budget = 100, 10_000_000
	for i := range rounds * len(cases) {
		c := &cases[i%len(cases)]
		cpu := &z80.CPU{Registers: z80.Registers{PC: 0x100, SP: stack}}
		cpu.Write(cpu.PC, code...)
		cpu.MapSlots(c.slots)
		cpu.SetTraps(c.traps)
		start := time.Now()
		if _, event := cpu.Run(budget); event != z80.Spent {
			b.Fatalf("%s: stopped with event %d", c.name, event)
		}
		if took := time.Since(start); c.best == 0 || took < c.best {
			c.best = took
		}
	}
	for _, c := range cases {
		b.Run(c.name, func(b *testing.B) {
			report(b, math.Round(budget/c.best.Seconds()/1e6), "MHz")
			report(b, c.best.Seconds()/cases[0].best.Seconds(), "x-time")
		})
	}
}
