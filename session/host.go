// Package session hosts machines: it runs them, shares their consoles among
// viewers, and keeps them on disk. It knows nothing of networks or of who may
// do what.
package session

import (
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/store"
)

// maxWriters bounds the threads that wait for the disk.
const maxWriters = 16

var (
	// ErrStopping is why sessions end when the host is closed.
	ErrStopping = errors.New("the daemon is stopping; the machine is saved and goes on when it is back")

	errUnconfigured = errors.New("the machine was taken out of the configuration; its state is kept")
)

// A Host runs a set of machines.
type Host struct {
	log     *slog.Logger
	store   *store.Store // nil for a throw-away machine
	config  atomic.Pointer[config.Config]
	metrics hostMetrics
	cores   *pacing.Cores
	writers chan struct{}

	// Seams for tests.
	findType   func(name string) (emulator.Type, error)
	saveRecord func(store.Folder, *store.Record) error

	// fleet serialises changes to the set of machines, which are slow.
	fleet    sync.Mutex
	closed   bool
	onChange func()
	// machines is replaced, never changed, so that lookups wait for nothing.
	machines atomic.Pointer[map[string]*Machine]
}

func newHost(cfg *config.Config, log *slog.Logger) *Host {
	h := &Host{
		log: log, metrics: newHostMetrics(),
		cores:    pacing.NewCores(),
		writers:  make(chan struct{}, maxWriters),
		findType: catalog.Find, saveRecord: store.Folder.Save,
	}
	h.config.Store(cfg)
	h.machines.Store(&map[string]*Machine{})
	return h
}

// Open locks the state folder, and starts the machines that are configured or
// were created there.
func Open(cfg *config.Config, log *slog.Logger) (*Host, error) {
	h := newHost(cfg, log)
	if err := h.open(cfg); err != nil {
		return nil, err
	}
	return h, nil
}

func (h *Host) open(cfg *config.Config) (err error) {
	if h.store, err = store.Open(cfg.State); err != nil {
		return err
	}
	if err := h.Reload(cfg); err != nil {
		return errors.Join(err, h.store.Close())
	}
	return nil
}

// Reload applies a new configuration. On an error, nothing has changed.
func (h *Host) Reload(cfg *config.Config) error {
	h.fleet.Lock()
	defer h.fleet.Unlock()
	if h.closed {
		return ErrStopping
	}
	wanted, err := h.store.Created(func(name string) bool {
		_, err := h.findType(name)
		return err == nil
	})
	if err != nil {
		return err
	}
	for name, settings := range cfg.Machines {
		wanted[name] = settings.Type
	}
	old := *h.machines.Load()
	next, err := h.loadMissing(cfg, wanted, old)
	if err != nil {
		return err
	}

	h.config.Store(cfg)
	for name, m := range next {
		if old[name] == nil {
			m.start()
		} else if err := m.reconfigure(cfg); err != nil {
			m.log.Error("cannot apply the new settings", "error", err)
		}
	}
	h.publish(next)
	for name, m := range old {
		if next[name] == nil {
			_ = m.close(errUnconfigured) // save reports its own failure
		}
	}
	return nil
}

// loadMissing returns the wanted machines: the running ones, and others loaded.
func (h *Host) loadMissing(cfg *config.Config, wanted map[string]string, running map[string]*Machine) (map[string]*Machine, error) {
	var loading errgroup.Group
	loading.SetLimit(2 * runtime.GOMAXPROCS(0))
	names := slices.Sorted(maps.Keys(wanted))
	loaded := make([]*Machine, len(names))
	for i, name := range names {
		loading.Go(func() (err error) {
			if loaded[i] = running[name]; loaded[i] == nil {
				if loaded[i], err = h.newMachine(cfg, name, wanted[name]); err == nil {
					err = loaded[i].load()
				}
			} else if loaded[i].Type() != wanted[name] {
				err = fmt.Errorf("it is of type %s and cannot become %s; use another name", loaded[i].Type(), wanted[name])
			}
			if err != nil {
				return fmt.Errorf("machine %s: %w", name, err)
			}
			return nil
		})
	}
	if err := loading.Wait(); err != nil {
		return nil, err
	}
	machines := make(map[string]*Machine, len(loaded))
	for _, m := range loaded {
		machines[m.name] = m
	}
	return machines, nil
}

func (h *Host) publish(machines map[string]*Machine) {
	h.machines.Store(&machines)
	if h.onChange != nil {
		h.onChange()
	}
}

// OnChange calls f now, and whenever machines come, go or get new settings.
// The calls never overlap, and f must not add or remove a machine.
func (h *Host) OnChange(f func()) {
	h.fleet.Lock()
	defer h.fleet.Unlock()
	h.onChange = f
	f()
}

// Machine returns the named machine, or nil.
func (h *Host) Machine(name string) *Machine { return (*h.machines.Load())[name] }

// Machines returns all machines, sorted by name.
func (h *Host) Machines() []*Machine {
	return slices.SortedFunc(maps.Values(*h.machines.Load()), func(a, b *Machine) int {
		return strings.Compare(a.name, b.name)
	})
}

// Close ends all sessions, saves all machines and unlocks the state folder.
func (h *Host) Close() error {
	h.fleet.Lock()
	defer h.fleet.Unlock()
	if h.closed {
		return nil
	}
	h.closed = true
	machines := h.Machines()
	failures := make([]error, len(machines))
	var closing sync.WaitGroup
	for i, m := range machines {
		closing.Go(func() { failures[i] = m.close(ErrStopping) })
	}
	closing.Wait()
	return errors.Join(append(failures, h.store.Close())...)
}
