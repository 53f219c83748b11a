package session

import (
	"fmt"
	"io"
	"log/slog"

	"forthbay/config"
	"forthbay/emulator"
)

// Throwaway returns a machine that belongs to no host and is never stored. It
// starts when the first session attaches, after prepare has had the guest.
func Throwaway(settings config.Machine, prepare func(emulator.Machine) error) (m *Machine, stop func(), err error) {
	return ThrowawayFrom(nil, settings, prepare)
}

// ThrowawayFrom is [Throwaway] for a machine that starts as an exported one,
// unless export is nil. It still has its boot files typed in.
func ThrowawayFrom(export io.Reader, settings config.Machine, prepare func(emulator.Machine) error) (m *Machine, stop func(), err error) {
	cfg := config.Default()
	cfg.Machines = map[string]config.Machine{settings.Type: settings}
	cfg.Limits.Stall = 1<<63 - 1 // a pager may sit on the output for as long as it likes
	h := newHost(cfg, slog.New(slog.DiscardHandler))
	typ, err := h.findType(settings.Type)
	if err != nil {
		return nil, nil, err
	}
	m = h.newMachine(cfg, typ.Name, typ)
	if err := m.audience.StartNew(); err != nil {
		return nil, nil, err
	}
	if export != nil {
		if err := m.beginAs(export); err != nil {
			return nil, nil, err
		}
	}
	if err := m.timeline.Change(prepare); err != nil {
		return nil, nil, err
	}
	m.keeper.Start()
	return m, func() { m.keeper.Discard(errDeleted) }, nil
}

// maxLocalExport only guards against a damaged file, since it is the user's own.
const maxLocalExport = 1 << 30

func (m *Machine) beginAs(export io.Reader) error {
	r, err := m.host.readExport(export, maxLocalExport)
	if err != nil {
		return err
	}
	if r.Type != m.Type() {
		return fmt.Errorf("the file holds a machine of type %s, not %s; use `forthbay run %[1]s`", r.Type, m.Type())
	}
	guest, err := m.profile.NewGuest(r.State)
	if err != nil {
		return fmt.Errorf("the file is %w", err)
	}
	r.Paused = false
	m.ledger.Resume(r.Summary, emulator.Result{})
	m.ledger.Install(guest, r.Age)
	if r.HalfLine {
		m.timeline.Break()
	}
	m.output.Load(r.Scrollback)
	return nil
}
