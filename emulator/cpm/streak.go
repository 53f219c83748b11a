package cpm

import (
	"forthbay/emulator/cpm/internal/chario"
	"forthbay/emulator/cpm/internal/life"
	"forthbay/emulator/cpm/internal/tally"
	"forthbay/emulator/z80"
)

// streak runs the CPU on through the console's traps, which come every few
// instructions while a program prints. It does what a step for each would do,
// provided that no break, tick or debugger wants a say in between.
func streak(io *chario.IO, run *tally.Tally, health *life.Health, budget int64) (states int64, event z80.Event) {
	for cpu := io.CPU; ; {
		spent, event := cpu.Run(budget - states)
		run.Count(spent)
		if states += spent; event != z80.Trapped || cpu.PC < io.Firmware.CCP || states >= budget {
			return states, event
		}
		switch cpu.Mem[cpu.PC] {
		case trapPaused:
			cpu.PC++
			io.Paused()
			continue
		case trapOut:
			cpu.PC++
			health.NoteBIOSCall()
			io.Out()
		case trapIn:
			cpu.PC++
			health.NoteBIOSCall()
			io.In()
		case trapStatus:
			cpu.PC++
			io.Status()
		default:
			return states, event
		}
		if run.IsOver() || io.Waiter.Blocked() || health.BDOSIsLent() {
			return states, z80.Spent
		}
	}
}
