package debugger

import (
	"context"
	"errors"
	"io"
	"strings"

	"forthbay/emulator"
	"forthbay/internal/inspect"
	"forthbay/session/internal/timeline"
)

// A Goal says where a move ends.
type Goal struct {
	Traps emulator.Traps
	// Reached is asked after each run.
	Reached func(guest emulator.Debuggable, o timeline.Outcome) bool
	// Idle, unless it is nil, says whether a guest that has taken all its input and
	// stopped like this ends the move.
	Idle func(emulator.Stop) bool
	// Free marks a move that lasts, so that the viewers are told of it.
	Free bool
}

func isWaiting(s emulator.Stop) bool { return s == emulator.Waiting }

// A walk is a series of steps of one size. It may have begun between two such
// steps, and comes back exactly there.
type walk struct {
	words  bool
	origin int64
	offset int
}

// Step goes to the next Forth word.
func (d *Debugger) Step(ctx context.Context) (inspect.Stop, error) { return d.step(ctx, true, 1) }

// Back goes to the Forth word before.
func (d *Debugger) Back(ctx context.Context) (inspect.Stop, error) { return d.step(ctx, true, -1) }

// StepInstruction goes to the next instruction.
func (d *Debugger) StepInstruction(ctx context.Context) (inspect.Stop, error) {
	return d.step(ctx, false, 1)
}

// BackInstruction goes to the instruction before.
func (d *Debugger) BackInstruction(ctx context.Context) (inspect.Stop, error) {
	return d.step(ctx, false, -1)
}

func (d *Debugger) step(ctx context.Context, words bool, direction int) (stop inspect.Stop, err error) {
	if _, err := d.View(ctx); err != nil {
		return stop, err
	}
	w, from := d.walk, d.at
	if w.offset == 0 || w.words != words {
		w = walk{words: words, origin: from}
	}
	goal := Goal{Traps: emulator.Traps{Words: words, Instructions: !words}, Reached: caughtOrFailed, Idle: isWaiting}
	switch w.offset += direction; {
	case w.offset == 0:
		err = d.goTo(ctx, w.origin)
	case direction > 0:
		stop, err = d.forward(ctx, goal)
	default:
		stop, err = d.backward(ctx, goal)
	}
	if d.at != from && stop.Reason != inspect.Interrupted {
		d.walk = w
	}
	return stop, err
}

func caughtOrFailed(_ emulator.Debuggable, o timeline.Outcome) bool { return o.Caught || failed(o) }

// Continue runs to a breakpoint or a failure in a program. From the past it goes
// no further than the present. Unless it is patient, it also ends when the guest
// waits for input; and so it does once a line from [Debugger.Type] is answered.
func (d *Debugger) Continue(ctx context.Context, patient bool) (inspect.Stop, error) {
	if _, err := d.View(ctx); err != nil {
		return inspect.Stop{}, err
	}
	goal := Goal{Traps: trapsFor(d.breakpoints...), Free: true, Reached: caughtOrFailed}
	if patient && !d.typed {
		// A slip of someone's fingers at the prompt is no reason to stop.
		goal.Reached = func(_ emulator.Debuggable, o timeline.Outcome) bool { return o.Caught || failedInProgram(o) }
	} else {
		goal.Idle = emulator.Stop.WantsInput
	}
	return d.runTo(ctx, goal)
}

// runTo is forward for a goal with breakpoints. It lets the store of a watched cell finish.
func (d *Debugger) runTo(ctx context.Context, goal Goal) (inspect.Stop, error) {
	stop, err := d.forward(ctx, goal)
	if err == nil && d.halfDone(ctx, stop) {
		return d.forward(ctx, Goal{Traps: watching(stop.Breakpoint.Address + 1), Reached: caughtOrFailed, Idle: isWaiting})
	}
	return stop, err
}

