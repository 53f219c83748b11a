package session

import (
	"time"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/audience"
	"forthbay/session/internal/door"
	"forthbay/session/internal/driver"
	"forthbay/session/internal/input"
	"forthbay/session/internal/keeper"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/output"
	"forthbay/session/internal/probe"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/recovery"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A Machine is a hosted computer. Its methods may be called from any goroutine.
type Machine struct {
	// A machine has no state but its parts. Most belong to the driver's goroutine,
	// so the methods here use them through the door.
	host     *Host
	folder   store.Folder // empty for a throw-away machine
	profile  profile.Profile
	door     *door.Door
	timeline timeline.Timeline
	input    input.Queue
	output   *output.Buffer
	ledger   *ledger.Ledger
	audience *audience.Audience
	keeper   *keeper.Keeper
	debugger probe.Socket
}

// newMachine returns a machine that has no guest and is not running yet.
func (h *Host) newMachine(cfg *config.Config, name string, typ emulator.Type) *Machine {
	m := &Machine{host: h, output: output.New(int(cfg.Limits.Scrollback))}
	m.profile = profile.Profile{Name: name, Type: typ, Log: h.log.With("machine", name), Firmwares: &h.firmwares, Throwaway: h.pool.Store == nil}
	m.configure(cfg)
	if !m.profile.Throwaway {
		m.folder = h.pool.Store.Folder(name)
	}
	p, t, in, d := &m.profile, &m.timeline, &m.input, &driver.Driver{}
	m.door = door.New(d.Loop)
	m.ledger = ledger.New(p, t, in, m.output, m.folder)
	m.audience = audience.New(p, m.door, t, m.ledger, in, m.output, audience.Host{
		NoteKey: h.cores.NoteKey, Departed: h.noteSession, Save: func() error { return m.keeper.Save() },
	})
	m.keeper = keeper.New(keeper.Parts{
		Profile: p, Door: m.door, Timeline: t, Ledger: m.ledger, Input: in, Output: m.output, Audience: m.audience,
	}, h.pool, m.folder)
	*d = driver.Driver{
		Profile: p, Door: m.door, Timeline: t, Input: in, Ledger: m.ledger, Audience: m.audience,
		Keeper: m.keeper, Debugger: &m.debugger, Cores: h.cores, Drained: m.output.Drained(),
	}
	return m
}

func (h *Host) noteSession(c *Client) {
	h.metrics.sessionDuration.WithLabelValues(c.Transport).Observe(time.Since(c.Since).Seconds())
}

// configure passes the settings and limits on to the parts.
func (m *Machine) configure(cfg *config.Config) {
	p := &m.profile
	p.Settings, p.Limits = cfg.Settings(p.Name, p.Type.Name), cfg.Limits
	m.output.SetScrollback(int(p.Limits.Scrollback))
	m.input.Settings = input.Settings{Limit: int(p.Limits.InputQueue), Enter: p.Type.Enter, Binary: p.Settings.Binary, CtrlCIsKey: p.Type.CtrlCIsKey}
}

// reconfigure applies new settings to a running machine.
func (m *Machine) reconfigure(cfg *config.Config) error {
	return m.door.TryPeek(func() error {
		old := recovery.Settings(m.profile.Options())
		m.configure(cfg)
		m.keeper.Reconfigure()
		if !m.keeper.InMemory() || recovery.Settings(m.profile.Options()) == old {
			return nil
		}
		guest, err := m.profile.NewGuest(m.timeline.Snapshot())
		if err == nil {
			m.ledger.Install(guest, m.timeline.Age())
		}
		return err
	})
}

// change runs f in the loop, and returns once its effect is on disk.
func (m *Machine) change(f func() error) error {
	if err := m.door.Try(func() error {
		err := f()
		if err == nil {
			m.ledger.Touch()
		}
		return err
	}); err != nil {
		return err
	}
	return m.keeper.Save()
}

// ask runs f in the loop, and returns what it does.
func ask[T any](m *Machine, f func() (T, error)) (answer T, err error) {
	err = m.door.Try(func() (err error) {
		answer, err = f()
		return err
	})
	return answer, err
}

// Name returns the machine's name.
func (m *Machine) Name() string { return m.profile.Name }

// Type returns the name of the machine's type.
func (m *Machine) Type() string { return m.profile.Type.Name }

// Enter returns the byte that ends a line for the guest.
func (m *Machine) Enter() byte { return m.profile.Type.Enter }

// Settings returns the machine's present settings.
func (m *Machine) Settings() config.Machine { return m.host.config.Load().Settings(m.Name(), m.Type()) }
