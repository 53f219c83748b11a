// Package ctl is the control commands. docs/control.md describes them.
package ctl

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/session"
)

// A Request is one control command and where it comes from.
type Request struct {
	Line   string
	Caller *access.Caller
	Host   *session.Host
	In     io.Reader
	Out    io.Writer
	// Err, unless it is nil, gets the remarks that do not belong in Out.
	Err io.Writer
	// Terminal says that In and Out are a terminal, which cannot carry a file.
	Terminal bool
	// Reached is the address that the client has connected to, if that is known.
	Reached net.Addr
}

// A command is a row of the table in commands.go.
type command struct {
	name string
	// params are such as "NAME", "[OPTIONAL]", or "REST..." for the rest of the line.
	params []string
	flags  []flag
	reach  reach
	// role is what the caller needs on the machine named first.
	role config.Role
	file string // "<" or ">" if it reads or writes a file
	// costly commands take turns. They must not wait for a guest, and write with done or send.
	costly bool
	// destroys says that it needs --force for more than one machine.
	destroys bool
	// headed says that its output does not name the machine, and so needs a heading among others.
	headed  bool
	summary string
	// prepare, unless it is nil, runs once, before the command runs for any machine.
	prepare func(context.Context, *call) error
	run     func(context.Context, *call) error
}

// A reach says what a command's first parameter is.
type reach int

const (
	oneMachine  reach = iota // or, without a role, nothing that has to be looked up
	newName                  // of a machine that need not exist
	eachMachine              // a name or a pattern; the command runs for each match
	allMachines              // the same, but it runs once, and deals with each match itself
	ownCheck                 // something else, on which the command checks the role itself
)

// A call is a request that has been parsed and allowed.
type call struct {
	Request
	args    []string
	options map[string]string
	// machine is the one named first, unless the command makes it.
	machine *session.Machine
	// matches are the machines that a pattern names. The role has yet to be checked on them.
	matches  []*session.Machine
	received []byte            // the file that In gives
	template *session.Template // that --template names
	endTurn  func()
}

// Run carries out a command, and logs it.
func Run(ctx context.Context, r Request) error {
	if r.Err == nil {
		r.Err = io.Discard
	}
	err := run(ctx, r)
	r.Caller.Audit(fmt.Sprintf("%.200s", r.Line), err)
	return err
}

func run(ctx context.Context, r Request) error {
	cmd, c, err := parse(r)
	if err == nil {
		err = c.resolve(cmd)
	}
	if err != nil {
		return err
	}
	if cmd.file != "" && r.Terminal {
		return fmt.Errorf("a terminal would garble the file; use `ssh -T ctl@HOST %s`", cmd.usage())
	}
	if cmd.file == "<" && cmd.reach != ownCheck {
		release, err := c.receive()
		if err != nil {
			return err
		}
		defer release()
		// A file may take any time to arrive, and the role may be gone by then.
		if err := c.resolve(cmd); err != nil {
			return err
		}
	}
	if cmd.prepare != nil {
		if err := cmd.prepare(ctx, c); err != nil {
			return err
		}
	}
	if cmd.reach == eachMachine && c.machine == nil {
		return c.runForEach(ctx, cmd)
	}
	return c.perform(ctx, cmd)
}

// resolve finds what the first parameter names.
func (c *call) resolve(cmd *command) (err error) {
	switch {
	case cmd.reach == ownCheck || cmd.reach == oneMachine && cmd.role == config.NoRole:
	case cmd.reach == newName:
		err = c.Caller.Allow(c.args[0], cmd.role)
	case cmd.reach == oneMachine && isPattern(c.args[0]):
		err = fmt.Errorf("%s takes one machine, and no pattern; `help` has the commands that take many, such as `collect`", cmd.name)
	case isPattern(c.args[0]) || c.args[0] == "":
		c.matches, err = c.match(c.args[0])
	default:
		c.machine, err = c.Caller.Machine(c.args[0], cmd.role)
		c.matches = []*session.Machine{c.machine}
	}
	return c.withGroupHint(cmd, err)
}

func withListHint(err error) error {
	if errors.Is(err, access.ErrNoMachine) {
		return fmt.Errorf("%w; `list` shows the machines", err)
	}
	return err
}

func (c *call) perform(ctx context.Context, cmd *command) (err error) {
	if cmd.costly {
		if c.endTurn, err = c.Caller.Turn(ctx); err != nil {
			return err
		}
		defer c.endTurn()
	}
	return cmd.run(ctx, c)
}

// receive reads the command's file into memory, up to a byte beyond the limit.
func (c *call) receive() (release func(), err error) {
	c.received, release, err = c.Caller.ReadAll(io.LimitReader(c.In, int64(c.Caller.Limits().ImportSize)+1))
	c.In = bytes.NewReader(c.received)
	return release, err
}

// done says what a command has done, unless it has failed.
func (c *call) done(err error, message string) error {
	return c.send([]byte(message+"\n"), err)
}

// remark tells the user something beside the command's output.
func (c *call) remark(format string, a ...any) {
	_, _ = fmt.Fprintf(c.Err, "forthbay: "+format+"\n", a...) // the output meets the same error
}

// smallAnswer is not charged, so that news of a change is never refused.
const smallAnswer = 64 << 10

// send writes the file that a command has made, unless it has failed.
func (c *call) send(file []byte, err error) error {
	if err != nil {
		return err
	}
	if len(file) > smallAnswer {
		release, err := c.Caller.Hold(len(file))
		if err != nil {
			return err
		}
		defer release()
	}
	c.endTurn()
	_, err = c.Out.Write(file)
	return err
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
