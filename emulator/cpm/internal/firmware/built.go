package firmware

import (
	_ "embed" // for the firmware
	"encoding/binary"
	"io/fs"

	"forthbay/emulator/z80/asm"
)

//go:generate go run ./build

// built is kept in the repository, since assembling it takes longer than all the
// rest of a short run. It holds a header, and then the image.
//
//go:embed system.bin
var built []byte

type header struct {
	Layout
	Flags
}

// Built returns today's firmware.
func Built() (Firmware, error) {
	var h header
	size, err := binary.Decode(built, binary.LittleEndian, &h)
	return Firmware{h.Layout, h.Flags, built[size:]}, err
}

// Assemble turns the sources into the contents of system.bin.
func Assemble(sources fs.FS) ([]byte, error) {
	program, err := asm.Assemble(sources, "system.asm")
	if err != nil {
		return nil, err
	}
	at := program.Symbols
	data, err := binary.Append(nil, binary.LittleEndian, header{Layout{
		CCP: at["CCP"], BDOS: at["BDOS"], BIOS: at["BIOS"],
		Entry: at["bdos.entry"], Launch: at["launch"], Stack: at["boot.stack"], Stray: at["stray"], Tick: at["tick"],
		Input: at["bios.in"], Output: at["bios.out"],
		Header: at["disk.header"], Parameters: at["disk.parameters"], Allocation: at["disk.allocation"],
	}, Flags{AtPrompt: at["at.prompt"], Chatter: at["chatter"]}})
	return append(data, program.Code...), err
}
