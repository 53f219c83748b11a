package session

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"forthbay/emulator"
)

// bootPatience is how long anyone waits for a prompt. A boot file or a ROM may
// start a program that never shows one.
const bootPatience = 10 * time.Second

// A bootState follows a new machine until it has answered its boot files.
type bootState struct {
	active   bool
	troubles int // the machine's count at the start
}

// guestOptions returns the settings for a guest.
func (m *Machine) guestOptions() emulator.Options {
	return emulator.Options{
		Binary: m.settings.Binary, Terminal: m.settings.Terminal, ROM: m.settings.ROM,
		DriveSize: int(m.limits.DriveSize), Seed: rand.Uint64(),
		Standard: m.settings.Standard, Keys: m.settings.Keys,
	}
}

// startNew replaces the guest with a new one.
func (m *Machine) startNew() error {
	guest, err := m.newGuest(nil)
	if err != nil {
		return err
	}
	m.install(guest, 0)
	m.boot = bootState{active: true, troubles: m.troubles}
	files := slices.Clone(m.settings.Boot)
	for i, file := range files {
		if !m.settings.Binary {
			files[i] = bytes.ReplaceAll(file, []byte{'\n'}, []byte{m.typ.Enter})
		}
	}
	m.input.SetBootFiles(files)
	return nil
}

func (m *Machine) advanceBoot() {
	for m.boot.active && m.answered(m.input.End()) {
		switch {
		case m.input.EndBootFile():
			m.timeline.EndInput()
		case !m.timeline.Halted() && m.input.NextBootFile():
		default:
			if m.troubles > m.boot.troubles {
				m.log.Warn("the machine reported errors while it booted; its console shows them")
			}
			m.boot = bootState{}
			m.input.SetBootFiles(nil)
		}
	}
}

// booting reports whether the machine is still worth waiting for.
func (m *Machine) booting() bool { return m.boot.active && m.timeline.Age() < bootPatience }

func (m *Machine) awaitBoot(ctx context.Context) error {
	errImpatient := errors.New("no prompt yet")
	ctx, cancel := context.WithTimeoutCause(ctx, bootPatience, errImpatient)
	defer cancel()
	err := m.until(ctx, func() bool { return !m.booting() || m.timeline.Paused() || m.held })
	if errors.Is(err, errImpatient) {
		return nil
	}
	return err
}
