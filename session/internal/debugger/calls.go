package debugger

import (
	"context"
	"errors"
	"math"
	"slices"

	"forthbay/emulator"
	"forthbay/internal/inspect"
	"forthbay/session/internal/timeline"
)

// Next is [Debugger.Step] that runs a call to its end, or to a breakpoint.
func (d *Debugger) Next(ctx context.Context) (inspect.Stop, error) {
	view, err := d.View(ctx)
	if err != nil {
		return inspect.Stop{}, err
	}
	if hasReturnStack(view) {
		return d.runToDepth(ctx, d.depth())
	}
	return d.NextInstruction(ctx)
}

// NextInstruction is [Debugger.StepInstruction] that runs a call to its end, on a
// CPU that has one stack for everything.
func (d *Debugger) NextInstruction(ctx context.Context) (inspect.Stop, error) {
	view, err := d.View(ctx)
	if err != nil {
		return inspect.Stop{}, err
	}
	after, top := view.PC()+view.Instruction(view.PC()).Size, stackPointer(view)
	stop, err := d.StepInstruction(ctx)
	if err != nil || stop.Reason != inspect.Arrived || hasReturnStack(view) {
		return stop, err
	}
	stack := d.view.Stacks()[0].Items
	if pushed := len(stack) > 0 && stack[len(stack)-1] == int64(after); !pushed || stackPointer(d.view) >= top || d.view.PC() == after {
		return stop, nil
	}
	if i := slices.IndexFunc(d.breakpoints, func(b inspect.Breakpoint) bool { return !b.Watches && b.Address == d.view.PC() }); i >= 0 {
		return inspect.Stop{Reason: inspect.Hit, Breakpoint: d.breakpoints[i]}, nil
	}
	return d.runToReturn(ctx, after, top)
}

// Finish runs until the running word has returned, or to a breakpoint.
func (d *Debugger) Finish(ctx context.Context) (inspect.Stop, error) {
	view, err := d.View(ctx)
	if err != nil {
		return inspect.Stop{}, err
	}
	if hasReturnStack(view) {
		return d.runToDepth(ctx, d.depth()-1)
	}
	frames := view.Frames()
	if len(frames) < 2 {
		return inspect.Stop{}, errors.New("the stack shows no call to return from")
	}
	// The return address lies this deep, so a return from a deeper call does not count.
	stack := view.Stacks()[0].Items
	above := slices.Index(reversed(stack), int64(frames[1].Address))
	return d.runToReturn(ctx, frames[1].Address, stackPointer(view)+2*uint32(above+1))
}

func reversed(items []int64) []int64 {
	items = slices.Clone(items)
	slices.Reverse(items)
	return items
}

// hasReturnStack tells a Forth, whose frames are certain, from plain machine code.
func hasReturnStack(guest emulator.Debuggable) bool { return len(guest.Stacks()) > 1 }

// depthOf counts the words that have begun and not returned. A threaded Forth
// lists the next word too.
func depthOf(guest emulator.Debuggable) int {
	frames := guest.Frames()
	if len(frames) > 1 && frames[0].Name == guest.NextWord() && frames[0].Name != "" {
		return len(frames) - 1
	}
	return len(frames)
}

// depth takes a word for begun once a breakpoint has stopped at it.
func (d *Debugger) depth() int {
	frames := d.view.Frames()
	if slices.Contains(trapsFor(d.breakpoints...).Breaks, frames[0].Address) {
		return len(frames)
	}
	return max(depthOf(d.view), 1)
}

// runToDepth runs to the next word that lies no more than so many calls deep.
func (d *Debugger) runToDepth(ctx context.Context, depth int) (inspect.Stop, error) {
	// Frames are costly to name. A return stack that has once been too deep at some
	// height stays so while it is at least that high.
	tooHigh := math.MaxInt
	goal := Goal{Traps: trapsFor(d.breakpoints...), Idle: isWaiting}
	goal.Traps.Words = true
	goal.Reached = func(guest emulator.Debuggable, o timeline.Outcome) bool {
		if !o.Caught || o.Hit {
			return caughtOrFailed(guest, o)
		}
		stacks := guest.Stacks()
		height := len(stacks[len(stacks)-1].Items)
		if height < tooHigh && depthOf(guest) <= depth {
			return true
		}
		tooHigh = min(tooHigh, height)
		return failed(o)
	}
	return d.runTo(ctx, goal)
}

// runToReturn runs plain machine code until it is at an address with no more on
// its stack than it has at top.
func (d *Debugger) runToReturn(ctx context.Context, address, top uint32) (inspect.Stop, error) {
	goal := Goal{Traps: trapsFor(d.breakpoints...), Idle: isWaiting}
	wanted := slices.Contains(goal.Traps.Breaks, address)
	goal.Traps.Breaks = append(goal.Traps.Breaks, address)
	goal.Reached = func(guest emulator.Debuggable, o timeline.Outcome) bool {
		deeper := o.Caught && guest.Registers()[0].Value == address && stackPointer(guest) < top
		return caughtOrFailed(guest, o) && (wanted || !deeper)
	}
	return d.runTo(ctx, goal)
}

func stackPointer(guest emulator.Debuggable) uint32 {
	register, _ := inspect.NewView(guest, nil).Register("SP")
	return register.Value
}
