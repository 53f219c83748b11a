// Package history turns what is done to a machine into steps, and knows where
// undo and redo lead. Going back is a step too, so it destroys nothing.
package history

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"forthbay/session/internal/store"
)

// A Kind is a sort of step. The values are a stored format.
type Kind string

// The kinds of step.
const (
	Line Kind = "line" // or a paste, or a whole session without a terminal
	// Jump replaces the whole state, as a reset, a restore or a rewind does.
	Jump  Kind = "jump"
	Break Kind = "break"
	Undo  Kind = "undo"
	Redo  Kind = "redo"
)

const (
	// maxLabel is how much of a line a message quotes.
	maxLabel = 60
	// maxPreview is how much of the console's output is kept with a step.
	maxPreview = 8 << 10
)

// A History is one machine's steps. One goroutine uses it.
type History struct {
	journal *store.Journal
	last    int // the newest step's number
	cursor  store.Cursor
	entry   entry
}

// Use goes on with the steps in a journal. A nil one lets go of the last.
func (h *History) Use(journal *store.Journal) {
	if h.journal = journal; journal == nil {
		return
	}
	_, h.last = journal.StepRange()
	newest, _ := journal.Step(h.last) // without one, there is nothing to undo
	h.cursor = newest.After
}

// A Move is a step that is about to be taken.
type Move struct {
	Kind Kind
	Text string
	// To is the state that an undo or a redo returns to.
	To *store.Record
	// Label words the step that it takes back or does again.
	Label string

	after store.Cursor
}

// Add records a move, with the state just before it.
func (h *History) Add(move Move, user string, at time.Time, before *store.Record) error {
	s := store.Step{
		Number: h.last + 1, Aside: move.Kind != Line && move.Kind != Jump,
		Kind: string(move.Kind), Time: at, User: user, Text: move.Text, Before: h.cursor, After: move.after,
	}
	switch move.Kind {
	case Line, Jump:
		s.After = store.Cursor{Undo: s.Number}
	case Break:
		s.After = h.cursor
	}
	kept := *before
	kept.Scrollback = kept.Scrollback[max(0, len(kept.Scrollback)-maxPreview):]
	if err := h.journal.AddStep(s, &kept); err != nil {
		h.cursor = store.Cursor{} // undo must not pass over it without a word
		return err
	}
	h.last, h.cursor = s.Number, s.After
	return nil
}

// PlanUndo returns the move to just before the last line or jump that has not been undone.
func (h *History) PlanUndo() (Move, error) {
	s, state, err := h.target(h.cursor.Undo, Undo)
	label := "the " + s.Text
	if Kind(s.Kind) == Line {
		label = fmt.Sprintf("%.*q", maxLabel, s.Text)
	}
	return Move{Undo, "undo of " + label, state, label, store.Cursor{Undo: s.Before.Undo, Redo: h.last + 1}}, err
}

// PlanRedo returns the move to just before the last undo, if only undos and
// breaks have come since.
func (h *History) PlanRedo() (Move, error) {
	s, state, err := h.target(h.cursor.Redo, Redo)
	label := strings.TrimPrefix(s.Text, "undo of ")
	return Move{Redo, "redo of " + label, state, label, s.Before}, err
}

func (h *History) target(number int, kind Kind) (s store.Step, state *store.Record, err error) {
	if number == 0 {
		return s, nil, fmt.Errorf("there is nothing to %s", kind)
	}
	if s, err = h.journal.Step(number); errors.Is(err, store.ErrNoStep) {
		return s, nil, fmt.Errorf("there is nothing to %s: older steps are no longer kept (limits.history, limits.history_size)", kind)
	} else if err != nil {
		return s, nil, fmt.Errorf("step %d: %w", number, err)
	}
	state, err = h.StateBefore(number)
	return s, state, err
}

// StateBefore returns the machine as it was just before a step.
func (h *History) StateBefore(number int) (*store.Record, error) {
	state, err := h.journal.StateBefore(number)
	switch first, last := h.journal.StepRange(); {
	case err == nil:
		return state, nil
	case !errors.Is(err, store.ErrNoStep):
		return nil, fmt.Errorf("step %d: %w", number, err)
	case last == 0:
		return nil, fmt.Errorf("there is %w: the history is empty", err)
	case number > 0 && number < last:
		return nil, fmt.Errorf("there is %w: step %d is no longer kept; the history has steps %d to %d", err, number, first, last)
	default:
		return nil, fmt.Errorf("there is %w: the history has steps %d to %d", err, first, last)
	}
}
