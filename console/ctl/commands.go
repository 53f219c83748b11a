package ctl

import (
	"context"

	"forthbay/config"
	"forthbay/console/internal/picture"
)

const jsonFlag = "--json"

func commands() []command {
	name, nameAndTag := []string{"NAME"}, []string{"NAME", "TAG"}
	const view, use, admin = config.View, config.Use, config.Admin
	return []command{
		{name: "help", summary: "this list", run: help},
		{name: "list", flag: jsonFlag, summary: "the machines", run: list},
		{name: "who", flag: jsonFlag, summary: "the sessions", run: who},
		{name: "types", flag: jsonFlag, summary: "the machine types", run: types},
		{name: "examples", summary: "the example programs", run: listExamples},
		{name: "log", params: name, role: view, summary: "recent console output", run: log},
		{name: "screen", params: name, flag: "--scale=", file: ">", role: view, costly: true, summary: "the screen, as PNG", run: screen},
		{name: "snapshots", params: name, flag: jsonFlag, role: view, summary: "the named states", run: snapshots},
		{name: "history", params: name, flag: jsonFlag, role: view, costly: true, summary: "the steps that can be gone back to", run: history},
		{name: "cast", params: name, file: ">", role: view, costly: true, summary: "recent console output with its timing, for asciinema", run: cast},

		{name: "example", params: []string{"NAME", "EXAMPLE"}, role: use, summary: "load and run an example; can be undone", run: runExample},
		{name: "break", params: name, role: use, summary: "stop the program, and discard waiting input", run: interrupt},
		{name: "undo", params: name, role: use, summary: "back to just before the last line or paste", run: undo},
		{name: "redo", params: name, role: use, summary: "take back the last undo", run: redo},
		{name: "rewind", params: []string{"NAME", "STEP"}, role: use, costly: true, summary: "back to just before that step; can be undone", run: rewind},
		{name: "rescued", params: name, role: use, summary: "typed text that could not be run again after a crash", run: rescued},
		{name: "reset", params: name, role: use, summary: "back to a new machine; can be undone", run: reset},
		{name: "snapshot", params: nameAndTag, flag: "--force", role: use, costly: true, summary: "keep the present state under a name", run: snapshot},
		{name: "restore", params: nameAndTag, role: use, costly: true, summary: "back to a named state; can be undone", run: restore},
		{name: "forget", params: nameAndTag, role: use, summary: "remove a named state", run: forget},
		{name: "export", params: name, file: ">", role: use, costly: true, summary: "the whole machine as one file", run: export},

		{name: "import", params: name, file: "<", role: admin, newName: true, costly: true, summary: "make or replace a machine from such a file", run: load},
		{name: "create", params: []string{"NAME", "TYPE"}, role: admin, newName: true, summary: "make a machine that lasts", run: create},
		{name: "fork", params: []string{"NAME", "NEW"}, flag: "--at=", flagValue: "STEP", role: use, costly: true, summary: "copy a machine, as it is or as it was before a step; needs admin on NEW", run: fork},
		{name: "delete", params: name, role: admin, summary: "remove a created machine for good", run: remove},
		{name: "pause", params: name, role: admin, summary: "stop a machine and its clock", run: pause},
		{name: "resume", params: name, role: admin, summary: "let it go on", run: resume},
	}
}

func log(_ context.Context, c *call) error { return c.send(c.machine.Log(), nil) }

func screen(_ context.Context, c *call) error {
	scale, err := picture.ParseScale(c.value)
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

func reset(ctx context.Context, c *call) error {
	return c.done(c.machine.Reset(ctx, c.Caller.Client()), "reset "+c.args[0])
}

func snapshot(_ context.Context, c *call) error {
	return c.done(c.machine.TakeSnapshot(c.args[1], c.flagged), "kept "+c.args[0]+" as "+c.args[1])
}

func restore(_ context.Context, c *call) error {
	return c.done(c.machine.RestoreSnapshot(c.args[1], c.Caller.Client()), "restored "+c.args[0]+" to "+c.args[1])
}

func forget(_ context.Context, c *call) error {
	return c.done(c.machine.RemoveSnapshot(c.args[1]), "removed the snapshot "+c.args[1]+" of "+c.args[0])
}

func export(_ context.Context, c *call) error { return c.send(c.machine.Export()) }

func load(_ context.Context, c *call) error {
	err := c.Caller.Create(c.args[0], func() error { return c.Host.Import(c.args[0], c.In, c.Caller.Client()) })
	return c.done(err, "imported "+c.args[0])
}

func create(ctx context.Context, c *call) error {
	err := c.Caller.Create(c.args[0], func() error { return c.Host.Create(ctx, c.args[0], c.args[1]) })
	return c.done(err, "created "+c.args[0])
}

func fork(_ context.Context, c *call) error {
	if err := c.Caller.Allow(c.args[1], config.Admin); err != nil {
		return err
	}
	err := c.Caller.Create(c.args[1], c.copyMachine)
	return c.done(err, "forked "+c.args[0]+" as "+c.args[1])
}

func remove(_ context.Context, c *call) error {
	return c.done(c.Host.Delete(c.machine), "deleted "+c.args[0])
}

func pause(_ context.Context, c *call) error {
	return c.done(c.machine.Pause(c.Caller.Client()), "paused "+c.args[0])
}

func resume(_ context.Context, c *call) error {
	return c.done(c.machine.Resume(c.Caller.Client()), "resumed "+c.args[0])
}
