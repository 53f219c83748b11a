package firmware

import (
	"strings"

	"forthbay/emulator"
)

const biosEntries = "BOOT WBOOT CONST CONIN CONOUT LIST PUNCH READER HOME SELDSK SETTRK SETSEC SETDMA READ WRITE LISTST SECTRAN"

// Symbols names the places that every CP/M program knows.
func (f *Firmware) Symbols() []emulator.Symbol {
	symbols := []emulator.Symbol{
		{Name: "IOBYTE", Address: IOByte, Size: 1},
		{Name: "BDOS", Address: bdosJump, Size: 3},
		{Name: "FCB", Address: FirstFCB, Size: 36},
		{Name: "TAIL", Address: ProgramStart - 128, Size: 128},
		{Name: "TPA", Address: ProgramStart, Size: 1},
	}
	for i, name := range strings.Fields(biosEntries) {
		symbols = append(symbols, emulator.Symbol{Name: name, Address: uint32(f.BIOS + 3*uint16(i)), Size: 3})
	}
	return symbols
}

// PartAt returns "BDOS" or "BIOS" for an address in them. The rest of memory may
// hold any program.
func (f *Firmware) PartAt(address uint16) string {
	switch {
	case address >= f.BIOS:
		return "BIOS"
	case address >= f.BDOS:
		return "BDOS"
	}
	return ""
}
