package idle

import (
	"encoding/binary"
	"testing"
	"time"

	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/z80"
)

func TestVerdicts(t *testing.T) {
	count := func(cpu *z80.CPU, n int) { binary.LittleEndian.PutUint32(cpu.Mem[0x4000:], uint32(n)) }
	for _, c := range []struct {
		name          string
		work          func(cpu *z80.CPU, round int)
		urgent, clock bool
		want          Activity
		rounds        int // at most
	}{
		{"nothing changes", func(*z80.CPU, int) {}, false, false, WaitsForKey, 500},
		{"and a script waits", func(*z80.CPU, int) {}, true, false, WaitsForKey, 3},
		{"and a clock is read", func(*z80.CPU, int) {}, false, true, WatchesClock, 3},
		{"a count repeats", func(cpu *z80.CPU, n int) { count(cpu, n%1000) }, false, false, WaitsForKey, 5000},
		{"a count goes on", count, true, false, Dozes, urgentDozePolls + 1},
		{"memory fills", func(cpu *z80.CPU, n int) { cpu.Mem[n%60_000] += byte(n/60_000 + 1) }, true, false, Works, urgentDozePolls + 100},
	} {
		cpu, meter := new(z80.CPU), new(cost.Meter)
		w := New(cpu, paging.New(cpu, meter), meter)
		var got Verdict
		for round := 1; round <= c.rounds && got.Activity == Works; round++ {
			c.work(cpu, round)
			if cycles := int64(1000 + 100*round); c.clock {
				got = w.ReadClock(cycles, time.Second)
			} else {
				got = w.NoKey(cycles, c.urgent)
			}
		}
		if got.Activity != c.want {
			t.Errorf("%s: %+v, want activity %d", c.name, got, c.want)
		}
	}
}

func TestADozerGetsShortTurns(t *testing.T) {
	cpu, meter := new(z80.CPU), new(cost.Meter)
	w, naps := New(cpu, paging.New(cpu, meter), meter), 0
	for round := range int64(3*napPolls + 1000) {
		if cpu.IX++; round == 999 {
			w.Tight = dozePolls // saves the test a second
		}
		if w.NoKey(100*round, false).Activity == Dozes {
			naps++
		}
	}
	if naps != 4 {
		t.Errorf("%d naps, want 4", naps)
	}
}
