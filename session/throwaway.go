package session

import (
	"log/slog"

	"forthbay/config"
	"forthbay/emulator"
)

// Throwaway returns a machine that belongs to no host and is never stored. It
// starts when the first session attaches, after prepare has had the guest.
func Throwaway(settings config.Machine, prepare func(emulator.Machine) error) (m *Machine, stop func(), err error) {
	cfg := config.Default()
	cfg.Machines = map[string]config.Machine{settings.Type: settings}
	cfg.Limits.Stall = 1<<63 - 1 // a pager may sit on the output for as long as it likes
	log := slog.New(slog.DiscardHandler)
	if m, err = newHost(cfg, log).newMachine(cfg, settings.Type, settings.Type); err != nil {
		return nil, nil, err
	}
	if err := m.startNew(); err != nil {
		return nil, nil, err
	}
	if err := m.timeline.Change(prepare); err != nil {
		return nil, nil, err
	}
	m.held, m.throwaway = true, true
	m.start()
	return m, func() { _ = m.close(errDeleted) }, nil // there is no save to fail
}
