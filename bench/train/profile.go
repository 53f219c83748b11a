package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"strings"

	"forthbay/bench/internal/programs"
	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/emulator/z80"
)

// Every sampleGap T-states, a copy of the machine's CPU is followed for sampleSteps.
const (
	sampleGap   = 100_003
	sampleSteps = 1000
)

// A profile is what one program executes.
type profile struct {
	opcodes [0x100]int
	total   int
	pairs   map[pair]int
}

func profileOf(p programs.Program, dir string) (*profile, error) {
	machine, line, err := start(p, dir)
	if err != nil {
		return nil, err
	}
	found := &profile{pairs: map[pair]int{}}
	for {
		result := machine.Run(line, 0, sampleGap)
		switch line.Out = nil; {
		case result.Errors > 0 || result.Stop == emulator.Wrecked:
			return nil, errors.New("the program failed")
		case result.Stop != emulator.Busy:
			return found, nil
		}
		cpu, err := cpuOf(machine.Snapshot())
		if err != nil {
			return nil, err
		}
		found.follow(cpu)
	}
}

func start(p programs.Program, dir string) (emulator.Machine, *emulator.Line, error) {
	path, err := p.Build(dir)
	if err != nil {
		return nil, nil, err
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	kind, err := catalog.Find(p.Machine)
	if err != nil {
		return nil, nil, err
	}
	machine, err := kind.New(emulator.Options{})
	if err != nil {
		return nil, nil, err
	}
	if p.Machine != "cpm" {
		return machine, &emulator.Line{In: []byte(strings.ReplaceAll(string(content), "\n", "\r")), Scripted: true}, nil
	}
	return machine, new(emulator.Line), errors.Join(
		machine.(emulator.Drives).WriteFile('A', "TRAIN.COM", content), machine.(emulator.Launcher).Launch("TRAIN"))
}

// cpuOf reads the CPU from the snapshot of a machine that has not changed its pages.
func cpuOf(s emulator.Snapshot) (*z80.CPU, error) {
	const firstPage, pageSize, partSize = 0x20, 0x4000, 0x1000
	cpu := new(z80.CPU)
	for at := 0; at < len(cpu.Mem); at += partSize {
		copy(cpu.Mem[at:], s[fmt.Sprintf("page/%02X/%04X", firstPage+at/pageSize, at%pageSize)])
	}
	_, err := binary.Decode(s["cpu"], binary.LittleEndian, &cpu.Registers)
	return cpu, err
}

func (p *profile) follow(cpu *z80.CPU) {
	for range sampleSteps {
		next := pair{cpu.Mem[cpu.PC], cpu.Mem[cpu.PC+1]}
		if _, event := cpu.Run(1); event != z80.Spent {
			return
		}
		p.opcodes[next.first]++
		p.total++
		p.pairs[next]++
	}
}
