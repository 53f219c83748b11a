package audience

import (
	"io"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/timeline"
)

// HandOn gives what a slice did to the input queue and the viewers. By now it
// has been counted and recorded.
func (a *Audience) HandOn(offer input.Offer, o timeline.Outcome) {
	a.mistakes.printWithRemarks(offer, o)
	a.input.Took(offer, len(o.Taken), o.Stop == emulator.Waiting)
	if offer.Entry && len(o.Taken) > 0 {
		a.mistakes.failed = false
	}
	if troubles := o.Errors + o.Faults; troubles > 0 {
		a.mistakes.note(troubles)
	}
	a.input.Sift(a.guest.reader)
	if o.Hangup {
		a.hangUp()
	}
	if o.Stop == emulator.Exited && a.debugger.Client == nil {
		a.DismissAll(io.EOF)
	}
	if a.guest.Halted() {
		a.ignoreInput()
	} else if o.Stop == emulator.Waiting {
		a.abandonOrphan()
	}
}

// hangUp dismisses whoever typed the last line, with the rest of their input.
func (a *Audience) hangUp() {
	source, _ := a.input.Last()
	v := a.room.viewerOf(source)
	if source == nil && a.profile.Throwaway {
		a.input.Abandon(a.input.End())
		a.DismissAll(io.EOF)
	}
	if source == nil || v != nil && v.client == nil {
		return // a boot file or a standing port
	}
	a.input.Drop(source)
	if v != nil {
		a.dismiss(v, io.EOF)
	}
}

// HandOnFailure is HandOn for an emulator that has panicked.
func (a *Audience) HandOnFailure() {
	a.mistakes.note(1)
	a.abandonInput(a.input.End())
	a.room.output.Append([]byte("\r\nfault: the emulator failed; try undo or reset\r\n"))
}

// HoldsUntil returns until when the guest must wait for its output to be read.
func (a *Audience) HoldsUntil(now time.Time) time.Time {
	visitors, piping := len(a.Visitors.clients), a.room.piping
	watched := visitors > 1 || visitors == 1 && piping == nil // somebody is there beside a pipe
	until, blocker := a.room.output.HoldsUntil(now, watched)
	if blocker != nil {
		a.dismiss(piping, errBlocking)
		a.room.output.Remove(blocker)
		return now.Add(1)
	}
	if until.After(now) {
		a.input.ExtendCtrlC()
	}
	return until
}
