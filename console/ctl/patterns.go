package ctl

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"forthbay/console/internal/access"
	"forthbay/internal/panics"
	"forthbay/session"
)

// maxAtOnce is how many machines a command works on together, so that those
// which are busy do not hold up the others.
const maxAtOnce = 64

func isPattern(name string) bool { return strings.ContainsAny(name, "*?[") }

func (c *command) takesPattern() bool { return c.reach == eachMachine || c.reach == allMachines }

// withGroupHint is for someone who has given a group's name in place of a pattern.
func (c *call) withGroupHint(cmd *command, err error) error {
	if errors.Is(err, access.ErrNoMachine) && cmd.takesPattern() {
		if members, _ := c.match(c.args[0] + "-*"); len(members) > 0 {
			return fmt.Errorf("%w; for the whole group, write '%s-*'", err, c.args[0])
		}
	}
	return withListHint(err)
}

// matching keeps the items whose names match. An empty pattern matches all.
func matching[T any](pattern string, items []T, name func(T) string) ([]T, error) {
	if _, err := path.Match(pattern, ""); err != nil {
		return nil, fmt.Errorf("%.80q is not a pattern; write one with *, ? or [a-z]", pattern)
	}
	return slices.DeleteFunc(items, func(item T) bool {
		matches, _ := path.Match(pattern, name(item))
		return !matches && pattern != ""
	}), nil
}

func (c *call) match(pattern string) ([]*session.Machine, error) {
	machines, err := matching(pattern, c.Caller.Machines(), (*session.Machine).Name)
	if err == nil && len(machines) == 0 && pattern != "" {
		err = fmt.Errorf("%w that matches %.80q", access.ErrNoMachine, pattern)
	}
	return machines, err
}

// needForce refuses to destroy more than one thing by a slip.
func needForce[T any](c *call, verb, noun string, items []T, name func(T) string) error {
	if len(items) < 2 || c.has(forceFlag) {
		return nil
	}
	return fmt.Errorf("%.80q matches %s, from %s to %s, so nothing was done; add --force to %s them all",
		c.args[0], counted(len(items), noun), name(items[0]), name(items[len(items)-1]), verb)
}

// A result is how a command went on one machine of many.
type result struct {
	machine      string
	out, remarks bytes.Buffer
	err          error
	ready        chan struct{}
}

// runForEach reports in the order of the names, and goes on after a failure.
func (c *call) runForEach(ctx context.Context, cmd *command) error {
	if cmd.destroys {
		if err := needForce(c, cmd.name, "machine", c.matches, (*session.Machine).Name); err != nil {
			return err
		}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	results := make(chan *result, maxAtOnce)
	go func() {
		defer close(results)
		for _, m := range c.matches {
			r := &result{machine: m.Name(), ready: make(chan struct{})}
			results <- r
			go func() {
				defer close(r.ready)
				r.err = panics.Catch(func() error { return c.runFor(ctx, cmd, r) })
			}()
		}
	}()
	tally := tally{call: c}
	for r := range results {
		<-r.ready
		if cmd.headed && r.out.Len() > 0 {
			r.out = *bytes.NewBufferString(fmt.Sprintf("==> %s <==\n%s\n", r.machine, bytes.TrimRight(r.out.Bytes(), "\r\n")))
		}
		if _, err := r.out.WriteTo(c.Out); err != nil {
			cancel(err)
		}
		_, _ = r.remarks.WriteTo(c.Err) // the output meets the same error
		tally.add(r.machine, r.err)
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	return tally.err()
}

func (c *call) runFor(ctx context.Context, cmd *command, r *result) (err error) {
	one := *c
	one.args = slices.Concat([]string{r.machine}, c.args[1:])
	one.In, one.Out, one.Err = bytes.NewReader(c.received), &r.out, &r.remarks
	if one.machine, err = c.Caller.Machine(r.machine, cmd.role); err != nil {
		return err
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	return one.perform(ctx, cmd)
}

// A tally reports and counts the machines on which a command fails.
type tally struct {
	call        *call
	all, failed int
}

func (t *tally) add(machine string, err error) {
	if t.all++; err != nil {
		t.failed++
		t.call.remark("%s: %v", machine, err)
	}
}

func (t *tally) err() error {
	if t.failed == 0 {
		return nil
	}
	return fmt.Errorf("that failed on %d of %s", t.failed, counted(t.all, "machine"))
}
