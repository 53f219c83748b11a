package paging

import (
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/internal/companion"
	"forthbay/emulator/z80"
	"forthbay/internal/testenv"
)

func TestAPageHasOneAddressWhereverItIs(t *testing.T) {
	cpu := new(z80.CPU)
	m, address := New(cpu, new(cost.Meter)), companion.InPage(0x35, 0x1234)
	testenv.Must(t, m.Poke(address, 1))
	before := emulator.Snapshot{}
	m.Save(before)
	testenv.Must(t, m.Poke(address, 2))
	m.SetPage(1, 0x35)
	cpu.Mem[0x5234]++
	shown := m.Peek(address)
	m.SetPage(1, 0)
	if stored := before["page/35/1000"][0x234]; stored != 1 || shown != 3 || m.Peek(address) != 3 {
		t.Errorf("%d in the snapshot, %d in a slot and %d out of sight, want 1, 3 and 3", stored, shown, m.Peek(address))
	}
	if m.Poke(0x5234, 0) == nil || m.Poke(Size, 0) == nil {
		t.Error("Poke took an address in ROM, or beyond memory")
	}
}
