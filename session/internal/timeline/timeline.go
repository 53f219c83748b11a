// Package timeline runs a guest, and is the only code that calls one.
package timeline

import (
	"errors"
	"fmt"
	"time"

	"forthbay/emulator"
)

// ErrBadState means that a guest refused a snapshot.
var ErrBadState = errors.New("damaged")

// A Guest is one that is ready for [Timeline.Install].
type Guest struct {
	machine emulator.Machine
}

// NewGuest returns a guest in the given state, or a new one if that is nil.
func NewGuest(typ emulator.Type, options emulator.Options, state emulator.Snapshot) (g Guest, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the emulator failed: %v", cause)
		}
	}()
	if g.machine, err = typ.New(options); err != nil || state == nil {
		return g, err
	}
	if err := g.machine.Restore(state); err != nil {
		return Guest{}, fmt.Errorf("%w: %w", ErrBadState, err)
	}
	return g, nil
}

// A Timeline is a guest and its clock. One goroutine uses it.
type Timeline struct {
	guest  emulator.Machine
	line   emulator.Line
	clock  clock
	paused bool
	last   emulator.Result
	kicked bool
}

// Install makes g the running guest, with the given age.
func (t *Timeline) Install(g Guest, age time.Duration) {
	t.guest, t.last, t.kicked = g.machine, emulator.Result{}, true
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

// An Outcome is what one run did. Its slices last until the next run.
type Outcome struct {
	emulator.Result
	Taken, Printed []byte
	Reports        []emulator.Report
}

// Run runs the guest for about budget cycles.
func (t *Timeline) Run(in Input, budget int64) Outcome {
	now, l := time.Now(), &t.line
	age := t.clock.at(now)
	*l = emulator.Line{In: in.Bytes, Out: l.Out[:0], Scripted: in.Scripted, Binary: in.Binary, Epoch: epochAt(now, age, l.Epoch)}
	t.kicked = false
	t.last = t.guest.Run(l, age, budget)
	o := Outcome{t.last, in.Bytes[:len(in.Bytes)-len(l.In)], l.Out, l.Reports}
	l.In, l.Reports = nil, nil
	if t.last.Stop != emulator.Busy && cap(l.Out) > 1<<10 {
		l.Out = nil // an idle machine keeps no large buffer
	}
	return o
}

// Break makes the next run return to the prompt.
func (t *Timeline) Break() {
	t.guest.Break()
	t.kicked = true
}

// EndInput tells a guest that cares that a piped text is over.
func (t *Timeline) EndInput() {
	if ender, ok := t.guest.(emulator.InputEnder); ok && !t.Halted() {
		ender.EndInput()
		t.kicked = true
	}
}

// Change lets f change the guest between two runs, as by writing to its drives.
func (t *Timeline) Change(f func(emulator.Machine) error) error { return f(t.guest) }

// As returns the guest as one of the optional interfaces of [emulator]. It is
// only for looking, and only until the timeline is next used.
func As[T any](t *Timeline) (guest T, ok bool) {
	guest, ok = t.guest.(T)
	return guest, ok
}

// Fail records that the emulator has panicked.
func (t *Timeline) Fail() { t.last, t.kicked = emulator.Result{Stop: emulator.Wrecked}, false }

// Snapshot returns the guest's state.
func (t *Timeline) Snapshot() emulator.Snapshot { return t.guest.Snapshot() }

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

// WantsInput reports whether the guest has answered all that it has taken.
func (t *Timeline) WantsInput() bool { return !t.kicked && t.last.Stop.WantsInput() }
