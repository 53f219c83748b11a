package session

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
	text     *input.Text
	strict   bool
	attended bool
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

func (m *Machine) startPipe(client *Client, s Script) *Viewer {
	p := &pipe{
		text: &input.Text{Name: cmp.Or(s.Name, "stdin")}, strict: client.Strict || m.settings.Strict,
		attended: s.Attended, movedAt: time.Now(), head: m.input.Head(),
		alarm: time.AfterFunc(scriptPatience, func() { _ = m.do(func() {}) }),
	}
	m.piping = m.attach(client, &input.Source{Piped: true, Partial: s.Partial}, p)
	return m.piping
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

// advancePipe takes a pipe through its phases, and reports whether it is over.
func (m *Machine) advancePipe(v *Viewer) bool {
	for p := v.pipe; v.gone.Err() == nil; {
		answered := m.answered(v.source.End()) && !m.boot.active
		switch {
		case p.phase == typed && answered && !v.source.Partial:
			p.phase = ended
			m.timeline.EndInput()
		case p.phase == typed && answered, p.phase == closed && !m.timeline.Kicked() && (answered || p.impatient()):
			m.dismiss(v, io.EOF)
		case p.phase == ended && answered && p.attended && m.reader() == input.Program && !p.text.Skipping():
			p.phase = closed
		case p.phase == ended && answered:
			m.closeText(p.text, p.strict)
			p.phase = closed
		case p.phase == stopping && (answered || p.impatient()):
			m.abandonOpen()
			p.phase = closed
			p.moved()
		default:
			m.explainWait(v)
			return false
		}
	}
	return true
}

// explainWait tells a pipe, once, why the guest does not read its text.
func (m *Machine) explainWait(v *Viewer) {
	p := v.pipe
	if head := m.input.Head(); head != p.head || m.timeline.WantsInput() && m.input.Transfer() == nil && !m.probe.stopped() {
		p.head = head
		p.moved()
	}
	last, _ := m.input.Last()
	ownProgram := last == v.source && !m.input.Holds(v.source)
	if p.impatient() && !p.nagged && !ownProgram && p.phase < stopping {
		if why := m.obstacle(v.client); why != "" {
			p.nagged = true
			m.output.Tell(v.reader, why)
		}
	}
}

// obstacle says what a client's script waits for and how to end that, or "".
func (m *Machine) obstacle(client *Client) string {
	breakIt := fmt.Sprintf("`ssh ctl@HOST break %s`", m.name)
	other, transfer := m.piping, m.viewerOf(m.input.Transfer())
	switch {
	case m.throwaway:
		return "" // nobody else can be in the way
	case other != nil && other.client != client:
		return fmt.Sprintf("waiting for the script of %s to end; stop it there, or with %s", describe(other.client), breakIt)
	case transfer != nil && transfer.client != client:
		return fmt.Sprintf("waiting for %s to give up a binary line; %s takes it away", describe(transfer.client), breakIt)
	case m.timeline.Paused():
		return fmt.Sprintf("waiting, since %s is paused; `ssh ctl@HOST resume %[1]s` lets it go on", m.name)
	case m.probe.stopped():
		return fmt.Sprintf("waiting, since %s is stopped in the debugger by %s; %s takes it away", m.name, describe(m.probe.client), breakIt)
	case m.boot.active:
		return fmt.Sprintf("waiting for %s to finish booting; %s stops that", m.name, breakIt)
	case !m.timeline.WantsInput():
		return fmt.Sprintf("waiting, since %s is busy with a program and reads no input; %s stops the program", m.name, breakIt)
	}
	return ""
}

func describe(c *Client) string {
	return fmt.Sprintf("%s (%s, since %s)", c.User, c.Transport, c.Since.Format(time.TimeOnly))
}

// endPipe passes on the turn, and returns how the session went.
func (m *Machine) endPipe(v *Viewer, why error) error {
	m.piping = nil
	v.pipe.alarm.Stop()
	switch finished := errors.Is(why, io.EOF); {
	case m.closing != nil:
		// The whole lines are saved with the machine, which goes on with them.
	case !finished:
		m.input.Drop(v.source)
		if last, midLine := m.input.Last(); midLine && last == v.source && !m.isBinary(v) {
			// The next session's text must not complete half a line.
			m.interrupt(nil, m.input.Head())
		}
	case m.troubles > v.troubles:
		return ErrReported
	case m.state() == Wrecked:
		return errWrecked
	}
	return why
}
