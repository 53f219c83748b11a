package session

import (
	"errors"
	"fmt"
	"image"
	"io/fs"
	"time"

	"forthbay/session/internal/history"
	"forthbay/session/internal/store"
)

// ErrNoStep means that a step was never taken, or is no longer kept.
var ErrNoStep = store.ErrNoStep

// A Step is something that was done to a machine. Its state is the one just before it.
type Step struct {
	Number int
	Time   time.Time
	User   string
	// Kind is "line" for a line, a paste or a session without a terminal; "jump"
	// for a reset, restore, import or rewind; or "break", "undo" or "redo".
	Kind string
	// Text is the start of the first line, as it stood after any editing, or words
	// such as "reset". It may hold control characters.
	Text string
}

// History lists the steps that are kept, oldest first.
func (m *Machine) History() (steps []Step, err error) {
	err = m.door.Try(func() error {
		stored, err := m.ledger.Journal().Steps()
		for _, s := range stored {
			steps = append(steps, Step{s.Number, s.Time, s.User, s.Kind, s.Text})
		}
		return err
	})
	return steps, err
}

// A Preview is what a machine showed at some time.
type Preview struct {
	Output []byte          // the end of the console's output
	Frame  *image.Paletted // nil if there is no screen
}

// Preview returns what the machine showed just before a step, and changes nothing.
func (m *Machine) Preview(step int) (p Preview, err error) {
	err = m.door.Try(func() error {
		r, err := m.ledger.History.StateBefore(step)
		if err != nil {
			return err
		}
		guest, err := m.profile.NewGuest(r.State)
		if screen, ok := guest.Screen(); ok {
			p.Frame = screen.Frame()
		}
		p.Output = r.Scrollback
		return err
	})
	return p, err
}

// Undo returns the machine to just before the last line, paste, reset, restore,
// import or rewind, and says in words which that was.
func (m *Machine) Undo(by *Client) (before string, err error) {
	return m.retrace((*history.History).PlanUndo, by, "undo by %s: back to before %s")
}

// Redo takes back the last undo, and says in words what that had undone.
func (m *Machine) Redo(by *Client) (after string, err error) {
	return m.retrace((*history.History).PlanRedo, by, "redo by %s: forward to after %s")
}

func (m *Machine) retrace(plan func(*history.History) (history.Move, error), by *Client, notice string) (label string, err error) {
	err = m.change(func() error {
		move, err := plan(&m.ledger.History)
		if err != nil {
			return err
		}
		label = move.Label
		return m.audience.Move(move, by, fmt.Sprintf(notice, by.User, label))
	})
	return label, err
}

// Rewind returns the machine to just before a step. That can be undone.
func (m *Machine) Rewind(step int, by *Client) error {
	return m.change(func() error {
		r, err := m.ledger.History.StateBefore(step)
		if err != nil {
			return err
		}
		return m.audience.Jump(r, fmt.Sprintf("rewind to before step %d", step), by)
	})
}

// Cast returns the recent console output with its timing, as an asciicast of version 2.
func (m *Machine) Cast() ([]byte, error) {
	return ask(m, func() ([]byte, error) { return m.ledger.Cast(), nil })
}

// Rescued returns the typed text that could not be run again after a crash. It is
// empty if there has been none.
func (m *Machine) Rescued() ([]byte, error) {
	if m.profile.Throwaway {
		return nil, nil
	}
	text, err := m.folder.LoadRescued()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return text, err
}
