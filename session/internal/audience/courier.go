package audience

import (
	"cmp"
	"context"

	"forthbay/session/internal/door"
	"forthbay/session/internal/input"
)

// A courier takes a viewer's input to the queue, a piece at a time.
type courier struct {
	viewer *Viewer
	errand *door.Errand
	// These belong to the machine's goroutine while the errand is away.
	piece   input.Piece
	verdict input.Verdict
}

func newCourier(v *Viewer) *courier {
	c := &courier{viewer: v}
	c.errand = v.audience.door.NewErrand(c.enqueue)
	return c
}

// deliver waits for room in the queue. For keys it leaves that to the next call,
// since waking their typist again would delay the echo.
func (c *courier) deliver(piece input.Piece) (input.Verdict, error) {
	gone := c.viewer.gone
	if err := cmp.Or(c.errand.Await(gone), context.Cause(gone)); err != nil {
		return input.NoRoom, err
	}
	c.piece = piece
	if c.errand.Start(); piece.Keys {
		return input.Queued, nil
	}
	if err := c.errand.Await(gone); err != nil || c.waits() {
		return input.NoRoom, cmp.Or(err, context.Cause(gone))
	}
	return c.verdict, nil
}

// waits reports whether the last piece has found no room so far.
func (c *courier) waits() bool { return c.verdict == input.NoRoom }

func (c *courier) enqueue() (done bool) {
	v, a := c.viewer, c.viewer.audience
	if c.verdict = input.NoRoom; v.gone.Err() != nil {
		return true
	}
	if c.verdict = a.input.Add(&c.piece); c.waits() {
		return false
	}
	if c.piece = (input.Piece{}); c.verdict == input.Dropped {
		return true
	}
	if v.pipe == nil {
		a.host.NoteKey()
	}
	a.ledger.Touch()
	a.input.Sift(a.guest.reader)
	if a.guest.Halted() {
		a.ignoreInput()
	}
	return true
}
