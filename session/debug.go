package session

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"time"

	"forthbay/emulator"
	"forthbay/internal/inspect"
	"forthbay/session/internal/debugger"
	"forthbay/session/internal/history"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/timeline"
)

// A Debugger moves through a machine's run in both directions.
type Debugger = debugger.Debugger

var errDebuggerClosed = errors.New("the debugger was closed")

// Debug stops the machine for a debugger, until that is closed. A machine has
// one at a time, and a user's new one replaces their old one.
func (m *Machine) Debug(ctx context.Context, client *Client) (*Debugger, error) {
	p := &probe{machine: m, client: client}
	p.gone, p.cancel = context.WithCancelCause(context.Background())
	if err := m.try(p.attach); err != nil {
		return nil, err
	}
	return debugger.Open(ctx, p)
}

// maxUnshown is how much output may wait for a debugger before the guest has to.
const maxUnshown = 64 << 10

// A probe is a debugger's hold on a machine. It is its [debugger.Target].
type probe struct {
	machine *Machine
	client  *Client
	gone    context.Context
	cancel  context.CancelCauseFunc

	// All that follows belongs to the loop.
	visiting bool                // the client is not there as a viewer too
	goal     *debugger.Goal      // nil while the machine is stopped
	armed    emulator.Debuggable // the guest that has the goal's traps
	unshown  []byte
	picture  *image.Paletted // of the past, while the debugger is there
}

func (p *probe) attach() error {
	m := p.machine
	if _, ok := timeline.As[emulator.Debuggable](&m.timeline); !ok {
		return missingDevice{m.name, "debugger"}
	}
	if other := m.probe; other != nil && other.client.User != p.client.User {
		return fmt.Errorf("%s is debugging %s already; `ssh ctl@HOST break %[2]s` takes it away", describe(other.client), m.name)
	}
	m.probe.detach(errors.New("another debugger of yours has taken over"))
	if p.visiting = !slices.Contains(m.visitors, p.client); p.visiting {
		m.arrive(p.client)
	}
	m.probe, m.held = p, false
	m.timeline.HoldClock(true)
	p.announce(p.stoppedBy())
	return nil
}

// detach, like the other methods that the loop calls, does nothing without a probe.
func (p *probe) detach(why error) {
	if p == nil || p.gone.Err() != nil {
		return
	}
	m := p.machine
	if p.goal == nil && m.closing == nil {
		p.announce(p.client.User + " has left the debugger, and the machine runs on")
	}
	p.stop()
	m.timeline.HoldClock(false)
	if m.probe = nil; p.visiting {
		m.depart(p.client)
	}
	p.cancel(why)
	if m.timeline.Last().Stop == emulator.Exited && m.timeline.Halted() {
		m.dismissAll(io.EOF) // they stayed for the debugger
	}
}

// yieldTo takes the machine from a debugger that would keep a break from working,
// or that is someone else's.
func (p *probe) yieldTo(by *Client) {
	if p != nil && (p.stopped() || p.client.User != by.User) {
		p.detach(fmt.Errorf("a break by %s has ended the debugger", by.User))
	}
}

func (p *probe) stopped() bool { return p != nil && p.goal == nil }

func (p *probe) holds() bool { return p != nil && (p.goal == nil || len(p.unshown) > maxUnshown) }

func (p *probe) stoppedBy() string { return "stopped in the debugger by " + p.client.User }

func (p *probe) announce(text string) {
	m := p.machine
	for _, v := range m.viewers {
		if v.pipe == nil && !m.isBinary(v) && v.client != p.client {
			m.output.Tell(v.reader, text)
		}
	}
}

// arm comes before each slice, since an undo may have replaced the guest.
func (p *probe) arm() {
	if p == nil {
		return
	}
	if guest, _ := timeline.As[emulator.Debuggable](&p.machine.timeline); guest != p.armed {
		p.armed = guest
		guest.SetTraps(p.goal.Traps)
	}
}

// observe comes after each slice.
func (p *probe) observe(o timeline.Outcome) {
	if p == nil {
		return
	}
	if p.unshown = append(p.unshown, o.Printed...); p.goal.Reached(p.armed, o) {
		p.stop()
	}
}

func (p *probe) stop() {
	if p.armed != nil {
		p.armed.SetTraps(emulator.Traps{})
	}
	p.goal, p.armed = nil, nil
	p.machine.timeline.HoldClock(true)
}

// try runs f in the loop, unless the debugger has lost the machine.
func (p *probe) try(f func() error) error {
	return p.machine.try(func() error {
		if p.gone.Err() != nil {
			return context.Cause(p.gone)
		}
		return f()
	})
}

func (p *probe) Context() context.Context { return p.gone }

func (p *probe) Close() {
	_ = p.machine.peek(func() { p.detach(errDebuggerClosed) }) // a machine that is gone has done so
}

