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

// Type is the rfo machine.
var Type = emulator.Type{
	Name:    "rfo",
	Summary: "the RFO stack machine, with a loader for pasted programs",
	Enter:   '\n',
	New:     func(options emulator.Options) (emulator.Machine, error) { return NewRunning(nil, options) },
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

type machine struct {
	state
	console *tty.Console
	vm      *vm.VM
	// Snapshots share these, so their bytes never change.
	program []byte
	paste   []byte

	// These last for one Run.
	now    time.Duration
	budget int64
	result emulator.Result
}

// NewRunning returns a machine that keeps program and starts it at boot, in
// place of the loader's banner. The caller must not change program afterwards.
// With an empty one, the machine boots into the loader.
func NewRunning(program []byte, options emulator.Options) (emulator.Machine, error) {
	if len(program) > isa.MaxProgram {
		return nil, fmt.Errorf("the program has %d bytes, and at most %d fit", len(program), isa.MaxProgram)
	}
	console := tty.New(options.Binary)
	m := &machine{console: console, vm: vm.New(console), program: program}
	if len(program) > 0 {
		m.start(running)
	}
	return m, nil
}

func (m *machine) Run(line *emulator.Line, now time.Duration, budget int64) emulator.Result {
	m.now, m.budget, m.result = now, max(budget, 1), emulator.Result{}
	cutShort := m.Breaking && m.console.DropBacklog()
	m.console.Attach(line)
	if m.Breaking {
		m.interrupt(cutShort)
	}
	if m.InputEnded {
		m.endInput()
	}
	unread := len(line.In)
	for more := true; more && m.budget > 0 && !m.console.Full(); {
		more = m.advance()
	}
	if m.result.Stop == emulator.Waiting || len(line.In) < unread {
		m.Breaks = 0
	}
	switch {
	case m.console.Full():
		m.result.Stop, m.result.Wake = emulator.Busy, 0
	case m.result.Stop == emulator.Waiting:
		m.vm.Rest()
	}
	m.result.Errors = m.console.Detach()
	return m.result
}

// advance does the next piece of work, and reports whether Run can go on.
func (m *machine) advance() bool {
	switch m.Mode {
	case booting:
		m.console.PrintLine(banner)
		m.prompt(loading)
		return true
	case running:
		return m.runProgram()
	case stepping:
		return m.stepProgram()
	default:
		return m.readLine()
	}
}

func (m *machine) Break() { m.Breaking = true }

// EndInput closes an open paste.
func (m *machine) EndInput() { m.InputEnded = m.inLoader() }

func (m *machine) inLoader() bool { return m.Mode == loading || m.Mode == paused }

func (m *machine) Snapshot() emulator.Snapshot {
	s := emulator.Snapshot{"program": slices.Clip(m.program), "paste": slices.Clip(m.paste)}
	parts.Put(s, "loader", &m.state)
	m.console.Save(s)
	m.vm.Save(s)
	return s
}

func (m *machine) Restore(s emulator.Snapshot) (err error) {
	next := machine{program: s["program"], paste: slices.Clip(s["paste"])}
	if err := parts.Get(s, "loader", &next.state); err != nil {
		return err
	}
	if next.Mode > stepping || len(next.program) > isa.MaxProgram ||
		next.PasteSize > maxPaste+1 || len(next.paste) > int(next.PasteSize) {
		return errors.New("the loader's state is out of range")
	}
	if next.console, err = m.console.Restored(s); err != nil {
		return err
	}
	if next.vm, err = vm.Restore(s, next.console); err != nil {
		return err
	}
	*m = next
	return nil
}
