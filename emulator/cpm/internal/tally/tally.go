// Package tally keeps count of what a run has done, and says when it is over.
package tally

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
)

// A Tally's fields are those of the current run, except for Cycles.
type Tally struct {
	Cycles int64 // since the machine was new
	Line   *emulator.Line
	Budget int64 // the cycles that are left
	Work   cost.Meter
	Result emulator.Result

	reported bool
}

// Begin starts a run.
func (t *Tally) Begin(line *emulator.Line, budget int64) {
	*t = Tally{Cycles: t.Cycles, Line: line, Budget: budget}
}

// IsOver reports whether the run should end.
func (t *Tally) IsOver() bool {
	return t.Budget <= 0 || t.Work.Spent() || t.Line.Full() || t.reported || t.Result.Hangup || t.Result.Caught
}

// Count adds a step's T-states. Every step takes at least one.
func (t *Tally) Count(states int64) {
	states = max(states, 1)
	t.Budget -= states
	t.Result.Cycles += states
	t.Cycles += states
}

// Fail reports an error. The run ends, so that the host can act before the guest
// takes more input.
func (t *Tally) Fail(r emulator.Report) {
	if !r.Warning {
		t.Result.Errors++
	}
	t.Line.Report(r)
	t.reported = true
}

// Fault is Fail for a fault of the machine itself.
func (t *Tally) Fault(r emulator.Report) {
	t.Result.Faults++
	t.Line.Report(r)
	t.reported = true
}
