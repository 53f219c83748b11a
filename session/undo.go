package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/compact"
)

const (
	undoDepth = 32
	// While input waits for a busy guest, the state before it is renewed this often.
	renewEvery = 50 * time.Millisecond
	maxLabel   = 60
)

// A checkpoint is a state that undo can return to.
type checkpoint struct {
	before string // what came next, in words
	age    time.Duration
	older  compact.Patch // turns its state into that of the checkpoint before it
}

// checkpoints holds only the newest state whole, so that each older one costs
// about as much as its line changed.
type checkpoints struct {
	list   []checkpoint // oldest first
	newest compact.Shared
}

func (cs *checkpoints) push(state emulator.Snapshot, age time.Duration, before string) {
	cs.list = append(cs.list, checkpoint{before, age, compact.Diff(state, cs.newest.Snapshot())})
	if len(cs.list) > undoDepth {
		cs.list = slices.Delete(cs.list, 0, 1)
		cs.list[0].older = nil
	}
	cs.newest = compact.Share(state)
}

func (cs *checkpoints) pop() checkpoint {
	last := len(cs.list) - 1
	c := cs.list[last]
	cs.list, cs.newest = slices.Delete(cs.list, last, last+1), compact.Share(c.older.Apply(cs.newest.Snapshot()))
	return c
}

// A history is the checkpoints, and the one that may come next.
type history struct {
	checkpoints checkpoints

	// The state before the entry at the head of the queue, while that is unread.
	upcoming    emulator.Snapshot
	upcomingAge time.Duration
	// The state before the entry being read, until that has a line with text.
	open    emulator.Snapshot
	openAge time.Duration
	text    []byte
}

// forgetEntry is for when the input that was under way has been discarded.
func (m *Machine) forgetEntry() { m.history = history{checkpoints: m.history.checkpoints} }

// breakGuest brings the guest back to its prompt. by is nil for the host itself.
func (m *Machine) breakGuest(_ *Client) {
	m.timeline.Break()
	m.touch()
}

// prepareUndo is called before a slice in which the guest may start on an entry.
func (m *Machine) prepareUndo() {
	h, age := &m.history, m.timeline.Age()
	if h.upcoming == nil || m.timeline.Last().Stop.WantsInput() || age-h.upcomingAge > renewEvery {
		h.upcoming, h.upcomingAge = m.timeline.Snapshot(), age
	}
}

// noteInput makes a checkpoint once an entry proves to be more than blank lines.
func (h *history) noteInput(taken []byte, startsEntry bool) {
	if startsEntry {
		*h = history{checkpoints: h.checkpoints, open: h.upcoming, openAge: h.upcomingAge}
	}
	for i := 0; i < len(taken) && h.open != nil; i++ {
		switch b := taken[i]; {
		case (b == '\r' || b == '\n') && len(h.text) > 0:
			h.checkpoints.push(h.open, h.openAge, fmt.Sprintf("%q", strings.TrimSpace(string(h.text))))
			h.open, h.text = nil, nil
		case (b == '\b' || b == 0x7F) && len(h.text) > 0:
			h.text = h.text[:len(h.text)-1]
		case (b > ' ' || b == '\x1b' || b == ' ' && len(h.text) > 0) && len(h.text) < maxLabel:
			h.text = append(h.text, b)
		}
	}
}

// Undo returns the machine to just before the last line, paste, reset, restore
// or import, and says in words which that was.
func (m *Machine) Undo(by *Client) (before string, err error) {
	err = m.change(func() error {
		past := &m.history.checkpoints
		if len(past.list) == 0 {
			return errors.New("there is nothing to undo")
		}
		guest, err := m.newGuest(past.newest.Snapshot())
		if err != nil {
			return err
		}
		c := past.pop()
		before = c.before
		m.upheave(fmt.Sprintf("undo by %s: back to before %s", by.User, before))
		m.install(guest, c.age)
		return nil
	})
	return before, err
}

// remember makes what is about to replace the guest undoable.
func (m *Machine) remember(what string) {
	m.history.checkpoints.push(m.timeline.Snapshot(), m.timeline.Age(), what)
}
