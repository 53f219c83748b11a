// Package antforth is a Forth in Z80 assembly, and the cpm machine that boots
// into it. It is an independent implementation of the design of AntForth
// (blowback/antforth); docs/antforth.md is its manual.
//
// The Go code is the program's companion. It edits lines, keeps files, words
// errors and reads the dictionary for the host. docs/internals/antforth.md
// explains how the work is shared.
package antforth

import (
	_ "embed"

	"forthbay/emulator"
	"forthbay/emulator/cpm"
	"forthbay/emulator/internal/companion"
	"forthbay/internal/help"
)

//go:generate go run ./internal/build

// Type is the antforth machine.
var Type = emulator.Type{
	Name:    "antforth",
	Summary: "A Z80 running an AntForth-compatible Forth, with assembler, files and tasks",
	Enter:   '\r',
	Help:    helpText,
	New:     newMachine,
}

const programName = "ANTFORTH.COM"

var (
	//go:embed antforth.com
	program []byte
	//go:embed help.txt
	helpText string

	book = help.Lazy(helpText)
)

func init() { companion.Register("ANTFORTH", hostSide{}) }

// Files returns the Forth as files for a CP/M drive. The caller must not change
// their bytes.
func Files() (map[string][]byte, error) { return map[string][]byte{programName: program}, nil }

func newMachine(options emulator.Options) (emulator.Machine, error) {
	return cpm.New(options, cpm.System{Files: map[string][]byte{programName: program}, Resident: programName})
}

// hostSide implements [companion.Companion].
type hostSide struct{}

func (hostSide) Prompt(h companion.Host) emulator.Prompt    { return forth{h}.prompt() }
func (hostSide) Words(h companion.Host) []string            { return forth{h}.dictionary().visibleNames() }
func (hostSide) Symbols(h companion.Host) []emulator.Symbol { return forth{h}.dictionary().symbols() }
func (hostSide) Frames(h companion.Host) []emulator.Frame   { return forth{h}.frames() }
func (hostSide) Stacks(h companion.Host) []emulator.Stack   { return forth{h}.stacks() }
func (hostSide) AtWord(h companion.Host) bool               { return forth{h}.atWord() }

func (hostSide) Places(h companion.Host) []emulator.Place {
	return forth{h}.places(h.Notes())
}

func (s hostSide) Explain(h companion.Host, r *emulator.Report) {
	r.Words, r.Files = callers(s.Frames(h)), s.Places(h)
	if (forth{h}).ranPastCode() {
		r.Hint = "A CODE word has run past its end. Is its NEXT, missing?"
	}
}

// ranPastCode looks for the restart instruction that END-CODE leaves after a word,
// and that pushes its own end. A byte of padding may follow it.
func (f forth) ranPastCode() bool {
	d, after := f.dictionary(), f.cell(f.CPU().SP)
	word, ok := d.owner(mainSpace, after-1)
	return ok && f.byteIn(mainSpace, after-1) == strayOpcode && after+1-d.end(word) <= 2
}
