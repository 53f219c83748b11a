// Package probe is a debugger's hold on a running machine.
package probe

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"

	"forthbay/emulator"
	"forthbay/session/internal/audience"
	"forthbay/session/internal/debugger"
	"forthbay/session/internal/timeline"
)

// maxUnshown is how much output may wait for a debugger before the guest has to.
const maxUnshown = 64 << 10

// A Socket holds a machine's probe, if it has one. It belongs to the machine's goroutine.
type Socket struct{ probe *probe }

// Attach stops the machine for a client's debugger, in place of any other of that user's.
func (s *Socket) Attach(parts Parts, client *audience.Client) (debugger.Target, error) {
	if _, ok := timeline.As[emulator.Debuggable](parts.Timeline); !ok {
		return nil, parts.Profile.Lacks("debugger")
	}
	if other := s.probe; other != nil && other.client.User != client.User {
		return nil, fmt.Errorf("%s is debugging %s already; `ssh ctl@HOST break %[2]s` takes it away", audience.Describe(other.client), parts.Profile.Name)
	}
	s.Detach(errors.New("another debugger of yours has taken over"))
	p := &probe{machine: parts, socket: s, client: client, visiting: !parts.Audience.Visitors.Has(client)}
	p.gone, p.cancel = context.WithCancelCause(context.Background())
	if s.probe = p; p.visiting {
		parts.Audience.Visitors.Arrive(client)
	}
	p.stop(true)
	return p, nil
}

// Detach ends the debugger, and lets the machine run on.
func (s *Socket) Detach(why error) {
	p := s.probe
	if p == nil {
		return
	}
	m, notice := p.machine, ""
	if p.goal == nil {
		notice = p.client.User + " has left the debugger, and the machine runs on"
	}
	p.stop(false)
	m.Audience.SetDebugger(audience.Debugger{}, notice)
	if s.probe = nil; p.visiting {
		m.Audience.Visitors.Depart(p.client)
	}
	p.cancel(why)
	if m.Timeline.Last().Stop == emulator.Exited && m.Timeline.Halted() {
		m.Audience.DismissAll(io.EOF) // they stayed for the debugger
	}
}

// YieldTo takes the machine from a debugger that would keep a break from working,
// or that is someone else's.
func (s *Socket) YieldTo(by *audience.Client) {
	if p := s.probe; p != nil && (p.goal == nil || p.client.User != by.User) {
		s.Detach(fmt.Errorf("a break by %s has ended the debugger", by.User))
	}
}

// Holds reports whether the guest has to wait for the debugger.
func (s *Socket) Holds() bool {
	p := s.probe
	return p != nil && (p.goal == nil || len(p.unshown) > maxUnshown)
}

// Picture returns the screen of the past that a stopped debugger is at, or nil.
func (s *Socket) Picture() *image.Paletted {
	if p := s.probe; p != nil && p.goal == nil {
		return p.picture
	}
	return nil
}

// Arm comes before each slice, since an undo may have replaced the guest.
func (s *Socket) Arm() {
	if p := s.probe; p != nil {
		if guest, _ := timeline.As[emulator.Debuggable](p.machine.Timeline); guest != p.armed {
			p.armed = guest
			guest.SetTraps(p.goal.Traps)
		}
	}
}

// Observe comes after each slice.
func (s *Socket) Observe(o timeline.Outcome) {
	if p := s.probe; p != nil {
		if p.unshown = append(p.unshown, o.Printed...); p.goal.Reached(p.armed, o) {
			p.stop(false)
		}
	}
}
