package session

import (
	"fmt"
	"image"
	"time"

	"forthbay/session/internal/history"
	"forthbay/session/internal/recovery"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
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
	// Text is the start of the first line that was typed, or words such as
	// "reset". It may hold control characters.
	Text string
}

// History lists the steps that are kept, oldest first.
func (m *Machine) History() (steps []Step, err error) {
	err = m.try(func() error {
		stored, err := m.journal.Steps()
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
	err = m.try(func() error {
		r, err := m.history.StateBefore(step)
		if err != nil {
			return err
		}
		guest, err := m.newGuest(r.State)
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
		move, err := plan(&m.history)
		if err != nil {
			return err
		}
		label = move.Label
		return m.move(move, by, fmt.Sprintf(notice, by.User, label))
	})
	return label, err
}

// Rewind returns the machine to just before a step. That can be undone.
func (m *Machine) Rewind(step int, by *Client) error {
	return m.change(func() error {
		r, err := m.history.StateBefore(step)
		if err != nil {
			return err
		}
		return m.jump(r, fmt.Sprintf("rewind to before step %d", step), by)
	})
}

// jump gives the machine another state, as a step that undo takes back. It runs in the loop.
func (m *Machine) jump(to *store.Record, what string, by *Client) error {
	return m.move(history.Move{Kind: history.Jump, Text: what, To: to}, by, what+" by "+by.User)
}

func (m *Machine) move(move history.Move, by *Client, notice string) error {
	guest, err := m.newGuest(move.To.State)
	if err != nil {
		return fmt.Errorf("the stored machine is %w", err)
	}
	if err := m.addStep(move, by); err != nil {
		return err
	}
	m.upheave(notice)
	m.install(guest, move.To.Age)
	m.firmware = move.To.Firmware
	return nil
}

func (m *Machine) addStep(move history.Move, by *Client) error {
	return m.history.Add(move, by.User, time.Now(), m.stepRecord())
}

// breakGuest brings the guest back to its prompt. by is nil for the host itself.
func (m *Machine) breakGuest(by *Client) {
	if by != nil {
		_ = m.addStep(history.Move{Kind: history.Break, Text: "break"}, by) // a break must work on a full disk too
	}
	m.timeline.Break()
	m.touch()
}

// forgetEntry is for when the input that was under way has been discarded.
func (m *Machine) forgetEntry() { m.history.Forget() }

// past returns the guest's recent run, for a debugger. It runs in the loop. For a
// machine that has been read from disk, it reaches back as far as the journal does.
func (m *Machine) past() *timeline.Past {
	if m.pastIsStored {
		m.pastIsStored = false
		recovery.LengthenPast(&m.timeline, m.journal)
	}
	return m.timeline.Past()
}

// The console's size is not known to the machine. Guests are written for this one.
const castWidth, castHeight = 80, 24

// Cast returns the recent console output with its timing, as an asciicast of version 2.
func (m *Machine) Cast() (file []byte, err error) {
	err = m.try(func() error {
		file = m.timing.Cast(m.output.Recent(), m.name, castWidth, castHeight)
		return nil
	})
	return file, err
}
