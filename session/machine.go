package session

import (
	"context"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/store"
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
	output   output
	// disk serialises the writes to folder, which happen outside the loop.
	disk sync.Mutex

	// All that follows belongs to the loop; other goroutines go through do.
	guest    emulator.Machine
	settings config.Machine
	limits   config.Limits
	waiting  []*request
	closing  error // why the machine runs no more
	quit     bool

	line     emulator.Line
	last     emulator.Result
	kicked   bool // the guest was changed from outside and must run
	deaf     bool // the guest waits, yet leaves its input unread
	held     bool // a throw-away machine that nobody has attached to yet
	paused   bool
	queuedAt time.Time // since when it has waited for a core; zero if it does not
	age      stopwatch
	pace     pacer
	input    queue
	ctrlC    interrupt
	boot     bootState
	history  history
	saver    saver
	console  consoleLog
	counters store.Counters
	troubles int // errors and faults since the daemon started

	piping   *Viewer // the session without a terminal whose turn it is
	visitors []*Client
	visits   map[string]uint64 // by transport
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
	m.output.init(int(cfg.Limits.Scrollback))
	return m, nil
}

// newGuest returns a guest with the present settings, in the given state or new.
func (m *Machine) newGuest(state emulator.Snapshot) (guest emulator.Machine, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the emulator failed: %v", cause)
		}
	}()
	guest, err = m.typ.New(emulator.Options{
		Binary: m.settings.Binary, Terminal: m.settings.Terminal, ROM: m.settings.ROM,
		DriveSize: int(m.limits.DriveSize), Seed: rand.Uint64(),
		Standard: m.settings.Standard, Keys: m.settings.Keys,
	})
	if err != nil || state == nil {
		return guest, err
	}
	if err := guest.Restore(state); err != nil {
		return nil, fmt.Errorf("%w: %w", store.ErrDamaged, err)
	}
	return guest, nil
}

// install makes guest the running one, with nothing typed at it.
func (m *Machine) install(guest emulator.Machine, age time.Duration) {
	m.guest, m.last, m.kicked, m.boot = guest, emulator.Result{}, true, bootState{}
	m.age.set(age, !m.paused)
	m.discardInput(m.input.end())
	m.input.midLine = false
}

// reconfigure applies new settings to a running machine.
func (m *Machine) reconfigure(cfg *config.Config) error {
	return m.try(func() error {
		old, oldLimits := m.settings, m.limits
		m.settings, m.limits = cfg.Settings(m.name, m.typ.Name), cfg.Limits
		m.output.setScrollback(int(m.limits.Scrollback))
		if old.Binary == m.settings.Binary && old.Terminal == m.settings.Terminal && oldLimits.DriveSize == m.limits.DriveSize {
			return nil
		}
		guest, err := m.newGuest(m.guest.Snapshot())
		if err == nil {
			m.guest, m.kicked = guest, true
		}
		return err
	})
}

// A request is work for the loop, which calls ready until it returns true.
type request struct {
	ready func() bool
	done  chan error
}

// until runs ready in the loop, now and after everything that happens there,
// until it returns true.
func (m *Machine) until(ctx context.Context, ready func() bool) error {
	r := &request{ready, make(chan error, 1)}
	select {
	case m.requests <- r:
	case <-m.stopped:
		return m.closing
	}
	select {
	case err := <-r.done:
		return err
	case <-ctx.Done():
		_ = m.do(func() { m.finish(r, context.Cause(ctx)) }) // a loop that ends finishes r too
		return <-r.done
	}
}

// finish answers a request, unless it has been answered.
func (m *Machine) finish(r *request, err error) {
	if i := slices.Index(m.waiting, r); i >= 0 {
		m.waiting = slices.Delete(m.waiting, i, i+1)
		r.done <- err
	}
}

// do runs f in the loop. It fails only if the machine is gone.
func (m *Machine) do(f func()) error {
	return m.until(context.Background(), func() bool { f(); return true })
}

// try is do for work that can fail, and that a closing machine refuses.
func (m *Machine) try(f func() error) error {
	var failure error
	if err := m.do(func() {
		if failure = m.closing; failure == nil {
			failure = f()
		}
	}); err != nil {
		return err
	}
	return failure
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
