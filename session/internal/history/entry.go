package history

import (
	"time"

	"forthbay/session/internal/store"
)

// While input waits for a busy guest, the state before it is renewed this often.
const renewEvery = 50 * time.Millisecond

// An entry is a line or a paste on its way to being a step.
type entry struct {
	// upcoming is the state before the entry at the head of the queue, while that is unread.
	upcoming  *store.Record
	renewedAt time.Time
	// open is the state before the entry being read, until that has a line with text.
	open  *store.Record
	typed caption
}

// Prepare is called before a run in which the guest may start on an entry.
// waiting says that the guest is ready for it.
func (h *History) Prepare(waiting bool, present func() *store.Record) {
	e, now := &h.entry, time.Now()
	if e.upcoming == nil || waiting || now.Sub(e.renewedAt) > renewEvery {
		e.upcoming, e.renewedAt = present(), now
	}
}

// Took follows what the guest reads, and adds a step once an entry proves to be
// more than blank lines. edited gives the line that ends at a place in taken, if
// the guest's editor has made it.
func (h *History) Took(taken []byte, edited func(at int) (string, bool), startsEntry bool, user string) error {
	e := &h.entry
	if startsEntry {
		*e = entry{open: e.upcoming}
	}
	for i := 0; i < len(taken) && e.open != nil; i++ {
		if b := taken[i]; b != '\r' && b != '\n' {
			e.typed.add(b)
			continue
		}
		if line, ok := edited(i); ok {
			e.typed = captionOf(line)
		}
		before, text := e.open, e.typed.String()
		if e.typed = (caption{}); text != "" {
			e.open = nil
			return h.Add(Move{Kind: Line, Text: text}, user, time.Now(), before)
		}
	}
	return nil
}

// Forget is for when the input that was under way has been discarded.
func (h *History) Forget() { h.entry = entry{} }
