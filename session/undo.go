package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unique"

	"forthbay/emulator"
)

const (
	undoDepth = 32
	// Checkpoints share equal pages, across all machines, so one costs about as
	// much as the line before it changed.
	pageSize = 1 << 10
	// Larger parts are files, which seldom change and are shared whole.
	maxPagedPart = 64 << 10
	// While input waits for a busy guest, the state before it is renewed this often.
	renewEvery = 50 * time.Millisecond
	maxLabel   = 60
)

// A checkpoint is a state that undo can return to.
type checkpoint struct {
	before string // what came next, in words
	age    time.Duration
	paged  map[string][]unique.Handle[string]
	whole  emulator.Snapshot
}

func newCheckpoint(state emulator.Snapshot, age time.Duration, before string) checkpoint {
	c := checkpoint{before, age, map[string][]unique.Handle[string]{}, emulator.Snapshot{}}
	for name, part := range state {
		if len(part) > maxPagedPart {
			c.whole[name] = part
			continue
		}
		pages := make([]unique.Handle[string], 0, (len(part)+pageSize-1)/pageSize)
		for page := range slices.Chunk(part, pageSize) {
			pages = append(pages, unique.Make(string(page)))
		}
		c.paged[name] = pages
	}
	return c
}

func (c checkpoint) state() emulator.Snapshot {
	state := emulator.Snapshot{}
	for name, part := range c.whole {
		state[name] = part
	}
	for name, pages := range c.paged {
		part := make([]byte, 0, len(pages)*pageSize)
		for _, page := range pages {
			part = append(part, page.Value()...)
		}
		state[name] = part
	}
	return state
}

// A history is the checkpoints, oldest first, and the one that may come next.
type history struct {
	checkpoints []checkpoint

	// The state before the entry at the head of the queue, while that is unread.
	upcoming    emulator.Snapshot
	upcomingAge time.Duration
	// The state before the entry being read, until that has a line with text.
	open    emulator.Snapshot
	openAge time.Duration
	text    []byte
}

func (h *history) push(c checkpoint) {
	if len(h.checkpoints) == undoDepth {
		h.checkpoints = slices.Delete(h.checkpoints, 0, 1)
	}
	h.checkpoints = append(h.checkpoints, c)
}

// forgetEntry is for when the input that was under way has been discarded.
func (h *history) forgetEntry() { *h = history{checkpoints: h.checkpoints} }

// prepareUndo is called before a slice in which the guest may start on an entry.
func (m *Machine) prepareUndo() {
	h, age := &m.history, m.age.read()
	if h.upcoming == nil || m.last.Stop.WantsInput() || age-h.upcomingAge > renewEvery {
		h.upcoming, h.upcomingAge = m.guest.Snapshot(), age
	}
}

// noteInput makes a checkpoint once an entry proves to be more than blank lines.
func (h *history) noteInput(taken []byte, startsEntry bool) {
	if startsEntry {
		*h = history{checkpoints: h.checkpoints, open: h.upcoming, openAge: h.upcomingAge}
	}
	for i := 0; i < len(taken) && h.open != nil; i++ {
		switch b := taken[i]; {
		case isLineEnd(b) && len(h.text) > 0:
			h.push(newCheckpoint(h.open, h.openAge, fmt.Sprintf("%q", strings.TrimSpace(string(h.text)))))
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
		last := len(m.history.checkpoints) - 1
		if last < 0 {
			return errors.New("there is nothing to undo")
		}
		c := m.history.checkpoints[last]
		guest, err := m.newGuest(c.state())
		if err != nil {
			return err
		}
		before, m.history.checkpoints = c.before, slices.Delete(m.history.checkpoints, last, last+1)
		m.upheave(fmt.Sprintf("undo by %s: back to before %s", by.User, before))
		m.install(guest, c.age)
		return nil
	})
	return before, err
}

// remember makes what is about to replace the guest undoable.
func (m *Machine) remember(what string) {
	m.history.push(newCheckpoint(m.guest.Snapshot(), m.age.read(), what))
}
