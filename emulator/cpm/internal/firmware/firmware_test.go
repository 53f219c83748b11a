package firmware

import (
	"bytes"
	"os"
	"testing"

	"forthbay/emulator/z80"
	"forthbay/internal/testenv"
)

func TestTheBuiltFirmwareIsUpToDate(t *testing.T) {
	fresh, err := Assemble(os.DirFS("."))
	testenv.Must(t, err)
	if !bytes.Equal(fresh, built) {
		t.Error("system.bin is out of date: run go generate")
	}
}

func TestPatchesAreNoDamage(t *testing.T) {
	f, err := Built()
	testenv.Must(t, err)
	isDestroyed := func(cpu *z80.CPU) bool { return f.BDOSIsDestroyed(cpu) || f.BIOSIsDestroyed(cpu) }
	for _, c := range []struct {
		name               string
		at                 uint16
		size               int
		patched, destroyed bool
	}{
		{"all that is the program's", ProgramStart, int(f.Entry) - ProgramStart, false, false},
		{"the BDOS's jump and its error vectors", f.Entry + 1, 10, false, false},
		{"the room behind the BIOS's jumps", f.BIOS + 51, 205, false, false},
		{"the jump of CONOUT", f.BIOS + outputEntry + 1, 2, true, false},
		{"the BDOS's entry", f.Entry, 1, false, true},
		{"the middle of the BDOS", f.BDOS + 0x100, 0x80, false, true},
		{"all of the BIOS's jumps", f.BIOS, 51, true, true},
	} {
		cpu := new(z80.CPU)
		f.Install(cpu)
		cpu.Write(c.at, make([]byte, c.size)...)
		if f.ConsoleIsPatched(cpu) != c.patched || isDestroyed(cpu) != c.destroyed {
			t.Errorf("%s: patched %v and destroyed %v", c.name, f.ConsoleIsPatched(cpu), isDestroyed(cpu))
		}
		if f.Repair(cpu); f.ConsoleIsPatched(cpu) || isDestroyed(cpu) {
			t.Errorf("%s: not repaired", c.name)
		}
	}
}
