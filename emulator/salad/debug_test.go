package salad

import (
	"slices"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

var counting = machinetest.Debuggee{
	Define: "c: count pad lit2 ; c: bump [ count dup lw 1+ stw drop ] ;\n" +
		"c: many #[ 0 # [ ` bump 1- dup /0? ] 0 #loop [ drop ] ]# ;\n",
	Run:   "500 many count lw .\n",
	Outer: "many", Inner: "bump", Variable: "count",
}

func TestDebuggable(t *testing.T) { machinetest.CheckDebuggable(t, Type, counting) }

// The fast path must be caught at the very cycles that single steps show.
func TestTrapsMissNothing(t *testing.T) {
	catches := func(traps emulator.Traps, wanted func(*machine) bool) (cycles []int64) {
		d := boot(t)
		d.Paste(counting.Define)
		m := d.Machine.(*machine)
		m.SetTraps(traps)
		d.Queue(counting.Run)
		for d.Slice(1 << 20); d.Last.Stop == emulator.Busy; d.Slice(1 << 20) {
			if d.Last.Caught && wanted(m) {
				cycles = append(cycles, d.Cycles)
			}
		}
		return cycles
	}
	always, steps := func(*machine) bool { return true }, emulator.Traps{Instructions: true}
	d := boot(t)
	d.Paste(counting.Define)
	for _, word := range d.Machine.(*machine).Symbols()[:2] {
		for at := word.Address; at < word.Address+word.Size; at++ {
			got := catches(emulator.Traps{Breaks: []uint32{at}}, always)
			if want := catches(steps, func(m *machine) bool { return uint32(m.cpu.PC) == at }); len(got) == 0 || !slices.Equal(got, want) {
				t.Errorf("a break at %d in %s is caught %d times, want %d at the same cycles", at, word.Name, len(got), len(want))
			}
		}
	}
	const count = 5120
	var last byte
	want := catches(steps, func(m *machine) (changed bool) {
		changed, last = m.Peek(count) != last, m.Peek(count)
		return changed
	})
	if got := catches(emulator.Traps{Watches: []uint32{count}}, always); len(got) != 500 || !slices.Equal(got, want) {
		t.Errorf("a watch is caught %d times, want %d at the same cycles", len(got), len(want))
	}
}

func TestDisassembly(t *testing.T) {
	d := boot(t)
	d.Paste("c: w [ 5 swap ` neg ] 2 f> [ 255 ] ;\n")
	m := d.Machine.(*machine)
	word := m.Symbols()[0]
	var got []string
	for _, offset := range []uint32{0, 1, 4, 5, 6, 7} {
		text, _ := m.Disassemble(word.Address + offset)
		got = append(got, text)
	}
	if want := []string{"LIT 5", "SWAP", "CALL neg", "RPICK 2", "reserved 255", "RET"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
