// Package rforth is the rfo machine with RFOrth as its program. RFOrth is a
// small Forth written in RFO assembly, an independent implementation of the
// language from rfo909/RForth; docs/rforth.md is its manual.
package rforth

import (
	"embed"
	"fmt"
	"sync"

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

//go:embed firmware/*.rfo
var sources embed.FS

// topics are the source files, in the order of their code in memory.
var topics = []string{
	"boot", "reader", "interpreter", "numbers", "strings", "dictionary",
	"emit", "compiler", "control", "locals", "tools", "inlines", "words", "variables",
}

var firmware = sync.OnceValues(func() ([]byte, error) {
	var source []byte
	for _, topic := range topics {
		text, err := sources.ReadFile("firmware/" + topic + ".rfo")
		if err != nil {
			return nil, err
		}
		source = append(source, text...)
	}
	code, err := asm.Assemble(source)
	if err != nil {
		return nil, fmt.Errorf("assembling RFOrth: %w", err)
	}
	return code, nil
})

func newMachine(options emulator.Options) (emulator.Machine, error) {
	code, err := firmware()
	if err != nil {
		return nil, err
	}
	return rfo.NewGuided(code, Recognize, options)
}

// Listing returns the firmware as text that turns a plain rfo machine into
// this one when it is pasted.
func Listing() (string, error) {
	code, err := firmware()
	if err != nil {
		return "", err
	}
	return asm.Listing(code), nil
}
