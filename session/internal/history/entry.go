package history

import (
	"bytes"
	"cmp"
	"time"

	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// While input waits for a busy guest, the state before it is renewed this often.
const renewEvery = 50 * time.Millisecond

// An entry is a line or a paste on its way to being a step.
type entry struct {
	// upcoming is the state before the entry at the head of the queue, while that is unread.
	upcoming  *store.Record
	renewedAt time.Time
	awaited   bool // the guest is ready for it
	// open is the state before the entry being read, until that has a line with text.
	open  *store.Record
	typed caption
	echo  echo
}

// Prepare is called before a run in which the guest may start on an entry.
// waiting says that the guest is ready for it.
func (h *History) Prepare(waiting bool, present func() *store.Record) {
	e, now := &h.entry, time.Now()
	if e.awaited = waiting; e.upcoming == nil || waiting || now.Sub(e.renewedAt) > renewEvery {
		e.upcoming, e.renewedAt = present(), now
	}
}

// Follow is told what each run has read and printed. It adds a step once an entry
// proves to be more than blank lines.
func (h *History) Follow(o *timeline.Outcome, startsEntry bool, user string) error {
	e := &h.entry
	if startsEntry && len(o.Taken) > 0 {
		// What a busy guest prints next is no echo.
		*e = entry{open: e.upcoming, echo: echo{lost: !e.awaited}}
	}
	for i := 0; i < len(o.Taken) && e.open != nil; i++ {
		if b := o.Taken[i]; b != '\r' && b != '\n' {
			e.typed.add(b)
		} else if text := e.endLine(o, i); text != "" {
			before := e.open
			e.open = nil
			return h.Add(Move{Kind: Line, Text: text}, user, time.Now(), before)
		}
	}
	if e.open != nil {
		e.echo.print(o.Printed)
	}
	return nil
}

// endLine returns the text of the line that ends with o.Taken[at].
func (e *entry) endLine(o *timeline.Outcome, at int) string {
	keys, shown := e.typed, e.echo
	e.typed, e.echo = caption{}, echo{lost: true}
	if line, ok := o.Edited(at); ok {
		return captionOf(line)
	}
	rest, _, _ := bytes.Cut(o.Printed, []byte{'\n'})
	if shown.print(rest); keys.edited && !shown.lost {
		return cmp.Or(captionOf(string(shown.row)), keys.String())
	}
	return keys.String()
}

// Forget is for when the input that was under way has been discarded.
func (h *History) Forget() { h.entry = entry{} }
