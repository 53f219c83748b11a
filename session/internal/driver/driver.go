// Package driver is the goroutine that owns a machine. It runs the guest in
// slices, and between them serves what comes in at the door.
package driver

import (
	"fmt"
	"runtime/debug"
	"time"

	"forthbay/session/internal/audience"
	"forthbay/session/internal/door"
	"forthbay/session/internal/foresight"
	"forthbay/session/internal/input"
	"forthbay/session/internal/keeper"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/probe"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/timeline"
	"forthbay/session/internal/times"
)

// A Driver has the parts that it drives, and owns the machine's pace.
type Driver struct {
	Profile  *profile.Profile
	Door     *door.Door
	Timeline *timeline.Timeline
	Input    *input.Queue
	Ledger   *ledger.Ledger
	Audience *audience.Audience
	Keeper   *keeper.Keeper
	Debugger *probe.Socket
	Cores    *pacing.Cores
	// Drained is signalled when a viewer that holds the machine up has read on.
	Drained <-chan struct{}

	pacer pacing.Pacer
	place pacing.Place
	hold  foresight.Watch
}

// Loop returns when the machine has ended, or is on disk and nobody wants anything.
func (d *Driver) Loop(in *door.Inside) {
	for {
		if d.Keeper.InMemory() {
			d.advance(in)
		} else if d.hold.Forget(); in.Rest() { // after which the next loop may be running
			return
		} else {
			<-in.Bell()
			in.Admit(d.Keeper.Wake)
		}
		if !in.Serve(d.guarded) {
			break
		}
	}
	d.Debugger.Detach(d.Door.Closing())
	d.hold.Forget()
	d.Keeper.Release()
	in.End()
}

// advance waits for the next thing to happen to a machine that is in memory.
func (d *Driver) advance(in *door.Inside) {
	// The answer to a key goes first if nothing else is asked, which spares it the select.
	if turn, wake := d.plan(time.Now()); turn == pacing.RightAway && len(in.Bell()) == 0 {
		d.take(turn)
	} else {
		d.await(in, turn, wake)
	}
	if d.mayRun() {
		d.guarded(d.Audience.CheckCtrlC)
	}
	d.guarded(d.Audience.AdvanceBoot)
}

func (d *Driver) await(in *door.Inside, turn pacing.Turn, wake time.Time) {
	var due <-chan time.Time
	if !wake.IsZero() {
		due = time.After(time.Until(wake))
	}
	select {
	case <-in.Bell():
		in.Admit(d.Keeper.Wake)
	case <-turn:
		d.take(turn)
	case <-d.Drained:
	case <-due:
	}
}

func (d *Driver) take(turn pacing.Turn) {
	d.guarded(d.runSlice)
	d.Cores.Done(&d.place, turn)
}

func (d *Driver) mayRun() bool {
	return !d.Timeline.Paused() && !d.Audience.Presence().Held && !d.Debugger.Holds() && d.Door.Closing() == nil
}

// plan returns the turn to wait for before the next slice, if one is due, and
// the time at which to plan again, if any.
func (d *Driver) plan(now time.Time) (turn pacing.Turn, wake time.Time) {
	if !d.mayRun() {
		d.place.Leave()
		return nil, time.Time{}
	}
	answering := d.Timeline.Kicked() || d.Timeline.WantsInput() && !d.Input.Reached(d.Input.End())
	due := d.dueAt(now, answering)
	ctrlC := d.Input.CtrlC().Deadline
	switch {
	case due.IsZero() || due.After(now):
		d.place.Leave()
		return nil, times.Earlier(due, ctrlC)
	case answering:
		// The answer to a key does not queue behind busy machines.
		return pacing.RightAway, time.Time{}
	}
	return d.Cores.Queue(&d.place, now), ctrlC
}

// dueAt returns the time for the next slice, or zero if the guest needs none.
func (d *Driver) dueAt(now time.Time, answering bool) time.Time {
	due := now
	switch wake := d.Timeline.Last().Wake; {
	case answering, d.Timeline.Working():
	case wake != 0 && !d.Timeline.Halted():
		due = now.Add(wake - d.Timeline.Age())
	default:
		return time.Time{}
	}
	due = times.Later(due, d.pacer.NextSlice(d.Audience.Presence().Attended))
	return times.Later(due, d.Audience.HoldsUntil(now))
}

func (d *Driver) runSlice() {
	offer, line := d.Audience.Offer()
	d.Ledger.BeforeSlice(offer)
	d.Debugger.Arm()
	continued, started := d.Timeline.Working(), time.Now()
	o := d.Timeline.Run(line, d.pacer.Budget(d.Profile.Settings.Clock))
	took := time.Since(started)
	d.pacer.Account(d.Profile.Settings, started, took, o.Cycles, continued)
	if o.Cycles > 0 {
		d.Keeper.Ran(started)
	}
	if err := d.Ledger.AfterSlice(offer, o, started, took); err != nil {
		d.Keeper.WriteFailed(err)
	}
	d.Debugger.Observe(o)
	d.Audience.HandOn(offer, o)
	if d.hold.Follow(d.Timeline, d.Input.Head(), d.Cores) {
		d.Ledger.Touch()
	}
}

// guarded keeps a bug in one emulator from ending the daemon.
func (d *Driver) guarded(f func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			d.Profile.Log.Error("the emulator failed", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			d.Ledger.Fail()
			d.Audience.HandOnFailure()
		}
	}()
	f()
	return true
}
