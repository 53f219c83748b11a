// Package rforth is the rfo machine with RFOrth as its program. RFOrth is a
// small Forth written in RFO assembly, an independent implementation of the
// language from rfo909/RForth; docs/rforth.md is its manual.
package rforth

import (
	_ "embed" // for the firmware and the help

	"forthbay/emulator"
	"forthbay/emulator/rfo"
	"forthbay/emulator/rfo/asm"
	"forthbay/internal/help"
)

// Type is the rforth machine.
var Type = emulator.Type{
	Name:    "rforth",
	Summary: "RFOrth, a small Forth that compiles to readable RFO code",
	Enter:   rfo.Type.Enter,
	Help:    helpText,
	New:     newMachine,
}

//go:embed help.txt
var helpText string

var book = help.Lazy(helpText)

//go:generate go run ./internal/build

// firmware is kept assembled in the repository, so that a short run starts sooner.
//
//go:embed rforth.bin
var firmware []byte

func newMachine(options emulator.Options) (emulator.Machine, error) {
	return rfo.NewGuided(firmware, Recognize, options)
}

// Listing returns the firmware as text that turns a plain rfo machine into
// this one when it is pasted.
func Listing() (string, error) { return asm.Listing(firmware), nil }
