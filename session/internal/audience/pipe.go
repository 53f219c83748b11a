package audience

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"forthbay/session/internal/input"
)

// A pipe is the loop's side of a [Script].
type pipe struct {
	viewer   *Viewer
	text     *input.Text
	strict   bool
	attended bool
	stall    time.Duration // how long its output may go unread
	phase    phase
	// movedAt is when the guest last took input, or when the phase began.
	movedAt time.Time
	head    int64 // the queue's at that time
	nagged  bool
	alarm   *time.Timer // makes the loop look again once patience is over
}

// A phase is how far a pipe has got.
type phase uint8

const (
	typing   phase = iota
	typed          // all its text has arrived
	ended          // the guest has been told so
	stopping       // it is strict, and has met an error
	closed         // only the answer to a break may be left
)

func (a *Audience) startPipe(client *Client, s Script) *Viewer {
	p := &pipe{
		text: &input.Text{Name: cmp.Or(s.Name, "stdin")}, strict: client.Strict || a.profile.Settings.Strict,
		attended: s.Attended, stall: time.Duration(a.profile.Limits.Stall), movedAt: time.Now(), head: a.input.Head(),
		alarm: time.AfterFunc(scriptPatience, func() { _ = a.door.Do(func() {}) }),
	}
	return a.attach(client, &input.Source{Piped: true, Partial: s.Partial}, p)
}

func (p *pipe) moved() {
	p.movedAt = time.Now()
	p.alarm.Reset(scriptPatience)
}

func (p *pipe) impatient() bool { return time.Since(p.movedAt) >= scriptPatience }

// stop gives up the rest of a strict pipe.
func (p *pipe) stop() {
	if p.strict && p.phase < stopping {
		p.text.Stop()
		p.phase = stopping
		p.moved()
	}
}

// advance takes a pipe through its phases, and reports whether it is over.
func (p *pipe) advance() bool {
	for v, a := p.viewer, p.viewer.audience; v.gone.Err() == nil; {
		answered := a.answered(v.source.End()) && !a.boot.active
		switch {
		case p.phase == typed && answered && !v.source.Partial:
			p.phase = ended
			a.guest.EndInput()
		case p.phase == typed && answered, p.phase == closed && !a.guest.Kicked() && (answered || p.impatient()):
			a.dismiss(v, io.EOF)
		case p.phase == ended && answered && p.attended && a.guest.reader() == input.Program && !p.text.Skipping():
			p.phase = closed
		case p.phase == ended && answered:
			a.closeText(p.text, p.strict)
			p.phase = closed
		case p.phase == stopping && (answered || p.impatient()):
			a.abandonOpen()
			p.phase = closed
			p.moved()
		default:
			p.explainWait()
			return false
		}
	}
	return true
}

// explainWait tells a pipe, once, why the guest does not read its text.
func (p *pipe) explainWait() {
	v, a := p.viewer, p.viewer.audience
	if head := a.input.Head(); head != p.head || a.guest.WantsInput() && a.input.Transfer() == nil && !a.debugger.Stopped {
		p.head = head
		p.moved()
	}
	last, _ := a.input.Last()
	ownProgram := last == v.source && !a.input.Holds(v.source)
	if p.impatient() && !p.nagged && !ownProgram && p.phase < stopping {
		if why := a.obstacle(v.client); why != "" {
			p.nagged = true
			v.Tell(why)
		}
	}
}

// obstacle says what a client's script waits for and how to end that, or "".
func (a *Audience) obstacle(client *Client) string {
	breakIt := fmt.Sprintf("`ssh ctl@HOST break %s`", a.profile.Name)
	other, transfer := a.room.piping, a.room.viewerOf(a.input.Transfer())
	switch {
	case a.profile.Throwaway:
		return "" // nobody else can be in the way
	case other != nil && other.client != client:
		return fmt.Sprintf("waiting for the script of %s to end; stop it there, or with %s", Describe(other.client), breakIt)
	case transfer != nil && transfer.client != client:
		return fmt.Sprintf("waiting for %s to give up a binary line; %s takes it away", Describe(transfer.client), breakIt)
	case a.guest.Paused():
		return fmt.Sprintf("waiting, since %s is paused; `ssh ctl@HOST resume %[1]s` lets it go on", a.profile.Name)
	case a.debugger.Stopped:
		return fmt.Sprintf("waiting, since %s is stopped in the debugger by %s; %s takes it away", a.profile.Name, Describe(a.debugger.Client), breakIt)
	case a.boot.active:
		return fmt.Sprintf("waiting for %s to finish booting; %s stops that", a.profile.Name, breakIt)
	case !a.guest.WantsInput():
		return fmt.Sprintf("waiting, since %s is busy with a program and reads no input; %s stops the program", a.profile.Name, breakIt)
	}
	return ""
}

// end passes on the turn, and returns how the session went.
func (p *pipe) end(why error) error {
	v, a := p.viewer, p.viewer.audience
	a.room.piping = nil
	p.alarm.Stop()
	switch finished := errors.Is(why, io.EOF); {
	case a.door.Closing() != nil:
		// The whole lines are saved with the machine, which goes on with them.
	case !finished:
		a.input.Drop(v.source)
		if last, midLine := a.input.Last(); midLine && last == v.source && !a.room.isBinary(v) {
			// The next session's text must not complete half a line.
			a.Interrupt(nil, a.input.Head())
		}
	default:
		return cmp.Or(a.mistakes.verdict(v), why)
	}
	return why
}
