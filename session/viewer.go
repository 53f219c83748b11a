package session

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"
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
	machine *Machine
	client  *Client // nil for a standing port
	piped   bool
	cursor
	keyboard
	// gone is cancelled when the viewer is dismissed.
	gone   context.Context
	cancel context.CancelCauseFunc

	// These belong to the machine's loop.
	typedUpTo int64
	overtaken bool // the last of its input was discarded unread
	troubles  int  // the machine's count at the start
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
		v = m.attach(client, false)
		return nil
	})
	return v, err
}

func (m *Machine) attach(client *Client, piped bool) *Viewer {
	v := &Viewer{machine: m, client: client, piped: piped, troubles: m.troubles}
	v.gone, v.cancel = context.WithCancelCause(context.Background())
	v.chooseCleaner(m)
	var replay []byte
	if !piped {
		replay = m.replay()
	}
	m.output.add(v, replay)
	if client != nil {
		m.arrive(client)
	}
	m.held = false
	return v
}

// Next waits for output. When the session is over it returns why, or [io.EOF]
// if it ended in the ordinary way.
func (v *Viewer) Next(ctx context.Context) (Output, error) {
	for ctx.Err() == nil {
		next, err := v.machine.output.read(v)
		if err != nil || len(next.Data) > 0 || next.Notice != "" || next.Lost > 0 {
			return next, err
		}
		select {
		case <-v.wake:
		case <-ctx.Done():
		}
	}
	return Output{}, context.Cause(ctx)
}

// Skip gives up all output that the viewer has not read, and the given number
// of bytes that it read but could not deliver.
func (v *Viewer) Skip(undelivered int) {
	o := &v.machine.output
	o.mu.Lock()
	defer o.mu.Unlock()
	v.replay, v.lost, o.dropped = nil, v.lost+int64(undelivered), o.dropped+uint64(undelivered)
	o.skip(v, o.end())
}

// Finish ends the session once the guest has answered all that the viewer typed.
func (v *Viewer) Finish() error {
	if err := v.flush(); err != nil {
		return err
	}
	m := v.machine
	return m.until(v.gone, func() bool {
		done := m.paused || m.answered(v.typedUpTo) && !m.booting() && !m.boot.typeAhead.holdsFrom(v)
		if done {
			m.dismiss(v, io.EOF)
		}
		return done
	})
}

var errLeft = errors.New("the session was closed")

// Close detaches the viewer. The machine runs on.
func (v *Viewer) Close() {
	m := v.machine
	_ = m.do(func() { m.dismiss(v, errLeft) }) // a machine that is gone has dismissed everyone
	m.output.remove(v)
}

// dismiss ends a viewer's session, unless it has ended. The viewer can still
// read what was printed until now.
func (m *Machine) dismiss(v *Viewer, why error) {
	if v.gone.Err() != nil {
		return
	}
	if v.piped {
		why = m.endPipe(v, why)
	}
	m.output.finish(v, why)
	v.cancel(why)
	m.depart(v.client)
}

func (m *Machine) dismissAll(why error) {
	for _, v := range m.output.attached() {
		m.dismiss(v, why)
	}
}

// announce tells the viewers something, unless the line must stay pure.
func (m *Machine) announce(text string) {
	if !m.settings.Binary {
		m.output.announce(text)
	}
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
