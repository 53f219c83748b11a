package audience

import (
	"context"
	"errors"
	"io"
	"strings"

	"forthbay/internal/screen"
	"forthbay/session/internal/input"
	"forthbay/session/internal/output"
)

// A Viewer is an attachment to a machine's console. One goroutine may call
// Next while another types.
type Viewer struct {
	audience *Audience
	client   *Client // nil for a standing port
	source   *input.Source
	keyboard *input.Keyboard
	courier  *courier
	reader   *output.Reader
	pipe     *pipe // nil at a terminal
	// gone is cancelled when the viewer is dismissed.
	gone   context.Context
	cancel context.CancelCauseFunc

	troubles int // the machine's count at the start
}

// An Output is the next thing to show a viewer. One of its fields is set.
type Output struct {
	Data   []byte // from the guest; must not be changed
	Notice string // from the host
	Lost   int64  // bytes that were skipped because the viewer fell behind
}

func (v *Viewer) output() *output.Buffer { return v.audience.room.output }

// Write types p. It waits while the machine's input queue is full, and fails
// once the session is over.
func (v *Viewer) Write(p []byte) (int, error) { return v.keyboard.Write(p) }

// Next waits for output. When the session is over it returns why, or [io.EOF]
// if it ended in the ordinary way.
func (v *Viewer) Next(ctx context.Context) (Output, error) {
	next, err := v.output().Next(ctx, v.reader)
	if next.Remark != nil {
		next.Notice = strings.Join(next.Remark.Lines(), "; ")
	}
	return Output{Data: next.Data, Notice: next.Notice, Lost: next.Lost}, err
}

// Skip gives up all output that the viewer has not read, and the given number
// of bytes that it read but could not deliver.
func (v *Viewer) Skip(undelivered int) { v.output().Skip(v.reader, undelivered) }

// Tell gives this viewer a notice, after all that has been printed so far.
func (v *Viewer) Tell(notice string) { v.output().Tell(v.reader, notice) }

// Lead says that the guest draws for this viewer's terminal, which has the given
// size, and that it is the one to answer when the guest asks a terminal something.
func (v *Viewer) Lead(columns, rows int) {
	v.output().Lead(v.reader, screen.Size{Columns: columns, Rows: rows})
}

// Leads reports whether no other viewer has called Lead since this one did.
func (v *Viewer) Leads() bool { return v.output().Leads(v.reader) }

// Finish ends the session once the guest has answered all that the viewer typed.
func (v *Viewer) Finish() error {
	if err := v.keyboard.Flush(); err != nil {
		return err
	}
	a := v.audience
	return v.finishWhen(func() bool {
		behindBootFiles := a.boot.active && a.input.Holds(v.source)
		return a.guest.Paused() || a.answered(v.source.End()) && !a.worthWaitingFor() && !behindBootFiles
	})
}

func (v *Viewer) finishWhen(done func() bool) error {
	return v.audience.door.Until(v.gone, func() bool {
		if v.courier.waits() || !done() {
			return false
		}
		v.audience.dismiss(v, io.EOF)
		return true
	})
}

var errLeft = errors.New("the session was closed")

// Close detaches the viewer. The machine runs on.
func (v *Viewer) Close() {
	v.leave(errLeft)
	v.output().Remove(v.reader)
}

func (v *Viewer) leave(why error) {
	_ = v.audience.door.Do(func() { v.audience.dismiss(v, why) }) // a machine that is gone has dismissed everyone
}
