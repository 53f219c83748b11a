// Package session hosts machines: it runs them, shares their consoles among
// viewers, and keeps them on disk. It knows nothing of networks or of who may
// do what.
package session

import (
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/session/internal/keeper"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
)

// ErrStopping is why sessions end when the host is closed. An error that matches
// it says in its own words whether the machine could be saved.
var ErrStopping = errors.New("the daemon is stopping; the machine is saved and goes on when it is back")

var (
	errStopping     = keeper.Farewell{What: "the daemon is stopping", Saved: ErrStopping}
	errUnconfigured = keeper.Farewell{
		What:  "the machine was taken out of the configuration",
		Saved: errors.New("the machine was taken out of the configuration; its state is kept"),
	}
)

// A Host runs a set of machines.
type Host struct {
	log       *slog.Logger
	pool      *keeper.Pool
	config    atomic.Pointer[config.Config]
	metrics   hostMetrics
	cores     *pacing.Cores
	firmwares profile.Firmwares

	// Seams for tests.
	findType  func(name string) (emulator.Type, error)
	diskFault func() error

	// fleet serialises changes to the set of machines, which are slow.
	fleet    sync.Mutex
	closed   bool
	onChange func()
	// machines is replaced, never changed, so that lookups wait for nothing.
	machines atomic.Pointer[roster]
}

// A roster is machines, sorted by name.
type roster []*Machine

func (r roster) find(name string) (at int, found bool) {
	return slices.BinarySearchFunc(r, name, func(m *Machine, name string) int { return strings.Compare(m.Name(), name) })
}

func (r roster) get(name string) *Machine {
	if at, found := r.find(name); found {
		return r[at]
	}
	return nil
}

func newHost(cfg *config.Config, log *slog.Logger) *Host {
	h := &Host{
		log: log, metrics: newHostMetrics(),
		cores:    pacing.NewCores(),
		findType: catalog.Find,
	}
	h.pool = keeper.NewPool(keeper.Metrics{
		SaveDuration: h.metrics.saveDuration, SaveFailures: h.metrics.saveFailures, DamagedFiles: h.metrics.damagedFiles,
	})
	h.config.Store(cfg)
	h.machines.Store(&roster{})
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
	if h.pool.Store, err = store.Open(cfg.State); err != nil {
		return err
	}
	h.pool.Store.Fault = h.diskFault
	if err := h.Reload(cfg); err != nil {
		return errors.Join(err, h.pool.Store.Close())
	}
	return nil
}

// Reload applies a new configuration. On an error, nothing has changed.
func (h *Host) Reload(cfg *config.Config) error {
	h.fleet.Lock()
	defer h.fleet.Unlock()
	if h.closed {
		return errStopping
	}
	wanted, err := h.pool.Store.Created(func(name string) bool {
		_, err := h.findType(name)
		return err == nil
	})
	if err != nil {
		return err
	}
	for name, settings := range cfg.Machines {
		wanted[name] = settings.Type
	}
	for _, name := range slices.Sorted(maps.Keys(cfg.Machines)) {
		if err := checkTemplate(cfg.Machines[name], h.pool.Store.Folder(name), wanted); err != nil {
			return fmt.Errorf("machine %s: %w", name, err)
		}
	}
	old := *h.machines.Load()
	next, err := h.loadMissing(cfg, wanted, old)
	if err != nil {
		return err
	}

	h.config.Store(cfg)
	for _, m := range next {
		if old.get(m.Name()) == nil {
			m.keeper.Start()
		} else if err := m.reconfigure(cfg); err != nil {
			m.profile.Log.Error("cannot apply the new settings", "error", err)
		}
	}
	takeTemplates(cfg, next)
	h.publish(next)
	for _, m := range old {
		if next.get(m.Name()) == nil {
			_ = m.keeper.Close(errUnconfigured) // save reports its own failure
		}
	}
	return nil
}

// loadMissing returns the wanted machines: the running ones, and others loaded.
func (h *Host) loadMissing(cfg *config.Config, wanted map[string]string, running roster) (roster, error) {
	var loading errgroup.Group
	loading.SetLimit(keeper.MaxWriters)
	names := slices.Sorted(maps.Keys(wanted))
	loaded := make(roster, len(names))
	for i, name := range names {
		loading.Go(func() (err error) {
			_, configured := cfg.Machines[name]
			if loaded[i] = running.get(name); loaded[i] == nil {
				loaded[i] = h.newMachine(cfg, name, h.storedType(wanted[name]))
				if m := loaded[i]; !m.wantsTemplate(cfg) || m.folder.Exists() {
					if misfit := m.keeper.Open(); configured {
						err = misfit
					}
				}
			} else if configured && loaded[i].Type() != wanted[name] {
				err = fmt.Errorf("it is of type %s and cannot become %s; use another name", loaded[i].Type(), wanted[name])
			}
			if err != nil {
				return fmt.Errorf("machine %s: %w", name, err)
			}
			return nil
		})
	}
	if err := loading.Wait(); err != nil {
		for _, m := range loaded {
			if running.get(m.Name()) == nil {
				m.keeper.Release()
			}
		}
		return nil, err
	}
	return loaded, nil
}

// storedType stands in for a type that this release lacks, so that a machine
// of that type is only unreadable.
func (h *Host) storedType(name string) emulator.Type {
	typ, err := h.findType(name)
	if err != nil {
		return emulator.Type{Name: name, New: func(emulator.Options) (emulator.Machine, error) { return nil, err }}
	}
	return typ
}

func (h *Host) publish(machines roster) {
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
func (h *Host) Machine(name string) *Machine { return h.machines.Load().get(name) }

// Machines returns all machines, sorted by name.
func (h *Host) Machines() []*Machine { return slices.Clone(*h.machines.Load()) }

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
	var closing errgroup.Group
	closing.SetLimit(4 * keeper.MaxWriters)
	for i, m := range machines {
		closing.Go(func() error {
			failures[i] = m.keeper.Close(errStopping)
			return nil
		})
	}
	_ = closing.Wait() // the errors are in failures
	return errors.Join(append(failures, h.pool.Store.Close())...)
}