func (p *probe) Past() (past *timeline.Past, calmSince int64, err error) {
	m := p.machine
	err = p.try(func() error {
		if past, calmSince = m.past(), m.troubleCycle; calmSince == 0 {
			calmSince = math.MaxInt64
		}
		return nil
	})
	return past, calmSince, err
}

func (p *probe) Run(ctx context.Context, goal debugger.Goal, out io.Writer) (reason inspect.Reason, err error) {
	m := p.machine
	if err := p.try(func() error {
		if m.timeline.Paused() {
			return fmt.Errorf("%s is paused; `ssh ctl@HOST resume %[1]s` lets it go on", m.name)
		}
		if p.goal = &goal; goal.Free {
			p.announce(p.client.User + " lets the machine run, under the debugger")
		}
		m.timeline.HoldClock(false)
		return nil
	}); err != nil {
		return reason, err
	}
	for ended := false; !ended && err == nil; {
		var printed []byte
		err = m.until(ctx, func() bool {
			reason, ended = p.verdict()
			printed, p.unshown = p.unshown, nil
			return ended || len(printed) > 0
		})
		if len(printed) > 0 {
			_, err = out.Write(printed)
		}
		if err == nil && !ended {
			err = ctx.Err()
		}
	}
	if err != nil && ctx.Err() != nil {
		reason, err = inspect.Interrupted, nil
	}
	return reason, errors.Join(err, p.try(func() error {
		if p.goal == nil && reason == inspect.Interrupted {
			reason = inspect.Arrived // just in time
		}
		if p.stop(); goal.Free {
			p.announce(p.stoppedBy())
		}
		return nil
	}))
}

// verdict stops the machine if the move has ended, and says why it has.
func (p *probe) verdict() (reason inspect.Reason, ended bool) {
	m := p.machine
	switch last := m.timeline.Last().Stop; {
	case p.goal == nil:
		return inspect.Arrived, true
	case m.timeline.Halted() && last == emulator.Exited:
		reason = inspect.Exited
	case m.timeline.Halted():
		reason = inspect.Wrecked
	case p.goal.Idle != nil && p.goal.Idle(last) && m.answered(m.input.End()) && !m.boot.active:
		reason = inspect.Waiting
	default:
		return reason, false
	}
	p.stop()
	return reason, true
}

func (p *probe) Change(what string, from *timeline.Copy, f func(emulator.Debuggable) error) error {
	m := p.machine
	if err := p.try(func() error {
		if err := p.branch(what, from); err != nil {
			return err
		}
		m.timeline.Kick()
		m.touch()
		return m.timeline.Change(func(guest emulator.Machine) error { return f(guest.(emulator.Debuggable)) })
	}); err != nil {
		return err
	}
	return m.save()
}

// branch adds a step to the history, and takes the machine back to from unless that is nil.
func (p *probe) branch(what string, from *timeline.Copy) error {
	m, step := p.machine, history.Move{Kind: history.Jump, Text: what}
	if from == nil {
		return m.addStep(step, p.client)
	}
	moment := from.Moment()
	guest, err := m.newGuest(moment.State)
	if err != nil {
		return err
	}
	if err := m.addStep(step, p.client); err != nil {
		return err
	}
	m.upheave(p.client.User + " has changed the past in the debugger, and the machine goes on from there")
	m.install(guest, moment.Age)
	m.timeline.Inherit(from)
	m.troubleCycle = 0
	return nil
}

func (p *probe) Type(line string) error {
	if p.gone.Err() != nil {
		return context.Cause(p.gone)
	}
	v, err := p.machine.Attach(p.client)
	if err != nil {
		return err
	}
	defer v.Close()
	// A full queue would never empty, since the guest is stopped.
	timer := time.AfterFunc(time.Second, v.Close)
	_, err = v.Write([]byte(line + "\r"))
	if !timer.Stop() {
		return errors.New("too much input waits for the machine already")
	}
	return err
}

func (p *probe) Show(picture *image.Paletted) {
	_ = p.machine.peek(func() { p.picture = picture }) // a machine that is gone shows nothing
}

func (p *probe) Output() []byte { return p.machine.Log() }

// Turn queues as the machine itself would, which does not run meanwhile.
func (p *probe) Turn(ctx context.Context) (done func(), err error) {
	cores, place := p.machine.host.cores, &pacing.Place{}
	if ctx.Err() == nil && p.gone.Err() == nil {
		turn := cores.Queue(place, time.Now())
		select {
		case <-turn:
			return func() { cores.Done(place, turn) }, nil
		case <-ctx.Done():
		case <-p.gone.Done():
		}
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return nil, context.Cause(p.gone)
}

// Tell gives this viewer a notice, after all that has been printed so far.
func (v *Viewer) Tell(notice string) { v.machine.output.Tell(v.reader, notice) }
