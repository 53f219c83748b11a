// Package ctl is the control commands. docs/control.md describes them.
package ctl

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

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
	// Terminal says that In and Out are a terminal, which cannot carry a file.
	Terminal bool
}

// A command is a row of the table in commands.go.
type command struct {
	name      string
	params    []string
	flag      string // the one that it takes, if any; "--name=" takes a value
	flagValue string // what usage calls that value, if not N
	// role is what the caller needs on the machine named first.
	role config.Role
	// newName says that this machine need not exist.
	newName bool
	file    string // "<" or ">" if it reads or writes a file
	// costly commands take turns. They must not wait for a guest, and write with done or send.
	costly  bool
	summary string
	run     func(context.Context, *call) error
}

func (c *command) usage() string {
	words := append([]string{c.name}, c.params...)
	if c.flagValue != "" {
		words = append(words, "["+strings.TrimSuffix(c.flag, "=")+" "+c.flagValue+"]")
	} else if strings.HasSuffix(c.flag, "=") {
		words = append(words, "["+c.flag+"N]")
	} else if c.flag != "" {
		words = append(words, "["+c.flag+"]")
	}
	if c.file != "" {
		words = append(words, c.file+" FILE")
	}
	return strings.Join(words, " ")
}

// A call is a request that has been parsed and allowed.
type call struct {
	Request
	args    []string
	flagged bool
	value   string           // of the flag
	machine *session.Machine // named first, unless the command makes it
	endTurn func()
}

// Run carries out a command, and logs it.
func Run(ctx context.Context, r Request) error {
	err := run(ctx, r)
	r.Caller.Audit(fmt.Sprintf("%.200s", r.Line), err)
	return err
}

func run(ctx context.Context, r Request) error {
	cmd, c, err := parse(r)
	switch {
	case err != nil:
		return err
	case cmd.newName:
		err = r.Caller.Allow(c.args[0], cmd.role)
	case cmd.role != config.NoRole:
		c.machine, err = r.Caller.Machine(c.args[0], cmd.role)
	}
	if errors.Is(err, access.ErrNoMachine) {
		return fmt.Errorf("%w; `list` shows the machines", err)
	} else if err != nil {
		return err
	}
	if cmd.file != "" && r.Terminal {
		return fmt.Errorf("a terminal would garble the file; use `ssh -T ctl@HOST %s`", cmd.usage())
	}
	if cmd.file == "<" {
		release, err := c.receive(cmd.role)
		if err != nil {
			return err
		}
		defer release()
	}
	if cmd.costly {
		if c.endTurn, err = r.Caller.Turn(ctx); err != nil {
			return err
		}
		defer c.endTurn()
	}
	return cmd.run(ctx, c)
}

// receive reads the command's file into memory, up to a byte beyond the limit.
func (c *call) receive(role config.Role) (release func(), err error) {
	file, release, err := c.Caller.ReadAll(io.LimitReader(c.In, int64(c.Caller.Limits().ImportSize)+1))
	if err == nil {
		// A file may take any time to arrive, and the role may be gone by then.
		err = c.Caller.Allow(c.args[0], role)
	}
	if err != nil {
		release()
		return nil, err
	}
	c.In = bytes.NewReader(file)
	return release, nil
}

func parse(r Request) (*command, *call, error) {
	words := strings.Fields(r.Line)
	if len(words) == 0 || slices.Contains(words, "--help") || words[0] == "help" {
		words = []string{"help"}
	}
	table := commands()
	at := slices.IndexFunc(table, func(c command) bool { return c.name == words[0] })
	if at < 0 {
		return nil, nil, fmt.Errorf("there is no command %.80q; `help` lists them", words[0])
	}
	cmd, c := &table[at], &call{Request: r, endTurn: func() {}}
	if at := slices.Index(words, strings.TrimSuffix(cmd.flag, "=")); at > 0 && at+1 < len(words) && strings.HasSuffix(cmd.flag, "=") {
		words = slices.Replace(words, at, at+2, cmd.flag+words[at+1]) // the value may be a word of its own
	}
	for _, word := range words[1:] {
		value, isFlag := strings.CutPrefix(word, cmd.flag)
		switch {
		case !strings.HasPrefix(word, "-"):
			c.args = append(c.args, word)
		case cmd.flag != "" && isFlag && (value != "") == strings.HasSuffix(cmd.flag, "="):
			c.flagged, c.value = true, value
		default:
			return nil, nil, fmt.Errorf("%s has no option %.80q; usage: %s", cmd.name, word, cmd.usage())
		}
	}
	if len(c.args) != len(cmd.params) {
		return nil, nil, fmt.Errorf("usage: %s", cmd.usage())
	}
	return cmd, c, nil
}

// done says what a command has done, unless it has failed.
func (c *call) done(err error, message string) error {
	return c.send([]byte(message+"\n"), err)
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
