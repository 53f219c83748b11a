package session

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/timeline"
)

// bootPatience is how long anyone waits for a prompt. A boot file or a ROM may
// start a program that never shows one.
const bootPatience = 10 * time.Second

// maxBootErrors is how many errors in boot files are logged.
const maxBootErrors = 10

// A bootState follows a new machine until it has answered its boot files.
type bootState struct {
	active   bool
	troubles int         // the machine's count at the start
	closing  *input.Text // a file whose end the guest is being told of
	logged   int         // errors
}

// guestOptions returns the settings for a guest.
func (m *Machine) guestOptions() emulator.Options {
	return emulator.Options{
		Binary: m.settings.Binary, Terminal: m.settings.Terminal, ROM: m.settings.ROM,
		DriveSize: int(m.limits.DriveSize), Seed: rand.Uint64(),
		Standard: m.settings.Standard, Keys: m.settings.Keys, Quiet: m.settings.Quiet, Fetch: m.settings.Fetch,
	}
}

// startNew replaces the guest with a new one.
func (m *Machine) startNew() error {
	start, err := m.prepareStart()
	if err == nil {
		start()
	}
	return err
}

// prepareStart returns what makes the machine a copy of its template, or else boots it.
func (m *Machine) prepareStart() (start func(), err error) {
	template, err := m.folder.LoadTemplate()
	switch {
	case err != nil:
		return nil, err
	case template == nil && m.settings.Template != "":
		return nil, fmt.Errorf("it has yet to get a copy of its template %s; the daemon's log says why", m.settings.Template)
	case template == nil:
		guest, err := m.newGuest(nil)
		return func() { m.bootGuest(guest) }, err
	}
	guest, err := m.newGuest(template.State)
	return func() {
		m.install(guest, template.Age)
		m.firmware, m.boot = template.Firmware, bootState{}
		m.input.SetBootFiles(nil)
		m.output.Load(template.Scrollback)
	}, err
}

func (m *Machine) bootGuest(guest timeline.Guest) {
	m.install(guest, 0)
	if m.stored() {
		m.firmware = m.host.firmwares.forNew(m.typ, m.settings.ROM)
	}
	m.boot = bootState{active: true, troubles: m.troubles}
	var files []input.BootFile
	for i, data := range m.settings.Boot {
		file := input.BootFile{Name: fmt.Sprintf("boot file %d", i+1), Bytes: data}
		if i < len(m.settings.BootFiles) {
			file.Name = m.settings.BootFiles[i]
		}
		if !m.settings.Binary {
			file.Bytes = bytes.ReplaceAll(data, []byte{'\n'}, []byte{m.typ.Enter})
		}
		files = append(files, file)
	}
	m.input.SetBootFiles(files)
}

func (m *Machine) advanceBoot() {
	for m.boot.active && m.answered(m.input.End()) {
		switch text := m.input.EndBootFile(); {
		case text != nil:
			m.boot.closing = text
			m.timeline.EndInput()
		case m.boot.closing != nil:
			text, m.boot.closing = m.boot.closing, nil
			m.closeText(text, true)
		case !m.timeline.Halted() && m.input.NextBootFile():
			m.input.Sift(m.reader)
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
	err := m.until(ctx, func() bool { return !m.booting() || m.standsStill() || m.held })
	if errors.Is(err, errImpatient) {
		return nil
	}
	return err
}
