// Package profile says which machine this is and how it is set up.
package profile

import (
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A Profile is what all parts of a machine may read.
type Profile struct {
	Name      string
	Type      emulator.Type
	Log       *slog.Logger
	Firmwares *Firmwares
	Throwaway bool // it belongs to no host, and is never stored

	// A reload changes these, so only the machine's goroutine may read them.
	Settings config.Machine
	Limits   config.Limits
}

// Options returns the settings for a guest.
func (p *Profile) Options() emulator.Options {
	s := &p.Settings
	return emulator.Options{
		Binary: s.Binary, Terminal: s.Terminal, ROM: s.ROM, DriveSize: int(p.Limits.DriveSize), Seed: rand.Uint64(),
		Standard: s.Standard, Keys: s.Keys, Quiet: s.Quiet, Fetch: s.Fetch,
	}
}

// NewGuest returns a guest with the present settings, in the given state or new.
func (p *Profile) NewGuest(state emulator.Snapshot) (timeline.Guest, error) {
	guest, err := timeline.NewGuest(p.Type, p.Options(), state)
	if errors.Is(err, timeline.ErrBadState) {
		err = fmt.Errorf("%w: it is %w", store.ErrDamaged, err)
	}
	return guest, err
}

// ErrNoDevice means that a machine's type lacks what was asked for.
var ErrNoDevice = errors.New("no such device")

// Lacks returns an [ErrNoDevice] that names the machine and the device.
func (p *Profile) Lacks(device string) error { return missingDevice{p.Name, device} }

type missingDevice struct{ machine, device string }

func (e missingDevice) Error() string { return fmt.Sprintf("%s has no %s", e.machine, e.device) }
func (missingDevice) Unwrap() error   { return ErrNoDevice }
