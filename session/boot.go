package session

import (
	"bytes"
	"context"
	"errors"
	"time"
)

// bootPatience is how long anyone waits for a prompt. A boot file or a ROM may
// start a program that never shows one.
const bootPatience = 10 * time.Second

// A bootState follows a new machine until it has answered its boot files.
type bootState struct {
	active    bool
	files     [][]byte // still to be typed
	typeAhead queue    // keys that must not get among those files
	typing    bool     // a file is in the queue, or not yet answered
	troubles  int      // the machine's count at the start
}

// startNew replaces the guest with a new one.
func (m *Machine) startNew() error {
	guest, err := m.newGuest(nil)
	if err != nil {
		return err
	}
	m.install(guest, 0)
	m.boot = bootState{active: true, troubles: m.troubles}
	for _, file := range m.settings.Boot {
		if !m.settings.Binary {
			file = bytes.ReplaceAll(file, []byte{'\n'}, []byte{m.typ.Enter})
		}
		m.boot.files = append(m.boot.files, file)
	}
	return nil
}

func (m *Machine) advanceBoot() {
	for b := &m.boot; b.active && m.answered(m.input.end()); {
		switch {
		case b.typing:
			b.typing = false
			m.endInput()
		case len(b.files) > 0 && !m.halted():
			m.input.push(b.files[0], nil, false)
			if b.files, b.typing = b.files[1:], true; len(b.files) == 0 {
				m.releaseTypeAhead()
			}
		default:
			if m.troubles > b.troubles {
				m.log.Warn("the machine reported errors while it booted; its console shows them")
			}
			*b = bootState{}
		}
	}
}

func (m *Machine) releaseTypeAhead() {
	for s, keys := range m.boot.typeAhead.all() {
		m.input.push(keys, s.typist, s.entry)
		s.typist.typedUpTo = m.input.end()
	}
	m.boot.typeAhead = queue{}
}

// booting reports whether the machine is still worth waiting for.
func (m *Machine) booting() bool { return m.boot.active && m.age.read() < bootPatience }

func (m *Machine) awaitBoot(ctx context.Context) error {
	errImpatient := errors.New("no prompt yet")
	ctx, cancel := context.WithTimeoutCause(ctx, bootPatience, errImpatient)
	defer cancel()
	err := m.until(ctx, func() bool { return !m.booting() || m.paused || m.held })
	if errors.Is(err, errImpatient) {
		return nil
	}
	return err
}
