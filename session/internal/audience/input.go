package audience

import (
	"bytes"
	"time"

	"forthbay/session/internal/history"
	"forthbay/session/internal/input"
	"forthbay/session/internal/timeline"
)

// Offer returns the input for the next slice, and the host's side of the line with it.
func (a *Audience) Offer() (input.Offer, timeline.Input) {
	offer := a.input.Offer()
	return offer, timeline.Input{
		Bytes: offer.Bytes, At: offer.At, Piped: offer.Source != nil && offer.Source.Piped,
		Scripted: offer.Text != nil || a.boot.active, Binary: a.input.Transfer() != nil,
	}
}

// answered reports whether the guest is done with the input up to position.
func (a *Audience) answered(position int64) bool {
	return a.guest.Halted() || a.guest.WantsInput() && a.input.Reached(position)
}

// AllAnswered reports whether the guest is done with all input, boot files included.
func (a *Audience) AllAnswered() bool { return a.answered(a.input.End()) && !a.boot.active }

// CheckCtrlC turns a Ctrl-C that the guest has left unread into a break.
func (a *Audience) CheckCtrlC() {
	if deadline := a.input.CtrlC().Deadline; !deadline.IsZero() && !time.Now().Before(deadline) {
		a.obeyCtrlC()
	}
}

func (a *Audience) obeyCtrlC() {
	ctrlC := a.input.CtrlC()
	by := &Client{User: ctrlC.Source.User}
	if v := a.room.viewerOf(ctrlC.Source); v != nil {
		by = v.client
	}
	a.Interrupt(by, ctrlC.End)
}

// ignoreInput disposes of what is typed at a halted guest.
func (a *Audience) ignoreInput() {
	if !a.input.CtrlC().Deadline.IsZero() {
		a.obeyCtrlC()
	} else if bytes.IndexByte(a.input.Clear(), a.profile.Type.Enter) >= 0 {
		a.Announce("the machine is wrecked and reads nothing; try undo, break or reset")
	}
}

// Interrupt breaks the guest, and discards the input before position. by is nil
// for the host itself.
func (a *Audience) Interrupt(by *Client, position int64) {
	piping, cutsPipe := a.room.piping, false
	if piping != nil && piping.client != by {
		a.mistakes.count++
		cutsPipe = a.input.Holds(piping.source) || piping.pipe.phase == typing && piping.pipe.strict
	}
	a.abandonInput(position) // first, since dropping the pipe's text moves the rest
	if cutsPipe {
		a.dismiss(piping, errInterrupted)
	}
	if by != nil {
		for _, v := range a.room.viewers {
			if v.client == by {
				a.room.output.CatchUp(v.reader)
			}
		}
		_ = a.ledger.AddStep(history.Move{Kind: history.Break, Text: "break"}, by.User) // a break must work on a full disk too
	}
	a.guest.Break()
	a.ledger.Touch()
}

// abandonInput is for a guest that is broken off or replaced.
func (a *Audience) abandonInput(position int64) {
	a.input.Abandon(position)
	a.input.EndLine()
	a.boot.end()
	a.ledger.History.Forget()
}
