package timeline

import (
	"context"
	"errors"
	"fmt"
	"math"

	"forthbay/emulator"
)

// ErrMismatch means that a guest did not do again what it had done.
var ErrMismatch = errors.New("the replay does not match")

const (
	never = math.MaxInt64
	// maxReplayRun keeps a replay's runs short enough to be cancelled between them.
	maxReplayRun = 4_000_000
)

// A Copy is a private guest that goes through recorded events again. Nothing
// that it does reaches the real one.
type Copy struct {
	runner
	events []byte // those that are still to come
	past   *Past  // nil for a journal, which has no patches
	end    int64
}

// Machine returns the guest, to look at and to set traps on. Only the copy may run it.
func (c *Copy) Machine() emulator.Machine { return c.machine }

// Cycle returns how far the copy has got.
func (c *Copy) Cycle() int64 { return c.cycle }

// AtEnd reports whether it has reached the end of its past.
func (c *Copy) AtEnd() bool { return c.cycle >= c.end }

// Line returns the start of the typed line that the guest is reading or has read last.
func (c *Copy) Line() string { return c.lastLine }

// Moment returns the copy's state.
func (c *Copy) Moment() Moment { return Moment{c.machine.Snapshot(), c.now, c.cycle} }

// Run runs until the first moment at or after budget cycles. It stops sooner at
// an event, a trap or the end of the past, and wherever the guest chooses to.
func (c *Copy) Run(budget int64) (o Outcome, err error) {
	defer catch(&err)
	if c.AtEnd() {
		return o, nil
	}
	stop := c.end
	if len(c.events) > 0 {
		next, _, _ := firstEvent(c.events) // settle has read it
		stop = next.cycle
	}
	o = c.run(c.now, min(budget, stop-c.cycle, maxReplayRun))
	switch {
	case c.cycle > stop:
		return o, fmt.Errorf("%w: the guest has run past cycle %d", ErrMismatch, stop)
	case o.Cycles == 0 && len(o.Taken) == 0 && len(o.Printed) == 0:
		return o, fmt.Errorf("%w: the guest has stopped %d cycles early", ErrMismatch, stop-c.cycle)
	}
	return o, c.settle()
}

// RunTo runs past any traps to the first moment at or after cycle, or to the end.
func (c *Copy) RunTo(ctx context.Context, cycle int64) error {
	for c.cycle < cycle && !c.AtEnd() {
		if _, err := c.Run(cycle - c.cycle); err != nil {
			return err
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}

// settle applies the events of the present cycle.
func (c *Copy) settle() error {
	for len(c.events) > 0 {
		e, rest, err := firstEvent(c.events)
		switch {
		case err != nil:
		case e.cycle > c.cycle:
			return nil
		case e.cycle < c.cycle:
			err = errBadEvent
		case e.kind == patched && c.past != nil:
			err = c.past.patches[int(e.value)-c.past.patchesCut].applyTo(c.machine)
		default:
			err = c.apply(e)
		}
		if err != nil {
			return err
		}
		c.events = rest
	}
	return nil
}
