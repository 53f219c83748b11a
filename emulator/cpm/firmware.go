package cpm

import (
	"embed"
	"fmt"
	"io/fs"
	"sync"

	"forthbay/emulator/z80/asm"
)

//go:embed firmware/*.asm
var sources embed.FS

// firmware is the system as it is loaded. Each machine keeps the one that it
// was made with, so the host knows its addresses only through the layout.
type firmware struct {
	layout
	image []byte // from CCP to the end of memory
}

// The order of a layout's fields is a stored format.
type layout struct {
	CCP, BDOS, BIOS uint16 // where each part begins
	Entry           uint16 // the target of the jump at 0005
	Launch          uint16 // starts the program at 0100
	Stack           uint16 // for a break handler
	Stray           uint16 // reports a program that has lost its way
	Tick            uint16 // the timer interrupt
	Input, Output   uint16 // the BIOS's console routines
	// The disk header, parameter block and allocation vector.
	Header, Parameters, Allocation uint16
}

var builtFirmware = sync.OnceValues(func() (firmware, error) { return buildFirmware(sources) })

func buildFirmware(files fs.FS) (firmware, error) {
	program, err := asm.Assemble(files, "firmware/system.asm")
	if err != nil {
		return firmware{}, fmt.Errorf("CP/M firmware: %w", err)
	}
	at := program.Symbols
	return firmware{image: program.Code, layout: layout{
		CCP: at["CCP"], BDOS: at["BDOS"], BIOS: at["BIOS"],
		Entry: at["bdos.entry"], Launch: at["launch"], Stack: at["boot.stack"], Stray: at["stray"], Tick: at["tick"],
		Input: at["bios.in"], Output: at["bios.out"],
		Header: at["disk.header"], Parameters: at["disk.parameters"], Allocation: at["disk.allocation"],
	}}, nil
}

func (f firmware) valid() bool {
	return int(f.CCP)+len(f.image) == 0x10000 && f.CCP <= f.BDOS && f.BDOS <= f.BIOS && f.BIOS <= min(f.Input, f.Output)
}

// upTo returns the image from the CCP up to an address.
func (f firmware) upTo(end uint16) []byte { return f.image[:end-f.CCP] }
