package debug

import (
	"fmt"
	"strings"
	"testing"

	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/z80"
)

func newView() (*z80.CPU, View) {
	cpu := new(z80.CPU)
	return cpu, New(cpu, paging.New(cpu, new(cost.Meter)))
}

func TestSetRegister(t *testing.T) {
	for _, c := range []struct {
		name  string
		value uint32
		want  string
	}{{"hl'", 0x1234, "<nil> 1234"}, {"A", 0x100, "does not fit the 8 bits of A"}, {"H", 1, `no register "H": it has PC SP`}} {
		cpu, v := newView()
		err := v.SetRegister(c.name, c.value)
		if got := fmt.Sprintf("%v %X", err, cpu.AltHL); !strings.Contains(got, c.want) {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}

func TestCallersAreTheWordsThatFollowACall(t *testing.T) {
	cpu, v := newView()
	cpu.Write(0x100, 0xCD, 0, 2, 0xC3, 0, 2, 0xDC, 0, 2) // CALL, JP and CALL C
	cpu.Write(0x8000, 0x09, 1, 0x06, 1, 0x03, 1, 0x03, 1)
	cpu.PC, cpu.SP = 0x200, 0x8000
	if got := fmt.Sprintf("%X %X", v.Callers(0x8006), v.Stack(0x8006).Items); got != "[200 109 103] [103 106 109]" {
		t.Errorf("callers and stack: %s", got)
	}
}
