package probe

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"time"

	"forthbay/emulator"
	"forthbay/internal/inspect"
	"forthbay/session/internal/audience"
	"forthbay/session/internal/debugger"
	"forthbay/session/internal/door"
	"forthbay/session/internal/history"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/output"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// Parts are the parts of the machine that a probe works on.
type Parts struct {
	Profile  *profile.Profile
	Door     *door.Door
	Timeline *timeline.Timeline
	Ledger   *ledger.Ledger
	Audience *audience.Audience
	Output   *output.Buffer
	Cores    *pacing.Cores
	Save     func() error
}

// A probe is a debugger's hold on a machine. It is its [debugger.Target].
type probe struct {
	machine Parts
	socket  *Socket
	client  *audience.Client
	gone    context.Context
	cancel  context.CancelCauseFunc

	// All that follows belongs to the loop.
	visiting bool                // the client is not there as a viewer too
	goal     *debugger.Goal      // nil while the machine is stopped
	armed    emulator.Debuggable // the guest that has the goal's traps
	unshown  []byte
	picture  *image.Paletted // of the past, while the debugger is there
}

// stop holds the guest. With tell, the others at the machine hear of it.
func (p *probe) stop(tell bool) {
	if p.armed != nil {
		p.armed.SetTraps(emulator.Traps{})
	}
	p.goal, p.armed = nil, nil
	d, notice := audience.Debugger{Client: p.client, Stopped: true}, ""
	if tell {
		notice = d.StoppedBy()
	}
	p.machine.Audience.SetDebugger(d, notice)
}

// try runs f in the loop, unless the debugger has lost the machine.
func (p *probe) try(f func() error) error {
	return p.machine.Door.Try(func() error {
		if p.gone.Err() != nil {
			return context.Cause(p.gone)
		}
		return f()
	})
}

func (p *probe) Context() context.Context { return p.gone }

func (p *probe) Close(why error) {
	_ = p.machine.Door.Peek(func() { // a machine that is gone has done so
		if p.socket.probe == p {
			p.socket.Detach(why)
		}
	})
}

func (p *probe) Past() (past *timeline.Past, calmSince int64, err error) {
	m := p.machine
	err = p.try(func() error {
		if past, calmSince = m.Ledger.Past(), m.Audience.LastTrouble(); calmSince == 0 {
			calmSince = math.MaxInt64
		}
		return nil
	})
	return past, calmSince, err
}

func (p *probe) Run(ctx context.Context, goal debugger.Goal, out io.Writer) (reason inspect.Reason, err error) {
	m := p.machine
	if err := p.try(func() error {
		if m.Timeline.Paused() {
			return fmt.Errorf("%s is paused; `ssh ctl@HOST resume %[1]s` lets it go on", m.Profile.Name)
		}
		notice := ""
		if p.goal = &goal; goal.Free {
			notice = p.client.User + " lets the machine run, under the debugger"
		}
		m.Audience.SetDebugger(audience.Debugger{Client: p.client}, notice)
		return nil
	}); err != nil {
		return reason, err
	}
	for ended := false; !ended && err == nil; {
		var printed []byte
		err = m.Door.Until(ctx, func() bool {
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
		p.stop(goal.Free)
		return nil
	}))
}

// verdict stops the machine if the move has ended, and says why it has.
func (p *probe) verdict() (reason inspect.Reason, ended bool) {
	m := p.machine
	switch last := m.Timeline.Last().Stop; {
	case p.goal == nil:
		return inspect.Arrived, true
	case m.Timeline.Halted() && last == emulator.Exited:
		reason = inspect.Exited
	case m.Timeline.Halted():
		reason = inspect.Wrecked
	case p.goal.Idle != nil && p.goal.Idle(last) && m.Audience.AllAnswered():
		reason = inspect.Waiting
	default:
		return reason, false
	}
	p.stop(false)
	return reason, true
}

func (p *probe) Change(what string, from *timeline.Copy, f func(emulator.Debuggable) error) error {
	m := p.machine
	if err := p.try(func() error {
		if err := p.branch(what, from); err != nil {
			return err
		}
		m.Timeline.Kick()
		m.Ledger.Touch()
		return m.Timeline.Change(func(guest emulator.Machine) error { return f(guest.(emulator.Debuggable)) })
	}); err != nil {
		return err
	}
	return m.Save()
}

// branch adds a step to the history, and takes the machine back to from unless that is nil.
func (p *probe) branch(what string, from *timeline.Copy) error {
	m, step := p.machine, history.Move{Kind: history.Jump, Text: what}
	if from == nil {
		return m.Ledger.AddStep(step, p.client.User)
	}
	moment := from.Moment()
	step.To = &store.Record{Summary: store.Summary{Age: moment.Age, Firmware: m.Ledger.Firmware}, State: moment.State}
	if err := m.Audience.Move(step, p.client, p.client.User+" has changed the past in the debugger, and the machine goes on from there"); err != nil {
		return err
	}
	m.Timeline.Inherit(from)
	return nil
}

func (p *probe) Type(line string) error {
	var v *audience.Viewer
	err := p.try(func() error {
		v = p.machine.Audience.Attach(p.client)
		return nil
	})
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
	_ = p.machine.Door.Peek(func() { p.picture = picture }) // a machine that is gone shows nothing
}

func (p *probe) Output() []byte { return p.machine.Output.Recent() }

// Turn queues as the machine itself would, which does not run meanwhile.
func (p *probe) Turn(ctx context.Context) (done func(), err error) {
	cores, place := p.machine.Cores, &pacing.Place{}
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
