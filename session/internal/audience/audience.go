// Package audience is everyone at a machine's console: who is there, what they
// type, and what they are told. Apart from the methods of [Viewer], and those
// that say otherwise, it belongs to the machine's goroutine.
package audience

import (
	"cmp"
	"context"
	"slices"

	"forthbay/internal/text"
	"forthbay/session/internal/door"
	"forthbay/session/internal/input"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/output"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/timeline"
)

// A Host is what an audience needs of the daemon around it.
type Host struct {
	// NoteKey is called for each key from a terminal.
	NoteKey func()
	// Departed is called when a client's visit is over.
	Departed func(*Client)
	// Save returns once the machine is on disk. It is not called in the machine's goroutine.
	Save func() error
}

// An Audience lets viewers come and go, and passes between them and the guest.
type Audience struct {
	Visitors Visitors

	profile *profile.Profile
	door    *door.Door
	guest   guest
	ledger  *ledger.Ledger
	input   *input.Queue
	host    Host

	room     room
	boot     boot
	mistakes mistakes
	debugger Debugger
	held     bool // a throw-away machine that nobody has attached to yet
}

// A Debugger says who has the machine in one, if anyone.
type Debugger struct {
	Client  *Client
	Stopped bool
}

// New returns an audience of nobody.
func New(p *profile.Profile, d *door.Door, t *timeline.Timeline, l *ledger.Ledger, in *input.Queue, out *output.Buffer, host Host) *Audience {
	a := &Audience{
		Visitors: Visitors{departed: host.Departed},
		profile:  p, door: d, guest: guest{t}, ledger: l, input: in, host: host,
		room: room{profile: p, output: out}, boot: boot{profile: p, input: in}, held: p.Throwaway,
	}
	a.mistakes = mistakes{profile: p, guest: a.guest, input: in, room: &a.room, boot: &a.boot}
	return a
}

// Attach adds a viewer at a terminal. With a nil client it is a standing port.
func (a *Audience) Attach(client *Client) *Viewer { return a.attach(client, &input.Source{}, nil) }

func (a *Audience) attach(client *Client, source *input.Source, p *pipe) *Viewer {
	v := &Viewer{audience: a, client: client, source: source, pipe: p, troubles: a.mistakes.count}
	if client != nil {
		source.User, source.Transport, source.Binary = client.User, client.Transport, client.Binary
		a.Visitors.Arrive(client)
	}
	v.gone, v.cancel = context.WithCancelCause(context.Background())
	var cleaner *text.Cleaner
	if !a.room.isBinary(v) {
		cleaner = text.NewCleaner(a.profile.Type.Enter)
	}
	var piped *input.Text
	if p != nil {
		piped, p.viewer = p.text, v
	}
	v.courier = newCourier(v)
	v.keyboard = input.NewKeyboard(source, piped, cleaner, v.courier.deliver)
	v.keyboard.CtrlJIsKey = a.profile.Type.CtrlCIsKey
	if p == nil { // a pipe has seen to this before its turn
		a.makeWayFor(nil)
	}
	a.room.add(v)
	a.greet(v)
	a.held = false
	return v
}

// greet tells a new viewer what is amiss, and what earlier input has left open.
func (a *Audience) greet(v *Viewer) {
	if v.pipe == nil && a.room.isBinary(v) {
		return
	}
	for _, warning := range a.ledger.Unsaved.Warnings() {
		v.Tell(warning)
	}
	if d := a.debugger; d.Stopped && v.pipe == nil && v.client != d.Client {
		v.Tell(d.StoppedBy())
	}
	if open := a.guest.prompt().Open; open != "" && !v.source.Partial {
		v.Tell(open + " is still open from earlier input, and this session continues it; a break abandons it")
	}
}

// dismiss ends a viewer's session, unless it has ended. The viewer can still
// read what was printed until now.
func (a *Audience) dismiss(v *Viewer, why error) {
	if v.gone.Err() != nil {
		return
	}
	if v.pipe != nil {
		why = v.pipe.end(why)
	}
	a.room.remove(v, why)
	v.cancel(why)
	a.Visitors.Depart(v.client)
	a.input.Leave(v.source)
	if last, _ := a.input.Last(); last == v.source && a.door.Closing() == nil {
		a.abandonOrphan()
	}
}

// DismissAll ends every session.
func (a *Audience) DismissAll(why error) {
	for _, v := range slices.Clone(a.room.viewers) {
		a.dismiss(v, why)
	}
}

// Announce tells those at terminals something, unless their line must stay pure.
func (a *Audience) Announce(text string) (told int) { return a.room.announce(text, nil) }

// SetDebugger records who has the machine in a debugger, and holds the guest's
// clock while that has stopped it. The others are told the notice, if there is one.
func (a *Audience) SetDebugger(d Debugger, notice string) {
	if notice != "" {
		a.room.announce(notice, cmp.Or(d.Client, a.debugger.Client))
	}
	a.debugger, a.held = d, false
	a.guest.HoldClock(d.Stopped)
}

// StoppedBy words the notice for a machine that d has stopped.
func (d Debugger) StoppedBy() string { return "stopped in the debugger by " + d.Client.User }

// A Presence is what others need to know of an audience.
type Presence struct {
	Viewers  bool // there are some, standing ports included
	Attended bool // somebody waits for the machine's work
	Booting  bool
	// Held says that the guest must not run until someone attaches.
	Held bool
	// Engaged says that a script or a debugger has the machine.
	Engaged bool
	// Stopped says that a debugger has stopped it.
	Stopped bool
	// Failed says that the last line or paste met an error.
	Failed bool
}

// Presence describes the audience as it is now.
func (a *Audience) Presence() Presence {
	return Presence{
		Viewers: len(a.room.viewers) > 0, Attended: len(a.Visitors.clients) > 0 || a.worthWaitingFor(),
		Booting: a.boot.active, Held: a.held, Engaged: a.room.piping != nil || a.debugger.Client != nil,
		Stopped: a.debugger.Stopped, Failed: a.mistakes.failed,
	}
}

// SetFailed restores [Presence.Failed] for a stored machine.
func (a *Audience) SetFailed(failed bool) { a.mistakes.failed = failed }

// LastTrouble returns the cycle at which the guest last met an error or a fault, or 0.
func (a *Audience) LastTrouble() int64 { return a.mistakes.cycle }
