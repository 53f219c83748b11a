package z80

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"forthbay/internal/testenv"
)

func openData(t *testing.T, name string) io.Reader {
	t.Helper()
	file, err := os.Open(testenv.Shared(t, "data/z80/"+name))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	data, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// loggedPorts records traffic as "r PORT BYTE" and "w PORT BYTE".
type loggedPorts struct {
	read    func(port uint16) byte
	traffic []string
}

func (p *loggedPorts) In(port uint16) byte {
	p.traffic = append(p.traffic, fmt.Sprintf("r %04x %02x", port, p.read(port)))
	return p.read(port)
}

func (p *loggedPorts) Out(port uint16, value byte) {
	p.traffic = append(p.traffic, fmt.Sprintf("w %04x %02x", port, value))
}

// vectorState is a state in the format of SingleStepTests.
type vectorState struct {
	PC, SP, IX, IY, WZ                  uint16
	A, F, B, C, D, E, H, L, I, R, IM, Q byte
	IFF1, IFF2, EI, P                   byte
	AF                                  uint16 `json:"af_"`
	BC                                  uint16 `json:"bc_"`
	DE                                  uint16 `json:"de_"`
	HL                                  uint16 `json:"hl_"`
	RAM                                 [][2]uint16
}

func (s vectorState) registers() Registers {
	pair := func(high, low byte) uint16 { return uint16(high)<<8 | uint16(low) }
	return Registers{
		A: s.A, F: s.F, BC: pair(s.B, s.C), DE: pair(s.D, s.E), HL: pair(s.H, s.L),
		AltAF: s.AF, AltBC: s.BC, AltDE: s.DE, AltHL: s.HL, IX: s.IX, IY: s.IY, SP: s.SP, PC: s.PC,
		WZ: s.WZ, I: s.I, R: s.R, IM: s.IM, IFF1: s.IFF1 != 0, IFF2: s.IFF2 != 0,
		Q: s.Q, Shielded: s.EI != 0, ReadIFF2: s.P != 0,
	}
}

type vector struct {
	Name    string
	Initial vectorState
	Final   json.RawMessage
	T       int64
	Ports   [][3]json.RawMessage
}

func TestSingleStepVectors(t *testing.T) {
	checkVectors(t, func(c *CPU, _ int64) int64 {
		states, _ := c.Run(1)
		return states
	})
}

// A stepper runs one instruction, which should take wanted T-states, and returns
// those that it took.
type stepper func(c *CPU, wanted int64) int64

func checkVectors(t *testing.T, step stepper) {
	decoder := json.NewDecoder(openData(t, "steps.jsonl.gz"))
	c, count := new(CPU), 0
	for ; decoder.More() && !t.Failed(); count++ {
		if testing.Short() && count == 3000 {
			return
		}
		var v vector
		if err := decoder.Decode(&v); err != nil {
			t.Fatal(err)
		}
		v.check(t, c, step)
	}
	if count != 34785 {
		t.Errorf("ran %d vectors, want 34785", count)
	}
}

// check takes a CPU whose memory is all zeros, and leaves it so.
func (v vector) check(t *testing.T, c *CPU, step stepper) {
	final := v.Initial
	final.RAM = nil
	if err := json.Unmarshal(v.Final, &final); err != nil {
		t.Fatal(err)
	}
	var wantTraffic []string
	var port, value int
	for _, p := range v.Ports {
		if _, err := fmt.Sscan(string(p[0])+" "+string(p[1]), &port, &value); err != nil {
			t.Fatal(err)
		}
		wantTraffic = append(wantTraffic, fmt.Sprintf("%c %04x %02x", p[2][1], port, value))
	}
	ports := &loggedPorts{read: func(uint16) byte { return byte(value) }}
	c.Registers, c.Ports = v.Initial.registers(), ports
	for _, cell := range v.Initial.RAM {
		c.Mem[cell[0]] = byte(cell[1])
	}
	targets := c.StoreTargets()

	states := step(c, v.T)

	want := final.registers()
	want.Halted = v.Name[:2] == "76" || v.Name[1:5] == "D 76" && v.Name[0] != 'E'
	if c.Registers != want || states != v.T || !slices.Equal(ports.traffic, wantTraffic) {
		t.Errorf("%s:\ngot  %d T %+v %v\nwant %d T %+v %v", v.Name, states, c.Registers, ports.traffic, v.T, want, wantTraffic)
	}
	for _, cell := range final.RAM {
		if got := c.Mem[cell[0]]; got != byte(cell[1]) {
			t.Errorf("%s: %04X holds %02X, want %02X", v.Name, cell[0], got, cell[1])
		}
		if cell[1] != 0 && !slices.Contains(v.Initial.RAM, cell) && !slices.Contains(targets[:], cell[0]) {
			t.Errorf("%s: StoreTargets lacks %04X", v.Name, cell[0])
		}
		c.Mem[cell[0]] = 0
	}
	if c.Mem != [0x10000]byte{} {
		t.Errorf("%s wrote where it should not", v.Name)
	}
}
