//go:build !purego

package z80

import (
	"math/rand/v2"
	"testing"

	"forthbay/emulator"
)

// Run would leave a single step to the Go core, so this calls the handlers itself.
func TestHandlersPassTheVectors(t *testing.T) {
	count, handled := 0, 0
	checkVectors(t, func(c *CPU, wanted int64) int64 {
		start := c.startBurst(wanted + 1)
		states := c.endBurst(start, runHandlers(c, singlesTable(), start))
		if count++; states > 0 {
			handled, c.passedTrap = handled+1, false
		} else {
			states, _ = c.Run(1)
		}
		return states
	})
	if handled < count/3 {
		t.Errorf("the handlers took only %d of %d vectors", handled, count)
	}
}

// awkward returns a value that is often at an edge, or just after pc.
func awkward(random *rand.Rand, pc uint16) uint16 {
	switch random.IntN(8) {
	case 0:
		return uint16(random.IntN(5) - 2)
	case 1:
		return pc + uint16(random.IntN(6))
	case 2:
		return uint16(random.IntN(256)<<8 + random.IntN(3) - 1)
	}
	return uint16(random.Uint32())
}

func randomRegisters(random *rand.Rand) Registers {
	pc := awkward(random, 0xFFF8)
	next := func() uint16 { return awkward(random, pc) }
	r := Registers{
		A: byte(next()), F: byte(random.Uint32()), BC: next(), DE: next(), HL: next(), IX: next(), IY: next(), SP: next(), PC: pc,
		AltAF: next(), AltBC: next(), AltDE: next(), AltHL: next(), WZ: next(), R: byte(next()),
	}
	r.Q = r.F * byte(random.IntN(2))
	return r
}

// Every handler of every table starts some runs here.
func TestHandlersAgreeWithTheGoCore(t *testing.T) {
	var manyAddresses []uint32
	for address := uint32(0); address < 0x10000; address += 3 {
		manyAddresses = append(manyAddresses, address)
	}
	for name, prepare := range map[string]func(*CPU){
		"plain":           func(*CPU) {},
		"ROM and mirrors": func(c *CPU) { c.MapSlots([4]Slot{{Page: 1}, {Page: 2, ROM: true}, {Page: 3}, {Page: 1}}) },
		"watches":         func(c *CPU) { c.SetTraps(emulator.Traps{Watches: manyAddresses[:len(manyAddresses)/2]}) },
		"breaks":          func(c *CPU) { c.SetTraps(emulator.Traps{Breaks: manyAddresses[len(manyAddresses)/2:]}) },
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			fast := new(CPU)
			for i := range fast.Mem {
				fast.Mem[i] = byte(random.Uint32())
			}
			prepare(fast)
			oracle := new(*fast)
			for _, h := range handlerList() {
				rounds := 300
				if h.role&runsSeveral != 0 || testing.Short() {
					rounds = 12
				}
				for range rounds {
					compareRuns(t, random, fast, oracle, h)
				}
				if fast.Mem != oracle.Mem {
					t.Fatalf("memory differs after the handler %+v", h)
				}
			}
		})
	}
}

func compareRuns(t *testing.T, random *rand.Rand, fast, oracle *CPU, h handler) {
	code := []byte{byte(h.key), byte(h.key >> 8), byte(random.Uint32()), byte(random.Uint32())}
	switch {
	case h.role&byFirstByte != 0:
		code[1] = byte(random.Uint32())
	case h.role&byFourthByte != 0:
		code[0], code[1], code[3] = 0xDD|byte(random.IntN(2))<<5, 0xCB, byte(h.key)
	}
	before, irq := randomRegisters(random), random.IntN(8) == 0
	for _, c := range []*CPU{fast, oracle} {
		c.Registers, c.Caught, c.IRQ = before, false, irq
		for i, b := range code {
			c.Mem[c.PC+uint16(i)] = b
		}
	}
	budget := shortestBurst + random.Int64N(40)
	states, event := fast.Run(budget)
	wantStates, wantEvent := runInSteps(oracle, budget)
	if states != wantStates || event != wantEvent || fast.Registers != oracle.Registers || fast.Caught != oracle.Caught {
		t.Fatalf("% X for %d T from %+v:\ngot  %d T, event %d, %+v\nwant %d T, event %d, %+v",
			code, budget, before, states, event, fast.Registers, wantStates, wantEvent, oracle.Registers)
	}
}
