package session

import (
	"errors"
	"fmt"
)

// A farewell is why a machine goes, before it is known whether it could be saved.
type farewell struct {
	what  string
	saved error // what to say if it could
}

var (
	// ErrStopping is why sessions end when the host is closed. An error that
	// matches it says in its own words whether the machine could be saved.
	ErrStopping = errors.New("the daemon is stopping; the machine is saved and goes on when it is back")

	errStopping     = farewell{"the daemon is stopping", ErrStopping}
	errUnconfigured = farewell{
		"the machine was taken out of the configuration",
		errors.New("the machine was taken out of the configuration; its state is kept"),
	}
)

func (f farewell) Error() string { return f.what }
func (f farewell) Unwrap() error { return f.saved }

// start runs a machine that has been opened.
func (m *Machine) start() {
	m.disk.Lock() // no timer may use the machine yet
	defer m.disk.Unlock()
	m.started = true
	if m.saver.dirty() {
		m.planSave()
	}
	if m.inMemory() || m.awaitsTimer() {
		_ = m.peek(m.planIdling) // which starts the loop
	}
}

// close saves the machine, tells the viewers how that went, and ends the loop.
func (m *Machine) close(why farewell) error {
	m.disk.Lock()
	defer m.disk.Unlock()
	if m.tryWith(m.peek, func() error {
		// Its clock has to be stored, or it would sleep the same time again.
		if m.awaitsTimer() && m.wake() == nil {
			m.touch()
		}
		m.closing = why
		return nil
	}) != nil {
		return nil // it is closed already
	}
	outcome, err := why.saved, m.putAway()
	if err != nil {
		outcome = fmt.Errorf("%w, and the latest changes are lost: %w", why, err)
	}
	m.end(outcome)
	return err
}

// discard is close without the save.
func (m *Machine) discard() {
	m.disk.Lock()
	defer m.disk.Unlock()
	m.end(errDeleted)
}

func (m *Machine) end(why error) {
	_ = m.peek(func() { // fails if it has ended already
		m.closing = why
		m.dismissAll(why)
		m.probe.detach(why)
		m.quit = true
	})
	<-m.door.stopped
}
