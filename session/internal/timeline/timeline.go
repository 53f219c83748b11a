// Package timeline runs a guest, and is the only code that calls one.
//
// A guest is exact: what it does follows from a snapshot, and from events at
// cycle counts. The timeline notes those events, so a [Copy] can run any part of
// the recent [Past] again, for a debugger or after a crash.
package timeline

import (
	"bytes"
	"time"

	"forthbay/emulator"
)

// A Timeline is a guest, its clock and its recent past. One goroutine uses it.
type Timeline struct {
	runner
	clock  clock
	paused bool
	last   emulator.Result
	kicked bool
	at     int64 // the position of the input that the guest has not taken

	past Past
	// unsaved holds the events since the last call of Events, while journalling.
	unsaved     []byte
	journalling bool
	timeNoted   bool // since the journal started
}

// Install makes g the running guest, with the given age. The cycle count goes
// on, but the past and the journal start anew.
func (t *Timeline) Install(g Guest, age time.Duration) {
	t.last, t.kicked = emulator.Result{}, true
	t.clock.set(age, !t.paused)
	t.Reload(g)
}

// Unload frees the guest and its past. Its clock goes on.
func (t *Timeline) Unload() {
	t.runner, t.past = runner{situation: situation{cycle: t.cycle}}, Past{}
	t.StopJournal()
}

// Reload takes a guest in the state that it was unloaded in.
func (t *Timeline) Reload(g Guest) {
	t.Unload()
	t.Guest, t.now = g, t.Age()
	t.kicked = t.kicked || t.paused // a break may be waiting in its state
}

// Resume tells an empty timeline where a stored guest has got to.
func (t *Timeline) Resume(cycle int64, age time.Duration, last emulator.Result) {
	t.cycle, t.last = cycle, last
	t.clock.set(age, !t.paused)
}

// Input is the host's side of the line during one run.
type Input struct {
	Bytes []byte // the caller must never change them
	// At is the position of Bytes in all input so far. It helps to tell which
	// of them the guest has been offered before.
	At               int64
	Scripted, Binary bool // as in [emulator.Line]
	// Piped says that Bytes, or else the last ones taken, come from a session
	// without a terminal, whose half line a crash abandons.
	Piped bool
}

// Offer puts input on the line, in place of what was there.
func (t *Timeline) Offer(in Input) {
	t.beginPast()
	dropped := in.At - t.at
	if dropped < 0 || dropped > int64(len(t.in)) || !bytes.HasPrefix(in.Bytes, t.in[dropped:]) {
		dropped = int64(len(t.in))
	}
	if added := in.Bytes[len(t.in)-int(dropped):]; dropped > 0 || len(added) > 0 {
		t.note(event{typed, t.cycle, dropped, added})
	}
	t.in, t.at = in.Bytes, in.At
	if mode := in.mode(); mode != t.mode {
		t.happen(modeSet, int64(mode))
	}
}

// Run offers input, and runs the guest for about budget cycles.
func (t *Timeline) Run(in Input, budget int64) Outcome {
	t.Offer(in)
	now := time.Now()
	age, start := t.clock.at(now), t.cycle
	if epoch := epochAt(now, age, t.epoch); epoch != t.epoch {
		t.happen(epochSet, epoch)
	}
	t.kicked = false
	o := t.run(age, budget)
	t.last, t.at = o.Result, t.at+int64(len(o.Taken))
	if o.SawTime && (age != t.now || !t.timeNoted) {
		t.now, t.timeNoted = age, true
		t.note(event{kind: timeSeen, cycle: start, value: int64(age)})
	}
	if t.past.wantsCheckpoint(t.cycle) {
		t.past.add(t.machine.Snapshot(), t.situation)
	}
	return o
}

// happen notes an event and applies it.
func (t *Timeline) happen(k kind, value int64) {
	t.beginPast()
	e := event{kind: k, cycle: t.cycle, value: value}
	t.note(e)
	_ = t.apply(e) // only a replay can fail to match
}

func (t *Timeline) note(e event) {
	t.past.events = e.appendTo(t.past.events)
	if t.journalling {
		t.unsaved = e.appendTo(t.unsaved)
	}
}

func (t *Timeline) beginPast() {
	if len(t.past.checkpoints) == 0 {
		t.past.add(t.machine.Snapshot(), t.situation)
	}
}

// Break makes the next run return to the prompt.
func (t *Timeline) Break() {
	t.happen(broken, 0)
	t.kicked = true
}

// EndInput tells a guest that cares that a piped text is over.
func (t *Timeline) EndInput() {
	if _, cares := t.machine.(emulator.InputEnder); cares && !t.Halted() {
		t.happen(ended, 0)
		t.kicked = true
	}
}

// Change lets f change the guest between two runs, as by writing to its drives.
// The past keeps the difference as an event. The journal stops, since a
// checkpoint stores such a change with less.
func (t *Timeline) Change(f func(emulator.Machine) error) error {
	if len(t.past.checkpoints) == 0 {
		return f(t.machine)
	}
	before := t.machine.Snapshot()
	err := f(t.machine)
	if p := diff(before, t.machine.Snapshot()); len(p) > 0 {
		t.StopJournal()
		t.note(event{kind: patched, cycle: t.cycle, value: t.past.addPatch(p)})
		if t.past.wantsCheckpoint(t.cycle) {
			t.past.add(t.machine.Snapshot(), t.situation)
		}
	}
	return err
}

// As returns the guest as one of the optional interfaces of [emulator]. It is
// only for looking, and only until the timeline is next used.
func As[T any](t *Timeline) (guest T, ok bool) {
	guest, ok = t.machine.(T)
	return guest, ok
}

// Fail records that the emulator has panicked, which no replay can follow.
func (t *Timeline) Fail() {
	t.last, t.kicked, t.past = emulator.Result{Stop: emulator.Wrecked}, false, Past{}
	t.StopJournal()
}

// Snapshot returns the guest's state.
func (t *Timeline) Snapshot() emulator.Snapshot { return t.machine.Snapshot() }

// Age returns what the guest's clock reads.
func (t *Timeline) Age() time.Duration { return t.clock.at(time.Now()) }

// SetPaused stops or starts the guest's clock.
func (t *Timeline) SetPaused(paused bool) {
	t.paused = paused
	t.clock.set(t.Age(), !paused)
}

// Paused reports whether the clock stands still.
func (t *Timeline) Paused() bool { return t.paused }

// Last returns how the last run ended.
func (t *Timeline) Last() emulator.Result { return t.last }

// Kicked reports whether the guest was changed from outside and has yet to run.
func (t *Timeline) Kicked() bool { return t.kicked }

// Halted reports whether the guest will read no more by itself.
func (t *Timeline) Halted() bool {
	return !t.kicked && (t.last.Stop == emulator.Wrecked || t.last.Stop == emulator.Exited)
}

// Working reports whether the last run left the guest with something to compute.
func (t *Timeline) Working() bool {
	return t.last.Stop == emulator.Busy || t.last.Stop == emulator.Background
}

// WantsInput reports whether the guest has answered all that it has taken.
func (t *Timeline) WantsInput() bool { return !t.kicked && t.last.Stop.WantsInput() }
