package z80

import (
	"maps"
	"testing"
)

func TestSlots(t *testing.T) {
	romAt4000 := [4]Slot{{Page: 0}, {Page: 1, ROM: true}, {Page: 2}, {Page: 3}}
	for _, c := range []struct {
		name, source string
		slots        [4]Slot
		want         map[int]byte // all that is not zero, from 2000 on
	}{
		{"ROM keeps its bytes", "ld (4000h),hl\nld (7FF0h),hl", romAt4000, map[int]byte{}},
		{"a word that ends in ROM", "ld (3FFFh),hl", romAt4000, map[int]byte{0x3FFF: 0x34}},
		{"a word that starts in ROM", "ld (7FFFh),hl", romAt4000, map[int]byte{0x8000: 0x12}},
		{"LDIR out of RAM into ROM", "ld (3FFDh),hl\nld hl,3FFDh\nld de,3FFFh\nld bc,9\nldir", romAt4000,
			map[int]byte{0x3FFD: 0x34, 0x3FFE: 0x12, 0x3FFF: 0x34}},
		{"a page in three slots", "ld ix,8005h\ninc (ix+1)\ninc (ix+1)", [4]Slot{{Page: 0}, {Page: 7}, {Page: 7}, {Page: 7}},
			map[int]byte{0x4006: 2, 0x8006: 2, 0xC006: 2}},
		{"two pages in two slots each", "push hl\nld (0A000h),hl", [4]Slot{{Page: 0}, {Page: 1}, {Page: 0}, {Page: 1}},
			map[int]byte{0x7FFE: 0x34, 0x7FFF: 0x12, 0xFFFE: 0x34, 0xFFFF: 0x12, 0x2000: 0x34, 0x2001: 0x12, 0xA000: 0x34, 0xA001: 0x12}},
	} {
		t.Run(c.name, func(t *testing.T) {
			cpu := load(t, "ld hl,1234h\n"+c.source+"\nhalt")
			cpu.MapSlots(c.slots)
			cpu.Run(10_000)
			got := map[int]byte{}
			for address := 0x2000; address < len(cpu.Mem); address++ {
				if cpu.Mem[address] != 0 {
					got[address] = cpu.Mem[address]
				}
			}
			if !maps.Equal(got, c.want) {
				t.Errorf("memory holds %X, want %X", got, c.want)
			}
		})
	}
}

func TestWriteWrapsRound(t *testing.T) {
	cpu := new(CPU)
	if cpu.Write(0xFFFF, 1, 2); cpu.word(0xFFFF) != 0x0201 {
		t.Errorf("wrote %04X, want 0201", cpu.word(0xFFFF))
	}
}
