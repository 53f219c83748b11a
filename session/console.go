package session

import (
	"context"
	"io"

	"forthbay/session/internal/audience"
	"forthbay/session/internal/debugger"
	"forthbay/session/internal/probe"
)

type (
	// A Client is whoever is at the far end of a session.
	Client = audience.Client
	// A Viewer is an attachment to a machine's console. One goroutine may call
	// Next while another types.
	Viewer = audience.Viewer
	// An Output is the next thing to show a viewer.
	Output = audience.Output
	// A Script is the text of a session without a terminal.
	Script = audience.Script
	// A Remark is what the host adds to a guest's output: where an error happened,
	// what a text has left open, or what a script waits for.
	Remark = audience.Remark
	// A Debugger moves through a machine's run in both directions.
	Debugger = debugger.Debugger
)

// ErrReported means that the machine reported an error or a fault, in its own
// output or in a [Remark], during a session without a terminal.
var ErrReported = audience.ErrReported

// ErrOccupied means that a polite script was given up before its turn came.
var ErrOccupied = audience.ErrOccupied

// Attach adds a viewer, who first gets the recent output. With a nil client it
// is a standing port, which does not count as anybody being there.
func (m *Machine) Attach(client *Client) (*Viewer, error) {
	return ask(m, func() (*Viewer, error) { return m.audience.Attach(client), nil })
}

// AttachForCommand is Attach without the recent output, for a viewer's TypeCommand.
func (m *Machine) AttachForCommand(ctx context.Context, client *Client) (*Viewer, error) {
	// The boot banner is no answer to the command.
	if err := m.audience.AwaitBoot(ctx); err != nil {
		return nil, err
	}
	return ask(m, func() (*Viewer, error) { return m.audience.AttachForCommand(client) })
}

// Visit counts a client as being at the machine without a viewer of its own,
// until leave is called.
func (m *Machine) Visit(client *Client) (leave func()) {
	// A machine that is gone has nobody to count.
	_ = m.door.Peek(func() { m.audience.Visitors.Arrive(client) })
	return func() { _ = m.door.Peek(func() { m.audience.Visitors.Depart(client) }) }
}

// Pipe is [Machine.Script] without remarks.
func (m *Machine) Pipe(ctx context.Context, client *Client, in io.Reader, out io.Writer) error {
	return m.Script(ctx, client, Script{In: in, Out: out})
}

// Script is a session without a terminal. It waits for its turn, types all of
// s.In, copies to s.Out what the machine prints until it wants more, and saves.
//
// After an error, a Read of s.In or a Write to s.Out may still be in progress;
// the caller ends them by closing its connection.
func (m *Machine) Script(ctx context.Context, client *Client, s Script) error {
	return m.audience.Script(ctx, client, s)
}

// Whereabouts returns a remark that says where the guest is now.
func (m *Machine) Whereabouts(message string) (Remark, error) {
	return ask(m, func() (Remark, error) { return m.audience.Whereabouts(message), nil })
}

// Debug stops the machine for a debugger, until that is closed. A machine has
// one at a time, and a user's new one replaces their old one.
func (m *Machine) Debug(ctx context.Context, client *Client) (*Debugger, error) {
	target, err := ask(m, func() (debugger.Target, error) {
		return m.debugger.Attach(probe.Parts{
			Profile: &m.profile, Door: m.door, Timeline: &m.timeline, Ledger: m.ledger, Audience: m.audience,
			Output: m.output, Cores: m.host.cores, Save: m.keeper.Save,
		}, client)
	})
	if err != nil {
		return nil, err
	}
	return debugger.Open(ctx, target)
}
