package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/recovery"
	"forthbay/session/internal/store"
)

var errDeleted = errors.New("the machine was deleted")

// Create adds a machine that lasts, and returns once it has booted.
func (h *Host) Create(ctx context.Context, name, typeName string) error {
	return h.CreateAs(ctx, name, Plan{Type: typeName})
}

// CreateAs is Create that can make more than a new machine of a type.
func (h *Host) CreateAs(ctx context.Context, name string, plan Plan) error {
	if plan.Template != nil {
		plan.Type = plan.Template.Type()
	}
	m, err := h.add(name, plan, nil)
	if err != nil {
		return err
	}
	if err := m.audience.AwaitBoot(ctx); err != nil {
		return err
	}
	return m.keeper.Save()
}

// Fork adds a copy of a machine as it is now, without its snapshots and history.
func (h *Host) Fork(from *Machine, name string) error {
	record, err := from.capture()
	if err != nil {
		return err
	}
	return h.addCopy(name, record)
}

// ForkAt is Fork of a machine as it was just before a step.
func (h *Host) ForkAt(from *Machine, name string, step int) error {
	record, err := ask(from, func() (*store.Record, error) { return from.ledger.History.StateBefore(step) })
	if err != nil {
		return err
	}
	return h.addCopy(name, record)
}

func (h *Host) addCopy(name string, record *store.Record) error {
	record.Counters, record.Paused = store.Counters{}, false
	_, err := h.add(name, Plan{Type: record.Type}, record)
	return err
}

// Import reads an export or a journal. It adds that machine under name, or gives its
// state to the machine of that name, which can be undone.
func (h *Host) Import(name string, file io.Reader, by *Client) error {
	record, err := h.readExport(file, h.config.Load().Limits.ImportSize)
	if err != nil {
		return err
	}
	if m := h.Machine(name); m != nil {
		return m.change(func() error { return m.audience.Jump(record, "import", by) })
	}
	record.Input, record.Paused = nil, false
	if _, err = h.add(name, Plan{Type: record.Type}, record); errors.Is(err, store.ErrDamaged) {
		return fmt.Errorf("the file is %w", err)
	}
	return err
}

func (h *Host) readExport(file io.Reader, limit config.Size) (*store.Record, error) {
	record, err := recovery.Read(file, int(limit), h.findType)
	if errors.Is(err, store.ErrTooLarge) {
		return nil, fmt.Errorf("the file is %w; the limit is %v (limits.import_size)", err, limit)
	} else if err != nil {
		return nil, fmt.Errorf("the file is %w", err)
	}
	return record, nil
}

// add starts a machine from a record, or by the plan if that is nil.
func (h *Host) add(name string, plan Plan, record *store.Record) (*Machine, error) {
	if err := config.CheckMachineName(name); err != nil {
		return nil, err
	}
	h.fleet.Lock()
	defer h.fleet.Unlock()
	cfg, machines := h.config.Load(), *h.machines.Load()
	at, taken := machines.find(name)
	typ, err := h.findType(plan.Type)
	if err != nil {
		return nil, err
	}
	m := h.newMachine(cfg, name, typ)
	switch {
	case h.closed:
		return nil, errStopping
	case taken:
		return nil, fmt.Errorf("there is already a machine %s", name)
	case m.folder.Exists():
		return nil, fmt.Errorf("the state of an earlier machine %s is still kept; configure that again, or use another name", name)
	case len(machines) >= cfg.Limits.Machines:
		return nil, fmt.Errorf("the limit of %d machines is reached (limits.machines)", cfg.Limits.Machines)
	case h.pool.Store.Room(int64(cfg.Limits.Reserve)) < 0:
		return nil, fmt.Errorf("cannot store %s: %w", name, store.ErrReserve)
	}
	if err := plan.layOut(m.folder); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot store %s: %w", name, err), m.folder.Remove())
	}
	if err := m.begin(record); err != nil {
		return nil, errors.Join(err, m.folder.Remove())
	}
	m.keeper.Start()
	if err = m.folder.MarkCreated(plan.Type); err == nil && record != nil {
		err = m.keeper.Save()
	}
	if err != nil {
		m.keeper.Discard(errDeleted)
		return nil, errors.Join(fmt.Errorf("cannot store %s: %w", name, err), m.folder.Remove())
	}
	h.publish(slices.Insert(slices.Clone(machines), at, m))
	return m, nil
}

// begin gives a machine that has never been stored a copy's state, or a new one if that is nil.
func (m *Machine) begin(copied *store.Record) error {
	if copied == nil {
		return m.keeper.Wake()
	}
	guest, err := m.profile.NewGuest(copied.State)
	if err != nil {
		return err
	}
	if err := m.keeper.Wake(); err != nil {
		return err
	}
	m.ledger.Resume(copied.Summary, emulator.Result{})
	m.audience.Install(guest, copied.Age, copied.Firmware)
	if copied.HalfLine {
		m.timeline.Break()
	}
	m.output.Load(copied.Scrollback)
	return nil
}

// Delete removes a created machine for good, with its snapshots.
func (h *Host) Delete(m *Machine) error {
	h.fleet.Lock()
	defer h.fleet.Unlock()
	machines := *h.machines.Load()
	at, found := machines.find(m.Name())
	switch _, configured := h.config.Load().Machines[m.Name()]; {
	case h.closed:
		return errStopping
	case !found || machines[at] != m:
		return errDeleted
	case configured:
		return fmt.Errorf("%s comes from the configuration, so it cannot be deleted here; `reset` makes it new", m.Name())
	}
	h.publish(slices.Delete(slices.Clone(machines), at, at+1))
	m.keeper.Discard(errDeleted)
	return m.folder.Remove()
}
