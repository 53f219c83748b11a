package z80

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// fuseCorrections are where Fuse disagrees with the single-step vectors, which
// we follow: PC after HALT, and a block instruction that is about to repeat.
var fuseCorrections = map[string]func(*Registers){
	"76":     func(r *Registers) { r.PC = 1 },
	"edb2_1": func(r *Registers) { r.F, r.WZ = 0x00, 1 },
	"edb3_1": func(r *Registers) { r.F, r.WZ = 0x03, 1 },
	"edb9_2": func(r *Registers) { r.F = 0xAF },
	"edba_1": func(r *Registers) { r.WZ = 1 },
	"edbb_1": func(r *Registers) { r.F, r.WZ = 0x03, 1 },
}

// A fuseState is one entry of either of Fuse's files.
type fuseState struct {
	name      string
	registers Registers
	states    int64
	traffic   []string
	memory    map[uint16]byte
}

func readFuse(t *testing.T, name string) []fuseState {
	text, err := io.ReadAll(openData(t, name))
	if err != nil {
		t.Fatal(err)
	}
	var list []fuseState
	for entry := range strings.SplitSeq(strings.TrimSpace(string(text)), "\n\n") {
		lines := strings.Split(strings.Trim(entry, "\n"), "\n")
		s := fuseState{name: lines[0], memory: map[uint16]byte{}}
		for lines = lines[1:]; lines[0][0] == ' '; lines = lines[1:] {
			if event := strings.Fields(lines[0]); event[1] == "PR" || event[1] == "PW" {
				s.traffic = append(s.traffic, strings.ToLower(event[1][1:])+" "+event[2]+" "+event[3])
			}
		}
		var af uint16
		r := &s.registers
		if _, err := fmt.Sscanf(lines[0]+" "+lines[1], strings.Repeat("%x ", 15)+"%t %t %d %t %d",
			&af, &r.BC, &r.DE, &r.HL, &r.AltAF, &r.AltBC, &r.AltDE, &r.AltHL, &r.IX, &r.IY, &r.SP, &r.PC, &r.WZ,
			&r.I, &r.R, &r.IFF1, &r.IFF2, &r.IM, &r.Halted, &s.states); err != nil {
			t.Fatalf("%s: %v", s.name, err)
		}
		r.A, r.F = byte(af>>8), byte(af)
		for _, line := range lines[2:] {
			fields := strings.Fields(strings.TrimSuffix(line, "-1"))
			for i := 1; i < len(fields); i++ {
				address, _ := strconv.ParseUint(fields[0], 16, 16)
				value, _ := strconv.ParseUint(fields[i], 16, 8)
				s.memory[uint16(address)+uint16(i-1)] = byte(value)
			}
		}
		list = append(list, s)
	}
	return list
}

func TestFuse(t *testing.T) {
	inputs, results := readFuse(t, "fuse-tests.in.gz"), readFuse(t, "fuse-tests.expected.gz")
	if len(inputs) != 1356 || len(results) != 1356 {
		t.Fatalf("read %d tests and %d results, want 1356", len(inputs), len(results))
	}
	blank := [0x10000]byte(bytes.Repeat([]byte{0xDE, 0xAD, 0xBE, 0xEF}, 0x4000))
	for i, input := range inputs {
		ports := &loggedPorts{read: func(port uint16) byte { return byte(port >> 8) }}
		c := &CPU{Registers: input.registers, Ports: ports, Mem: blank}
		for address, value := range input.memory {
			c.Mem[address] = value
		}
		want, wantMemory := results[i], c.Mem
		for address, value := range want.memory {
			wantMemory[address] = value
		}
		if correct := fuseCorrections[input.name]; correct != nil {
			correct(&want.registers)
		}

		var states int64
		for states < input.states && !c.Halted {
			spent, _ := c.Run(input.states - states)
			states += spent
		}

		c.Q, c.Shielded, c.ReadIFF2 = 0, false, false // Fuse has none of these
		if c.Registers != want.registers || states != want.states || !slices.Equal(ports.traffic, want.traffic) {
			t.Errorf("%s:\ngot  %d T %+v %v\nwant %d T %+v %v", input.name,
				states, c.Registers, ports.traffic, want.states, want.registers, want.traffic)
		}
		if c.Mem != wantMemory {
			t.Errorf("%s: memory differs", input.name)
		}
	}
}
