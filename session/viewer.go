package session

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"forthbay/internal/text"
	"forthbay/session/internal/input"
	"forthbay/session/internal/output"
)

// A Client is whoever is at the far end of a session.
type Client struct {
	User      string
	Transport string // a metric label, such as "ssh"
	Address   string
	Since     time.Time
	// Strict makes a session without a terminal stop at the first error.
	Strict bool
	// Binary asks for a pure line for this one session.
	Binary bool
}

// A Viewer is an attachment to a machine's console. One goroutine may call
// Next while another types.
type Viewer struct {
	machine  *Machine
	client   *Client // nil for a standing port
	source   *input.Source
	keyboard *input.Keyboard
	reader   *output.Reader
	pipe     *pipe // nil at a terminal
	// gone is cancelled when the viewer is dismissed.
	gone   context.Context
	cancel context.CancelCauseFunc

	troubles int // the machine's count at the start
}

// An audience is who is at a machine and what they have typed. It belongs to the loop.
type audience struct {
	input     input.Queue
	boot      bootState
	throwaway bool
	held      bool // a throw-away machine that nobody has attached to yet
	failed    bool // the last line or paste met an error
	troubles  int  // errors and faults since the daemon started

	viewers  []*Viewer // until they are dismissed
	piping   *Viewer   // the session without a terminal whose turn it is
	visitors []*Client
	visits   map[string]uint64 // by transport
}

// An Output is the next thing to show a viewer. One of its fields is set.
type Output struct {
	Data   []byte // from the guest; must not be changed
	Notice string // from the host
	Lost   int64  // bytes that were skipped because the viewer fell behind
}

// Attach adds a viewer, who first gets the recent output. With a nil client it
// is a standing port, which does not count as anybody being there.
func (m *Machine) Attach(client *Client) (*Viewer, error) {
	var v *Viewer
	err := m.try(func() error {
		v = m.attach(client, &input.Source{}, nil)
		return nil
	})
	return v, err
}

func (m *Machine) attach(client *Client, source *input.Source, p *pipe) *Viewer {
	v := &Viewer{machine: m, client: client, source: source, pipe: p, troubles: m.troubles}
	if client != nil {
		source.User, source.Transport, source.Binary = client.User, client.Transport, client.Binary
		m.arrive(client)
	}
	v.gone, v.cancel = context.WithCancelCause(context.Background())
	var cleaner *text.Cleaner
	if !m.isBinary(v) {
		cleaner = text.NewCleaner(m.typ.Enter)
	}
	var piped *input.Text
	if p != nil {
		piped = p.text
	}
	v.keyboard = input.NewKeyboard(v.source, piped, cleaner, func(p *input.Piece) (input.Verdict, error) { return m.deliver(v, p) })
	v.keyboard.CtrlJIsKey = m.typ.CtrlCIsKey
	switch {
	case p != nil, source.Binary && !m.settings.Binary:
		v.reader = m.output.Add(p != nil, nil)
	case m.settings.Binary:
		v.reader = m.output.Add(false, m.output.Recent())
	default:
		v.reader = m.output.AddTerminal()
	}
	if p != nil || !m.isBinary(v) {
		for _, warning := range m.warnings() {
			m.output.Tell(v.reader, warning)
		}
	}
	m.viewers = append(m.viewers, v)
	m.greet(v)
	m.held = false
	return v
}

func (m *Machine) isBinary(v *Viewer) bool { return m.settings.Binary || v.source.Binary }

// viewerOf returns whose input that is, or nil if they have gone.
func (m *Machine) viewerOf(source *input.Source) *Viewer {
	if i := slices.IndexFunc(m.viewers, func(v *Viewer) bool { return v.source == source }); i >= 0 {
		return m.viewers[i]
	}
	return nil
}

// Write types p. It waits while the machine's input queue is full, and fails
// once the session is over.
func (v *Viewer) Write(p []byte) (int, error) { return v.keyboard.Write(p) }

// Next waits for output. When the session is over it returns why, or [io.EOF]
// if it ended in the ordinary way.
func (v *Viewer) Next(ctx context.Context) (Output, error) {
	next, err := v.machine.output.Next(ctx, v.reader)
	if next.Remark != nil {
		next.Notice = strings.Join(next.Remark.Lines(), "; ")
	}
	return Output{Data: next.Data, Notice: next.Notice, Lost: next.Lost}, err
}

