package session

import (
	"errors"
	"fmt"
	"log/slog"
	"time"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/history"
	"forthbay/session/internal/input"
	"forthbay/session/internal/output"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/recording"
	"forthbay/session/internal/recovery"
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

	door   door
	output *output.Buffer
	// disk serialises the writes to folder, which happen outside the loop.
	disk lock

	// All that follows belongs to the loop; other goroutines go through do.
	settings config.Machine
	limits   config.Limits
	waiting  []*request
	closing  error // why the machine runs no more
	started  bool  // timers may use it
	quit     bool

	timeline timeline.Timeline
	pacer    pacing.Pacer
	place    pacing.Place
	counters store.Counters
	firmware string // as in a [store.Summary]

	journal *store.Journal // nil while the machine is not in memory
	backlog backlog
	saver   saver
	idler   idler
	loss    loss
	history history.History
	timing  recording.Timing
	console consoleLog
	// pastIsStored says that the journal may hold what came before the timeline's past.
	pastIsStored bool
	probe        *probe // nil without a debugger
	// troubleCycle is when the guest last met an error or a fault, or 0 if that is not known.
	troubleCycle int64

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
	return h.newMachineOf(cfg, name, typ), nil
}

func (h *Host) newMachineOf(cfg *config.Config, name string, typ emulator.Type) *Machine {
	m := &Machine{
		name: name, typ: typ, host: h, log: h.log.With("machine", name),
		door:     door{requests: make(chan *request), stopped: make(chan struct{})},
		settings: cfg.Settings(name, typ.Name), limits: cfg.Limits,
		disk: make(lock, 1), output: output.New(int(cfg.Limits.Scrollback)),
	}
	if m.stored() {
		m.folder = h.store.Folder(name)
	} else {
		m.useJournal(store.NewMemoryJournal(m.journalLimits()))
	}
	m.applySettings()
	return m
}

// applySettings passes the settings and limits on to the parts.
func (m *Machine) applySettings() {
	m.output.SetScrollback(int(m.limits.Scrollback))
	m.input.Settings = input.Settings{Limit: int(m.limits.InputQueue), Enter: m.typ.Enter, Binary: m.settings.Binary, CtrlCIsKey: m.typ.CtrlCIsKey}
	if m.inMemory() {
		m.journal.SetLimits(m.journalLimits())
	}
}

// newGuest returns a guest with the present settings, in the given state or new.
func (m *Machine) newGuest(state emulator.Snapshot) (timeline.Guest, error) {
	guest, err := timeline.NewGuest(m.typ, m.guestOptions(), state)
	if errors.Is(err, timeline.ErrBadState) {
		err = fmt.Errorf("%w: it is %w", store.ErrDamaged, err)
	}
	return guest, err
}

// install makes guest the running one, with nothing typed at it.
func (m *Machine) install(guest timeline.Guest, age time.Duration) {
	m.timeline.Install(guest, age)
	m.timeline.HoldClock(m.probe.stopped())
	m.abandonInput(m.input.End())
	m.failed, m.pastIsStored = false, false
	m.touch()
}

// reconfigure applies new settings to a running machine.
func (m *Machine) reconfigure(cfg *config.Config) error {
	return m.tryWith(m.peek, func() error {
		old := recovery.Settings(m.guestOptions())
		m.settings, m.limits = cfg.Settings(m.name, m.typ.Name), cfg.Limits
		m.applySettings()
		m.planIdling()
		if !m.inMemory() || recovery.Settings(m.guestOptions()) == old {
			return nil
		}
		guest, err := m.newGuest(m.timeline.Snapshot())
		if err == nil {
			m.timeline.Install(guest, m.timeline.Age())
			m.pastIsStored = false
		}
		return err
	})
}
