// Package salad is the saladcore computer: a stack CPU, a serial port, a
// keypad, a timer and a 128x128 screen, with our saladforth in its ROM.
//
// It is an independent implementation of VsGab's design (VsGab/saladcore).
package salad

import (
	"fmt"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/lineedit"
	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
)

// Type is the salad machine. Its machines are also [emulator.Screen]s.
var Type = emulator.Type{
	Name:     "salad",
	Summary:  "saladforth on the saladcore stack CPU, with a 128x128 screen",
	Enter:    '\n',
	BootsROM: true,
	Help:     helpText,
	New:      newMachine,
}

const (
	minROMSize = 2 // the reset address
	// stride is how many instructions run between two looks at the output.
	stride = 16 << 10
)

// An activity is what the CPU is running. The hardware interrupts come first,
// in the order of their vectors. The values are a stored format.
type activity uint8

const (
	serial activity = iota
	keypad
	timer
	booting
	idle

	interruptCount = timer + 1
)

// board is the state of the devices. The layout is a stored format.
type board struct {
	Activity    activity
	BootVectors [interruptCount]uint16 // as the ROM left them
	Breaking    bool                   // a break waits for the next Run
	NextTick    time.Duration          // 0 while the timer has no handler
	Key         byte                   // the last one pressed, until it is read
	Random      uint64
	MidLine     bool  // the last byte sent was not LF
	SerialDue   bool  // since the last serial interrupt a byte was taken, or a new one held
	DeafTicks   uint8 // ticks since a byte was last taken, up to patientTicks
}

type machine struct {
	board
	cpu       *core.CPU
	held      []byte        // received bytes that the guest has not taken
	escape    []byte        // the start of what may be a key's sequence
	escapeDue time.Duration // when that becomes text; 0 if there is none
	report    []byte        // the text of the error that the guest is about to raise
	excess    []byte        // the end of a line that is too long for the ROM
	editor    lineedit.Editor
	picture   [screenBytes]byte

	binary, quiet bool
	traps         core.Traps
	saved         emulator.Snapshot // the latest, whose unchanged parts the next one shares

	// During a Run:
	line   *emulator.Line
	now    time.Duration
	result emulator.Result
}

func newMachine(options emulator.Options) (emulator.Machine, error) {
	image := options.ROM
	if image == nil {
		image = rom.Image
	}
	if len(image) < minROMSize || len(image) > core.MemorySize {
		return nil, fmt.Errorf("a saladcore ROM has %d to %d bytes, and this one has %d",
			minROMSize, core.MemorySize, len(image))
	}
	m := &machine{board: board{Activity: booting, Random: options.Seed}, binary: options.Binary, quiet: options.Quiet}
	m.cpu = core.New(image, m)
	return m, nil
}

func (m *machine) Run(line *emulator.Line, now time.Duration, budget int64) emulator.Result {
	m.line, m.now, m.result = line, now, emulator.Result{}
	// A fault ends the run, so that the host can drop the input that follows it.
	for m.result.Cycles < budget && !line.Full() && !m.result.Caught && m.result.Errors+m.result.Faults == 0 {
		switch {
		case m.Breaking && m.Activity != booting: // the watchdog ends a boot soon enough
			m.takeBreak()
			m.result.Cycles++
		case m.Activity != idle:
			m.execute(int(min(budget-m.result.Cycles, stride)))
		case m.serveDevices():
			m.result.Cycles++
		default:
			return m.rest()
		}
		m.result.Caught, m.result.Hit = m.cpu.Caught()
	}
	if m.Activity == timer && len(line.In)+len(m.held) == 0 && !m.Breaking {
		m.result.Stop = emulator.Background
	}
	return m.result
}

func (m *machine) execute(budget int) {
	done, fault := m.cpu.Run(budget)
	m.result.Cycles += int64(done)
	if fault != nil {
		if fault.Cause != core.Watchdog {
			m.result.Cycles++ // for the instruction that did not complete
		}
		m.takeFault(fault)
	}
	if m.cpu.Halted {
		m.finish()
	}
}

// rest ends a Run that has nothing left to do.
func (m *machine) rest() emulator.Result {
	m.cpu.Rest()
	m.result.Stop, m.result.Wake = emulator.Waiting, m.NextTick
	if m.escapeDue > m.now && (m.NextTick == 0 || m.escapeDue < m.NextTick) {
		m.result.Wake = m.escapeDue
	}
	if m.timerMayRead() {
		m.result.Stop = emulator.Sleeping
	}
	return m.result
}

// clock returns the time for something that depends on it.
func (m *machine) clock() time.Duration {
	m.result.SawTime = true
	return m.now
}
