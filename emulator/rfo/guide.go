package rfo

import (
	"iter"

	"forthbay/emulator"
)

// A Guide knows one program from the inside, and so can describe it to the
// host. It changes nothing, and must expect any damage to the program's memory.
type Guide interface {
	// Prompt and Words are asked only while the program runs.
	emulator.Prompter
	emulator.Dictionary
	// Reading is what Prompt would say of that. It is asked for each key, so it must be quick.
	Reading() bool
	// Help returns what the help instruction prints.
	Help(topic string) string
	// ExplainFault adds what it knows to a report of the machine's, and
	// ExplainError to one of a line that the program has printed.
	ExplainFault(r *emulator.Report)
	ExplainError(r *emulator.Report)

	// Symbols, Frames and NextWord are those of [emulator.Debuggable].
	Symbols() []emulator.Symbol
	Frames() []emulator.Frame
	NextWord() string
	// AtWord reports whether [emulator.Traps.Words] stops here.
	AtWord() bool
}

// A Recognizer returns the guide to the program in a view, or nil if it has
// none. The guide may keep the view.
type Recognizer func(View) Guide

// A View shows a machine to a [Guide]. Nothing that it returns may be changed.
type View struct{ m *machine }

// Program returns the kept program, as it was loaded.
func (v View) Program() []byte { return v.m.program }

// Memory returns all of memory.
func (v View) Memory() *[1 << 16]byte { return v.m.vm.Memory() }

// PC returns the address of the next instruction, or of the one that has faulted.
func (v View) PC() uint16 { return v.m.vm.PC }

// Here returns the first address that is not allotted.
func (v View) Here() uint16 { return v.m.vm.Here }

// Callers yields, for each call that has not returned, the address that it
// returns to and the address of the caller's frame. The innermost comes first.
func (v View) Callers() iter.Seq2[uint16, uint16] { return v.m.vm.Callers }

// LastLine returns the whole line that was last read, or nothing after a restore.
func (v View) LastLine() []byte { return v.m.console.LastLine() }

// guide returns the guide to the kept program.
func (m *machine) guide() Guide {
	if m.knownGuide == nil && m.recognize != nil {
		m.knownGuide = m.recognize(View{m})
	}
	if m.knownGuide == nil {
		m.knownGuide = newPasteGuide(View{m}, m.source)
	}
	return m.knownGuide
}
