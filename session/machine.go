package session

import (
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/output"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A Machine is a hosted computer. Its methods may be called from any goroutine.
type Machine struct {
	name   string
	typ    emulator.Type
	host   *Host
	log    *slog.Logger
	folder store.Folder // empty for a throw-away machine

	requests chan *request
	stopped  chan struct{} // closed when the loop has ended
	output   *output.Buffer
	// disk serialises the writes to folder, which happen outside the loop.
	disk sync.Mutex

	// All that follows belongs to the loop; other goroutines go through do.
	settings config.Machine
	limits   config.Limits
	waiting  []*request
	closing  error // why the machine runs no more
	quit     bool

	timeline timeline.Timeline
	pacer    pacing.Pacer
	place    pacing.Place
	history  history
	saver    saver
	console  consoleLog
	counters store.Counters

	audience
}

// Name returns the machine's name.
func (m *Machine) Name() string { return m.name }

// Type returns the name of the machine's type.
func (m *Machine) Type() string { return m.typ.Name }

// Enter returns the byte that ends a line for the guest.
func (m *Machine) Enter() byte { return m.typ.Enter }

// Settings returns the machine's present settings.
func (m *Machine) Settings() config.Machine {
	return m.host.config.Load().Settings(m.name, m.typ.Name)
}

// newMachine returns a machine that has no guest and is not running yet.
func (h *Host) newMachine(cfg *config.Config, name, typeName string) (*Machine, error) {
	typ, err := h.findType(typeName)
	if err != nil {
		return nil, err
	}
	m := &Machine{
		name: name, typ: typ, host: h, log: h.log.With("machine", name),
		requests: make(chan *request), stopped: make(chan struct{}),
		settings: cfg.Settings(name, typeName), limits: cfg.Limits,
	}
	if h.store != nil {
		m.folder = h.store.Folder(name)
	}
	m.output = output.New(int(cfg.Limits.Scrollback))
	m.applySettings()
	return m, nil
}

// applySettings passes the settings and limits on to the parts.
func (m *Machine) applySettings() {
	m.output.SetScrollback(int(m.limits.Scrollback))
	m.input.Settings = input.Settings{Limit: int(m.limits.InputQueue), Enter: m.typ.Enter, Binary: m.settings.Binary, CtrlCIsKey: m.typ.CtrlCIsKey}
}

// newGuest returns a guest with the present settings, in the given state or new.
func (m *Machine) newGuest(state emulator.Snapshot) (timeline.Guest, error) {
	guest, err := timeline.NewGuest(m.typ, m.guestOptions(), state)
	if errors.Is(err, timeline.ErrBadState) {
		err = fmt.Errorf("%w%s", store.ErrDamaged, strings.TrimPrefix(err.Error(), "damaged"))
	}
	return guest, err
}

// install makes guest the running one, with nothing typed at it.
func (m *Machine) install(guest timeline.Guest, age time.Duration) {
	m.timeline.Install(guest, age)
	m.abandonInput(m.input.End())
}

// reconfigure applies new settings to a running machine.
func (m *Machine) reconfigure(cfg *config.Config) error {
	return m.try(func() error {
		old, oldLimits := m.settings, m.limits
		m.settings, m.limits = cfg.Settings(m.name, m.typ.Name), cfg.Limits
		m.applySettings()
		if old.Binary == m.settings.Binary && old.Terminal == m.settings.Terminal && oldLimits.DriveSize == m.limits.DriveSize {
			return nil
		}
		guest, err := m.newGuest(m.timeline.Snapshot())
		if err == nil {
			m.timeline.Install(guest, m.timeline.Age())
		}
		return err
	})
}

// close tells the viewers why the machine goes, saves it and ends the loop.
func (m *Machine) close(why error) error {
	_ = m.try(func() error { // fails if it is closed already
		m.closing = why
		m.dismissAll(why)
		return nil
	})
	err := m.save()
	m.disk.Lock()
	defer m.disk.Unlock()
	_ = m.do(func() { m.quit = true })
	<-m.stopped
	return err
}
