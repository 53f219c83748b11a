package timeline

import (
	"errors"
	"fmt"
	"time"

	"forthbay/emulator"
)

// ErrBadState means that a guest refused a snapshot.
var ErrBadState = errors.New("not a state that its type of machine can be in")

// A Guest is one that is ready for [Timeline.Install].
type Guest struct {
	machine emulator.Machine
	recipe
}

// A recipe makes guests that behave alike.
type recipe struct {
	typ     emulator.Type
	options emulator.Options
}

// NewGuest returns a guest in the given state, or a new one if that is nil.
func NewGuest(typ emulator.Type, options emulator.Options, state emulator.Snapshot) (Guest, error) {
	return recipe{typ, options}.build(state)
}

func (r recipe) build(state emulator.Snapshot) (g Guest, err error) {
	defer catch(&err)
	g.recipe = r
	if g.machine, err = r.typ.New(r.options); err != nil || state == nil {
		return g, err
	}
	if err := g.machine.Restore(state); err != nil {
		return Guest{}, fmt.Errorf("%w: %w", ErrBadState, err)
	}
	return g, nil
}

// Screen returns the guest's screen, if it has one.
func (g Guest) Screen() (emulator.Screen, bool) {
	screen, ok := g.machine.(emulator.Screen)
	return screen, ok
}

// Drives returns the guest's drives, if it has any.
func (g Guest) Drives() (emulator.Drives, bool) {
	drives, ok := g.machine.(emulator.Drives)
	return drives, ok
}

// Snapshot returns the guest's state.
func (g Guest) Snapshot() emulator.Snapshot { return g.machine.Snapshot() }

// catch, deferred, turns a bug in an emulator into an error.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the emulator failed: %v", cause)
	}
}

// A Moment is a guest's whole state at a cycle count.
type Moment struct {
	State emulator.Snapshot
	Age   time.Duration
	Cycle int64
}
