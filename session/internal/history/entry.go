package history

import (
	"strings"
	"time"
	"unicode/utf8"

	"forthbay/session/internal/store"
)

const (
	// While input waits for a busy guest, the state before it is renewed this often.
	renewEvery = 50 * time.Millisecond
	// maxText is how much of a line a step keeps.
	maxText = 240
)

// An entry is a line or a paste on its way to being a step.
type entry struct {
	// upcoming is the state before the entry at the head of the queue, while that is unread.
	upcoming  *store.Record
	renewedAt time.Time
	// open is the state before the entry being read, until that has a line with text.
	open *store.Record
	text []byte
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
// more than blank lines.
func (h *History) Took(taken []byte, startsEntry bool, user string) error {
	e := &h.entry
	if startsEntry {
		*e = entry{open: e.upcoming}
	}
	for i := 0; i < len(taken) && e.open != nil; i++ {
		switch b := taken[i]; {
		case (b == '\r' || b == '\n') && len(e.text) > 0:
			before, text := e.open, strings.ToValidUTF8(strings.TrimSpace(string(e.text)), "\uFFFD")
			e.open, e.text = nil, nil
			return h.Add(Move{Kind: Line, Text: text}, user, time.Now(), before)
		case b == '\b' || b == 0x7F:
			_, size := utf8.DecodeLastRune(e.text)
			e.text = e.text[:len(e.text)-size]
		case len(e.text) == maxText:
		case b > ' ' || b == '\x1b':
			e.text = append(e.text, b)
		case (b == ' ' || b == '\t') && len(e.text) > 0:
			e.text = append(e.text, ' ')
		}
	}
	return nil
}

// Forget is for when the input that was under way has been discarded.
func (h *History) Forget() { h.entry = entry{} }
