// Package antforth is a Forth in Z80 assembly, and the cpm machine that boots
// into it. It is an independent implementation of the design of AntForth
// (blowback/antforth); docs/antforth.md is its manual.
package antforth

import (
	"embed"
	"fmt"
	"io/fs"
	"sync"

	"forthbay/emulator"
	"forthbay/emulator/cpm"
	"forthbay/emulator/z80/asm"
)

// Type is the antforth machine.
var Type = emulator.Type{
	Name:    "antforth",
	Summary: "A Z80 running an AntForth-compatible Forth, with assembler, files and tasks",
	Enter:   '\r',
	New:     newMachine,
}

const programName = "ANTFORTH.COM"

//go:embed firmware
var sources embed.FS

var firmware = sync.OnceValues(assemble)

func assemble() (*asm.Program, error) {
	folder, err := fs.Sub(sources, "firmware")
	if err != nil {
		return nil, err
	}
	program, err := asm.Assemble(folder, "main.asm")
	if err != nil {
		return nil, fmt.Errorf("assembling %s: %w", programName, err)
	}
	return program, nil
}

// Files returns the Forth as files for a CP/M drive. The caller must not change
// their bytes.
func Files() (map[string][]byte, error) {
	program, err := firmware()
	if err != nil {
		return nil, err
	}
	return map[string][]byte{programName: program.Code}, nil
}

func newMachine(options emulator.Options) (emulator.Machine, error) {
	files, err := Files()
	if err != nil {
		return nil, err
	}
	return cpm.New(options, cpm.System{Files: files, Resident: programName})
}
