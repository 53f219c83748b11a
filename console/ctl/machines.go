package ctl

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/console/internal/picture"
	"forthbay/session"
)

func log(_ context.Context, c *call) error { return c.send(c.machine.ReadLog()) }

func screenshot(_ context.Context, c *call) error {
	scale, err := picture.ParseScale(c.option(scaleFlag))
	if err != nil {
		return err
	}
	frame, err := c.machine.Frame()
	if err != nil {
		return err
	}
	return c.send(picture.PNG(frame, scale), nil)
}

func interrupt(ctx context.Context, c *call) error {
	if err := c.machine.Break(c.Caller.Client()); err != nil {
		return err
	}
	return c.done(c.machine.Sync(ctx), "sent a break to "+c.args[0])
}

func undo(_ context.Context, c *call) error {
	before, err := c.machine.Undo(c.Caller.Client())
	return c.done(err, c.args[0]+" is back to before "+before)
}

// takeTemplate copies the machine that --template names, once for all that are to get it.
func takeTemplate(ctx context.Context, c *call) error {
	if !c.has(templateFlag) {
		return nil
	}
	source, err := c.Caller.Machine(c.option(templateFlag), config.Use)
	if errors.Is(err, access.ErrNoMachine) {
		return fmt.Errorf("%w to be the template; `list` shows the machines, and `create NAME TYPE` makes one", err)
	} else if err != nil {
		return err
	}
	c.template, err = source.AsTemplate(ctx)
	return err
}

func reset(ctx context.Context, c *call) error {
	if c.template != nil {
		if err := c.Caller.Allow(c.args[0], config.Admin); err != nil {
			return err
		}
		if err := c.machine.SetTemplate(c.template); err != nil {
			return err
		}
	}
	return c.done(c.machine.Reset(ctx, c.Caller.Client()), "reset "+c.args[0])
}

// snapshot leaves a kept one kept when an admin replaces it.
func snapshot(_ context.Context, c *call) error {
	take, tag, note := c.machine.TakeSnapshot, c.args[1], ""
	if c.has(keepFlag) || c.Caller.Role(c.args[0]) == config.Admin && isKept(c.machine, tag) {
		if err := c.Caller.Allow(c.args[0], config.Admin); err != nil {
			return err
		}
		take, note = c.machine.KeepSnapshot, ", which only an admin can replace or remove"
	}
	return c.done(take(tag, c.has(replaceFlag)), "kept "+c.args[0]+" as "+tag+note)
}

func isKept(m *session.Machine, tag string) bool {
	stored, _ := m.Snapshots() // what is then done with the snapshot meets the same error
	return slices.ContainsFunc(stored, func(s session.Snapshot) bool { return s.Tag == tag && s.Kept })
}

func restore(_ context.Context, c *call) error {
	return c.done(c.machine.RestoreSnapshot(c.args[1], c.Caller.Client()), "restored "+c.args[0]+" to "+c.args[1])
}

func forget(_ context.Context, c *call) error {
	remove := c.machine.RemoveSnapshot
	if c.Caller.Role(c.args[0]) == config.Admin {
		remove = c.machine.RemoveKeptSnapshot
	}
	return c.done(remove(c.args[1]), "removed the snapshot "+c.args[1]+" of "+c.args[0])
}

func export(_ context.Context, c *call) error { return c.send(c.machine.Export()) }

func load(_ context.Context, c *call) error {
	err := c.Caller.Create(c.args[0], func() error { return c.Host.Import(c.args[0], c.In, c.Caller.Client()) })
	return c.done(err, "imported "+c.args[0])
}

func create(ctx context.Context, c *call) error {
	plan, err := c.plan(c.args[1])
	if err != nil {
		return err
	} else if plan.Type == "" {
		return errors.New("usage: create NAME TYPE, or create NAME --template OTHER")
	}
	err = c.Caller.Create(c.args[0], func() error { return c.Host.CreateAs(ctx, c.args[0], plan) })
	return c.done(err, "created "+c.args[0])
}

// plan joins the template with the type, either of which may have been left out.
func (c *call) plan(typeName string) (session.Plan, error) {
	switch {
	case c.template == nil:
		return session.Plan{Type: typeName}, nil
	case typeName != "" && typeName != c.template.Type():
		return session.Plan{}, fmt.Errorf("the template is of type %s, not %.80q; leave the type out", c.template.Type(), typeName)
	}
	return session.Plan{Type: c.template.Type(), Template: c.template}, nil
}

func fork(_ context.Context, c *call) error {
	if err := c.Caller.Allow(c.args[1], config.Admin); err != nil {
		return err
	}
	err := c.Caller.Create(c.args[1], c.copyMachine)
	return c.done(err, "forked "+c.args[0]+" as "+c.args[1])
}

func remove(_ context.Context, c *call) error {
	hadUser, err := c.Caller.Delete(c.machine)
	if hadUser {
		return c.done(err, "deleted "+c.args[0]+", and its invited user")
	}
	return c.done(err, "deleted "+c.args[0])
}

func pause(_ context.Context, c *call) error {
	return c.done(c.machine.Pause(c.Caller.Client()), "paused "+c.args[0])
}

func resume(_ context.Context, c *call) error {
	return c.done(c.machine.Resume(c.Caller.Client()), "resumed "+c.args[0])
}

func reload(_ context.Context, c *call) error {
	warnings, err := c.Caller.Reread()
	for _, warning := range warnings {
		c.remark("warning: %s", warning)
	}
	if err != nil && !errors.Is(err, access.ErrDenied) {
		err = fmt.Errorf("the configuration was not reloaded: %w", err)
	}
	return c.done(err, "reloaded the configuration")
}
