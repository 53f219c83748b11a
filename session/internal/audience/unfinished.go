package audience

import (
	"slices"

	"forthbay/emulator"
	"forthbay/session/internal/input"
)

// closeText is for a text that the guest has answered to its end. If it must be
// whole, what it has left open is an error.
func (a *Audience) closeText(text *input.Text, whole bool) {
	prompt := a.guest.prompt()
	report := emulator.Report{}
	failure := whole || a.profile.Throwaway
	switch {
	case text.Skipping():
		report.Message, failure = "the broken definition has no end, so nothing after this line was run", true
	case prompt.Open != "" && failure:
		report.Message = "the text ends inside " + prompt.Open
	case prompt.Open != "":
		report.Message = prompt.Open + " is still open, and the next input continues it"
	case !a.boot.active && failure && a.guest.Last().Stop == emulator.Waiting && a.guest.reader() == input.Program:
		report.Message, failure = "the input has ended, but the program still waits for more", whole
	default:
		return
	}
	r := a.mistakes.remarkHere(report)
	r.Failure = failure
	a.room.remark(a.boot.active, func(*Viewer) Remark { return r })
	if failure {
		a.boot.logError(r)
		a.mistakes.note(1)
		a.abandonOpen()
	}
}

// abandonOpen brings the guest back to a clean prompt, unless it is at one.
func (a *Audience) abandonOpen() {
	if a.profile.Throwaway && a.room.piping != nil && a.room.piping.pipe.phase >= ended {
		return // the run is over, which abandons everything without a word
	}
	_, midLine := a.input.Last()
	clean := a.guest.WantsInput() && !midLine && a.guest.prompt().Open == "" && a.guest.mayBeAtPrompt()
	if !clean && !a.guest.Halted() {
		a.input.EndLine()
		a.guest.Break()
		a.ledger.Touch()
	}
}

// abandonOrphan closes a paste that was left open by someone who has gone, so
// that it does not spoil the next person's.
func (a *Audience) abandonOrphan() {
	if last, _ := a.input.Last(); last != nil && !last.Partial {
		a.makeWayFor(nil)
	}
}

// makeWayFor is abandonOrphan for when someone is about to attach. It also closes
// a paste that has outlasted a restart, or one that came in pieces, unless piper
// is about to send the next. piper is nil for a terminal.
func (a *Audience) makeWayFor(piper *Client) {
	last, _ := a.input.Last()
	switch {
	case a.boot.active || a.input.Len() > 0 || a.room.viewerOf(last) != nil:
	case last != nil && last.Partial && a.mayGoOn(last, piper):
	case a.guest.prompt().Private:
		a.abandonOpen()
	}
}

func (a *Audience) mayGoOn(paste *input.Source, piper *Client) bool {
	return piper != nil && piper.User == paste.User && piper.Transport == paste.Transport ||
		slices.ContainsFunc(a.room.viewers, func(v *Viewer) bool { return v.source.User == paste.User })
}
