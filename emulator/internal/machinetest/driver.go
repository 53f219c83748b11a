// Package machinetest drives machines in tests, on a simulated clock.
package machinetest

import (
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
)

const (
	sliceBudget = 100_000
	cycleTime   = 10 * time.Nanosecond
	// patience ends a test whose guest never asks for input.
	patience = 4_000_000_000
)

// A Driver hosts one machine.
type Driver struct {
	Machine emulator.Machine
	Now     time.Duration
	Last    emulator.Result // of the latest slice
	// Totals since New.
	Cycles                  int64
	Errors, Faults, Hangups int
	Reports                 []Report
	// Scripted marks the input as a paste or a pipe. Paste and Pipe set it while they last.
	Scripted bool

	t       testing.TB
	typ     emulator.Type
	options emulator.Options
	line    emulator.Line
	queued  []byte // all input since the line was last empty
}

// New returns a driver whose machine has not run yet.
func New(t testing.TB, typ emulator.Type, options emulator.Options) *Driver {
	t.Helper()
	machine, err := typ.New(options)
	if err != nil {
		t.Fatalf("new %s: %v", typ.Name, err)
	}
	return &Driver{Machine: machine, t: t, typ: typ, options: options}
}

// Boot returns a driver whose machine waits for its first input.
func Boot(t testing.TB, typ emulator.Type) *Driver {
	t.Helper()
	d := New(t, typ, emulator.Options{})
	d.Settle()
	return d
}

// Queue adds input without running the machine. Each "\n" is the Enter key.
func (d *Driver) Queue(text string) {
	if !d.options.Binary {
		text = strings.ReplaceAll(text, "\n", string(rune(d.typ.Enter)))
	}
	if len(d.line.In) == 0 {
		d.queued = nil
	}
	d.line.In, d.queued = append(d.line.In, text...), append(d.queued, text...)
}

// Type queues text and returns what the machine prints until it wants more.
func (d *Driver) Type(text string) string {
	d.t.Helper()
	d.Queue(text)
	return d.Settle()
}

// Paste is Type for scripted text. As the host does, it drops the rest of a
// definition that an error has broken off.
func (d *Driver) Paste(text string) string {
	d.t.Helper()
	defer func(was bool) { d.Scripted = was }(d.Scripted)
	d.Scripted = true
	return d.Type(text)
}

// Pipe is Paste followed by the end of piped input.
func (d *Driver) Pipe(text string) string {
	d.t.Helper()
	defer func(was bool) { d.Scripted = was }(d.Scripted)
	d.Scripted = true
	output := d.Type(text)
	if ender, ok := d.Machine.(emulator.InputEnder); ok {
		ender.EndInput()
		output += d.Settle()
	}
	return output
}

// Break discards waiting input, breaks, and returns what the machine prints.
func (d *Driver) Break() string {
	d.t.Helper()
	d.line.In = nil
	d.Machine.Break()
	return d.Settle()
}

// Settle runs until the guest wants input or has ended, and returns its output.
func (d *Driver) Settle() string {
	d.t.Helper()
	var output strings.Builder
	for spent := int64(0); spent < patience; spent += max(d.Last.Cycles, 1000) {
		output.WriteString(d.Slice(sliceBudget))
		if d.settled() {
			return output.String()
		}
	}
	d.t.Fatalf("the machine is still %v; its output ends in %q", d.Last.Stop, tail(output.String()))
	return ""
}

func (d *Driver) settled() bool {
	stop := d.Last.Stop
	return stop == emulator.Wrecked || stop == emulator.Exited || stop.WantsInput() && len(d.line.In) == 0
}

// Slice calls Run once and returns the output. The clock moves on with the
// cycles, and jumps to the end of a sleep.
func (d *Driver) Slice(budget int64) string {
	output := d.run(budget)
	d.Now += time.Duration(d.Last.Cycles) * cycleTime
	if d.Last.Stop == emulator.Sleeping {
		d.Now = max(d.Now, d.Last.Wake)
	}
	return output
}

func (d *Driver) run(budget int64) string {
	d.line.Out, d.line.Reports, d.line.Scripted = d.line.Out[:0], nil, d.Scripted
	d.Last = d.Machine.Run(&d.line, d.Now, budget)
	for _, report := range d.line.Reports {
		d.takeReport(report)
	}
	d.Cycles += d.Last.Cycles
	d.Errors += d.Last.Errors
	d.Faults += d.Last.Faults
	if d.Last.Hangup {
		d.Hangups++
	}
	return string(d.line.Out)
}

// Elapse lets time pass with no new input, waking the machine when it asks,
// and returns its output.
func (d *Driver) Elapse(span time.Duration) string {
	var output strings.Builder
	for end := d.Now + span; d.Now < end; {
		output.WriteString(d.run(sliceBudget))
		d.Now += time.Duration(max(d.Last.Cycles, 1)) * cycleTime
		switch {
		case d.Last.Stop == emulator.Busy || d.Last.Stop == emulator.Background:
		case d.Last.Wake == 0:
			d.Now = max(d.Now, end)
		default:
			d.Now = max(d.Now, min(d.Last.Wake, end))
		}
	}
	return output.String()
}

// Restart moves the state into a new machine, as a restart of the host does.
func (d *Driver) Restart() {
	d.t.Helper()
	next := New(d.t, d.typ, d.options).Machine
	if err := next.Restore(d.Machine.Snapshot()); err != nil {
		d.t.Fatalf("restore after %d cycles: %v", d.Cycles, err)
	}
	d.Machine = next
}

func tail(s string) string { return s[max(0, len(s)-300):] }