// ReverseContinue goes back to the last time that a breakpoint was met.
func (d *Debugger) ReverseContinue(ctx context.Context) (inspect.Stop, error) {
	if _, err := d.View(ctx); err != nil {
		return inspect.Stop{}, err
	}
	if len(d.breakpoints) == 0 && d.at > d.search.past.Start() {
		d.walk = walk{}
		return inspect.Stop{Reason: inspect.Oldest}, d.goTo(ctx, d.search.past.Start())
	}
	goal := Goal{Traps: trapsFor(d.breakpoints...), Reached: caught}
	stop, err := d.backward(ctx, goal)
	if err == nil && d.halfDone(ctx, stop) {
		return d.backward(ctx, goal)
	}
	return stop, err
}

// forward replays as far as the past goes, and then runs the machine.
func (d *Debugger) forward(ctx context.Context, goal Goal) (inspect.Stop, error) {
	var last timeline.Outcome
	goal.Reached = remember(goal.Reached, &last)
	if !d.inPresent() {
		cycle, found, err := d.search.first(ctx, d.at, goal.Traps, goal.Reached)
		if err != nil && ctx.Err() == nil {
			return inspect.Stop{}, err
		}
		d.walk = walk{}
		switch err := d.goTo(context.WithoutCancel(ctx), cycle); {
		case err != nil:
			return inspect.Stop{}, err
		case found:
			return d.explain(ctx, last)
		case !d.inPresent():
			return inspect.Stop{Reason: inspect.Interrupted}, nil
		case goal.Free:
			return inspect.Stop{Reason: inspect.Present}, nil
		}
	}
	out, from := d.Output, d.at
	if out == nil {
		out = io.Discard
	}
	reason, err := d.target.Run(ctx, goal, out)
	if err := errors.Join(err, d.settle(ctx)); err != nil {
		return inspect.Stop{}, err
	}
	if d.at != from {
		d.walk = walk{}
	}
	if reason == inspect.Arrived {
		return d.explain(ctx, last)
	}
	d.typed = d.typed && reason == inspect.Interrupted
	return inspect.Stop{Reason: reason}, nil
}

// ErrNoEarlier means that a move backwards has nowhere to go.
var ErrNoEarlier = errors.New("the machine remembers nothing earlier")

// backward stays where it is if ctx ends.
func (d *Debugger) backward(ctx context.Context, goal Goal) (inspect.Stop, error) {
	start := d.search.past.Start()
	if d.at == start {
		return inspect.Stop{}, ErrNoEarlier
	}
	var last timeline.Outcome
	cycle, found, err := d.search.last(ctx, start, d.at-1, goal.Traps, remember(goal.Reached, &last))
	if !found {
		cycle = start
	}
	if err == nil {
		err = d.goTo(ctx, cycle)
	}
	if err != nil {
		return inspect.Stop{}, err
	}
	if d.walk = (walk{}); !found {
		return inspect.Stop{Reason: inspect.Oldest}, nil
	}
	return d.explain(ctx, last)
}

// remember returns a test that keeps the last outcome that passed it.
func remember(wanted test, last *timeline.Outcome) test {
	return func(guest emulator.Debuggable, o timeline.Outcome) bool {
		passed := wanted(guest, o)
		if passed {
			*last = timeline.Outcome{Result: o.Result, Reports: o.Reports}
		}
		return passed
	}
}

// explain says why the run that ended at the debugger's moment did so.
func (d *Debugger) explain(ctx context.Context, o timeline.Outcome) (stop inspect.Stop, err error) {
	if failed(o) {
		return inspect.Stop{Reason: inspect.Failed, Message: strings.Join(remarkOn(o, d.view), "; ")}, nil
	}
	if !o.Hit {
		return stop, nil
	}
	// Only a replay with one breakpoint at a time can tell whose trap it was.
	ctx = context.WithoutCancel(ctx)
	for _, b := range d.breakpoints {
		cycle, _, err := d.search.last(ctx, d.at-nearCycles, d.at, trapsFor(b), caught)
		if err != nil {
			return stop, err
		}
		if cycle == d.at {
			if stop.Reason, stop.Breakpoint = inspect.Hit, b; b.Watches {
				stop.Write, err = d.writeAt(ctx, d.at, b.Place)
			}
			return stop, err
		}
	}
	return stop, nil
}