// Skip gives up all output that the viewer has not read, and the given number
// of bytes that it read but could not deliver.
func (v *Viewer) Skip(undelivered int) { v.machine.output.Skip(v.reader, undelivered) }

// Finish ends the session once the guest has answered all that the viewer typed.
func (v *Viewer) Finish() error {
	if err := v.keyboard.Flush(); err != nil {
		return err
	}
	m := v.machine
	return m.until(v.gone, func() bool {
		done := m.timeline.Paused() || m.answered(v.source.End()) && !m.booting() && !m.waitsBehindBootFiles(v)
		if done {
			m.dismiss(v, io.EOF)
		}
		return done
	})
}

func (m *Machine) waitsBehindBootFiles(v *Viewer) bool {
	return m.boot.active && m.input.Holds(v.source)
}

var errLeft = errors.New("the session was closed")

// Close detaches the viewer. The machine runs on.
func (v *Viewer) Close() {
	m := v.machine
	_ = m.do(func() { m.dismiss(v, errLeft) }) // a machine that is gone has dismissed everyone
	m.output.Remove(v.reader)
}

// dismiss ends a viewer's session, unless it has ended. The viewer can still
// read what was printed until now.
func (m *Machine) dismiss(v *Viewer, why error) {
	if v.gone.Err() != nil {
		return
	}
	if v.source.Piped {
		why = m.endPipe(v, why)
	}
	m.viewers = slices.DeleteFunc(m.viewers, func(other *Viewer) bool { return other == v })
	m.output.Finish(v.reader, why)
	v.cancel(why)
	m.depart(v.client)
	m.input.Leave(v.source)
	if last, _ := m.input.Last(); last == v.source && m.closing == nil {
		m.abandonOrphan(nil)
	}
}

func (m *Machine) dismissAll(why error) {
	for _, v := range slices.Clone(m.viewers) {
		m.dismiss(v, why)
	}
}

// heldByViewers returns until when the guest must wait for its output to be read.
func (m *Machine) heldByViewers(now time.Time) time.Time {
	until, blocker := m.output.HoldsUntil(now, m.watched())
	if blocker != nil {
		m.dismiss(m.piping, errBlocking)
		m.output.Remove(blocker)
		return now.Add(1)
	}
	if until.After(now) {
		m.input.ExtendCtrlC(now)
	}
	return until
}

// upheave tells everyone that the guest is being replaced.
func (m *Machine) upheave(what string) {
	m.announce(what)
	if m.piping != nil {
		m.dismiss(m.piping, errors.New(what))
	}
}

// announce tells the viewers something, unless the line must stay pure.
func (m *Machine) announce(text string) (told int) {
	for _, v := range m.viewers {
		if v.pipe == nil && !m.isBinary(v) {
			m.output.Tell(v.reader, text)
			told++
		}
	}
	return told
}

// Visit counts a client as being at the machine without a viewer of its own,
// until leave is called.
func (m *Machine) Visit(client *Client) (leave func()) {
	// A machine that is gone has nobody to count.
	_ = m.do(func() { m.arrive(client) })
	return func() { _ = m.do(func() { m.depart(client) }) }
}

func (m *Machine) arrive(client *Client) {
	if m.visits == nil {
		m.visits = map[string]uint64{}
	}
	m.visits[client.Transport]++
	m.visitors = append(m.visitors, client)
}

func (m *Machine) depart(client *Client) {
	if i := slices.Index(m.visitors, client); i >= 0 {
		m.visitors = slices.Delete(m.visitors, i, i+1)
		m.host.metrics.sessionDuration.WithLabelValues(client.Transport).Observe(time.Since(client.Since).Seconds())
	}
}

// attended reports whether anybody waits for the machine's work.
func (m *Machine) attended() bool { return len(m.visitors) > 0 || m.booting() }

// watched reports whether anybody is there beside a pipe.
func (m *Machine) watched() bool {
	return len(m.visitors) > 1 || len(m.visitors) == 1 && m.piping == nil
}
