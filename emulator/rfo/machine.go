// Package rfo is a stack machine whose code is printable text, with a loader
// that takes programs pasted into its console. It is an independent
// implementation of the RFO design from rfo909/RForth; docs/rfo.md is its manual.
package rfo

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/rfo/internal/isa"
	"forthbay/emulator/rfo/internal/tty"
	"forthbay/emulator/rfo/internal/vm"
)

// Type is the rfo machine, knowing no program from the inside.
var Type = NewType(nil)

// NewType returns the rfo machine, with guides to the programs that recognize knows.
func NewType(recognize Recognizer) emulator.Type {
	return emulator.Type{
		Name:       "rfo",
		Summary:    "the RFO stack machine, with a loader for pasted programs",
		Enter:      '\n',
		NoFirmware: true,
		Help:       helpText,
		New:        func(options emulator.Options) (emulator.Machine, error) { return NewGuided(nil, recognize, options) },
	}
}

// A mode says who has the console. The values are stored.
type mode uint8

const (
	booting  mode = iota
	loading       // the loader, with no run to go on with
	paused        // the loader, after !step
	running       // the program
	stepping      // the program, for !step
)

// state is a part of the snapshot.
type state struct {
	Mode       mode
	Steps      uint16 // left of a !step command
	PasteSize  uint32 // of the open paste, at most maxPaste+1; 0 if there is none
	InputEnded bool
	Breaking   bool
	Breaks     uint8 // how many the program has trapped since it last read input
	GraceEnds  int64 // the count of instructions that a break lets the program reach
}

// pasteState is a part of the snapshot, which the first release did not have.
type pasteState struct {
	// Lines counts the lines of the open paste. Afterwards it is the count of the
	// one that started the program, with its dot, until more input is taken.
	Lines    uint32
	Reminder reminder
	RemindAt time.Duration
}

type machine struct {
	state
	pasting pasteState
	console *tty.Console
	vm      *vm.VM
	// Snapshots share these, so their bytes never change.
	program []byte
	source  []byte // the paste that gave the program, if any
	paste   []byte

	recognize   Recognizer
	knownGuide  Guide // nil until it is needed
	traps       emulator.Traps
	refusedTags []string // of the paste just refused, for the host to find a near miss in

	// These last for one Run.
	line   *emulator.Line
	budget int64
	result emulator.Result
}

// NewRunning returns a machine that keeps program and starts it at boot, in
// place of the loader's banner. The caller must not change program afterwards.
// With an empty one, the machine boots into the loader.
func NewRunning(program []byte, options emulator.Options) (emulator.Machine, error) {
	return NewGuided(program, nil, options)
}

// NewGuided is [NewRunning] for a machine that asks recognize about each program
// that it comes to keep, since a restore or a paste may replace the first.
func NewGuided(program []byte, recognize Recognizer, options emulator.Options) (emulator.Machine, error) {
	if len(program) > isa.MaxProgram {
		return nil, fmt.Errorf("the program has %d bytes, and at most %d fit", len(program), isa.MaxProgram)
	}
	console := tty.New(options)
	m := &machine{console: console, vm: vm.New(console), program: program, recognize: recognize}
	if len(program) > 0 {
		m.start(running)
	}
	return m, nil
}

func (m *machine) Run(line *emulator.Line, now time.Duration, budget int64) emulator.Result {
	m.line, m.budget, m.result = line, max(budget, 1), emulator.Result{}
	m.console.Attach(line, now, m)
	m.vm.ClockReadAt = m.vm.Executed
	for more := true; more && m.result.Cycles < m.budget; {
		more = m.advance() && m.result.Errors+m.result.Faults == 0 && !m.result.Caught
	}
	if m.result.Stop == emulator.Waiting {
		m.vm.Rest()
	}
	m.line, m.result.SawTime = nil, m.console.Detach()
	return m.result
}

// advance does the next piece of work, and reports whether Run can go on.
// Whatever changes the state spends a cycle, and never looks at the budget.
func (m *machine) advance() bool {
	if m.Breaking {
		m.interrupt()
		return m.spend(1)
	}
	if m.console.Full() {
		return false
	}
	if sent := m.console.Drain(); sent > 0 {
		return m.spend(int64(sent))
	}
	switch {
	case m.InputEnded:
		m.endInput()
	case m.Mode == booting:
		m.greet()
	case m.Mode == running:
		return m.runProgram()
	case m.Mode == stepping:
		return m.stepProgram()
	default:
		return m.readKey()
	}
	return m.spend(1)
}

// spend counts cycles, and reports whether there were any.
func (m *machine) spend(cycles int64) bool {
	m.result.Cycles += cycles
	return cycles > 0
}

func (m *machine) Break() { m.Breaking = true }

// EndInput closes an open paste.
func (m *machine) EndInput() {
	m.InputEnded = m.inLoader() && (m.PasteSize > 0 || m.console.Typed() > 0)
}

func (m *machine) inLoader() bool { return m.Mode == loading || m.Mode == paused }

func (m *machine) runsProgram() bool { return m.Mode == running || m.Mode == stepping }

func (m *machine) Snapshot() emulator.Snapshot {
	s := emulator.Snapshot{"program": slices.Clip(m.program), "paste": slices.Clip(m.paste)}
	parts.Put(s, "loader", &m.state)
	if m.pasting != (pasteState{}) {
		parts.Put(s, "pasting", &m.pasting)
	}
	if len(m.source) > 0 {
		s["source"] = slices.Clip(m.source)
	}
	m.console.Save(s)
	m.vm.Save(s)
	return s
}

func (m *machine) Restore(s emulator.Snapshot) (err error) {
	next := machine{program: s["program"], source: s["source"], paste: slices.Clip(s["paste"]), recognize: m.recognize}
	if err := parts.Get(s, "loader", &next.state); err != nil {
		return err
	}
	if _, ok := s["pasting"]; ok {
		if err := parts.Get(s, "pasting", &next.pasting); err != nil {
			return err
		}
	}
	if next.Mode > stepping || len(next.program) > isa.MaxProgram || len(next.source) > maxPaste ||
		next.PasteSize > maxPaste+1 || len(next.paste) > int(next.PasteSize) {
		return errors.New("the loader's state is out of range")
	}
	if next.console, err = m.console.Restored(s); err != nil {
		return err
	}
	if next.vm, err = vm.Restore(s, next.console); err != nil {
		return err
	}
	next.traps = m.traps
	*m = next
	m.SetTraps(m.traps)
	return nil
}
