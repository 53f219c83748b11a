package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"

	"forthbay/config"
	"forthbay/session/internal/store"
)

var errDeleted = errors.New("the machine was deleted")

// Create adds a machine that lasts, and returns once it has booted.
func (h *Host) Create(ctx context.Context, name, typeName string) error {
	m, err := h.add(name, typeName, nil)
	if err != nil {
		return err
	}
	if err := m.awaitBoot(ctx); err != nil {
		return err
	}
	return m.save()
}

// Fork adds a copy of a machine as it is now, without its snapshots.
func (h *Host) Fork(from *Machine, name string) error {
	record, err := from.capture()
	if err != nil {
		return err
	}
	record.Counters, record.Paused = store.Counters{}, false
	_, err = h.add(name, record.Type, record)
	return err
}

// Import reads an exported machine. It adds that under name, or gives its state
// to the machine of that name, which can be undone.
func (h *Host) Import(name string, file io.Reader, by *Client) error {
	limit := h.config.Load().Limits.ImportSize
	record, err := store.Read(file, int(limit))
	if errors.Is(err, store.ErrTooLarge) {
		return fmt.Errorf("the file is %w; the limit is %v (limits.import_size)", err, limit)
	} else if err != nil {
		return fmt.Errorf("the file is %w", err)
	}
	if m := h.Machine(name); m != nil {
		return m.replace(record, "import", by)
	}
	record.Input, record.Paused = nil, false
	if _, err = h.add(name, record.Type, record); errors.Is(err, store.ErrDamaged) {
		return fmt.Errorf("the file is %w", err)
	}
	return err
}

// add starts a machine from a record, or a new one if that is nil.
func (h *Host) add(name, typeName string, record *store.Record) (*Machine, error) {
	if err := config.CheckMachineName(name); err != nil {
		return nil, err
	}
	h.fleet.Lock()
	defer h.fleet.Unlock()
	cfg, machines := h.config.Load(), maps.Clone(*h.machines.Load())
	m, err := h.newMachine(cfg, name, typeName)
	switch {
	case err != nil:
		return nil, err
	case h.closed:
		return nil, ErrStopping
	case machines[name] != nil:
		return nil, fmt.Errorf("there is already a machine %s", name)
	case m.folder.Exists():
		return nil, fmt.Errorf("the state of an earlier machine %s is still kept; configure that again, or use another name", name)
	case len(machines) >= cfg.Limits.Machines:
		return nil, fmt.Errorf("the limit of %d machines is reached (limits.machines)", cfg.Limits.Machines)
	case record == nil:
		err = m.startNew()
	default:
		err = m.adopt(record)
	}
	if err != nil {
		return nil, err
	}
	if err = m.folder.MarkCreated(typeName); err == nil && record != nil {
		err = h.write(m.folder, record)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot store %s: %w", name, err), m.folder.Remove())
	}
	m.start()
	machines[name] = m
	h.publish(machines)
	return m, nil
}

// Delete removes a created machine for good, with its snapshots.
func (h *Host) Delete(m *Machine) error {
	h.fleet.Lock()
	defer h.fleet.Unlock()
	machines := maps.Clone(*h.machines.Load())
	switch _, configured := h.config.Load().Machines[m.name]; {
	case h.closed:
		return ErrStopping
	case machines[m.name] != m:
		return errDeleted
	case configured:
		return fmt.Errorf("%s comes from the configuration, so it cannot be deleted here; `reset` makes it new", m.name)
	}
	delete(machines, m.name)
	h.publish(machines)
	_ = m.close(errDeleted) // that it cannot be saved does not matter now
	return m.folder.Remove()
}
