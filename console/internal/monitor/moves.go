package monitor

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"forthbay/internal/inspect"
	"forthbay/session"
)

type move func(*session.Debugger, context.Context) (inspect.Stop, error)

const maxSteps = 1_000_000

func once(m move) func(*call) error {
	return func(c *call) error { return c.report(m(c.d, c.ctx)) }
}

// times makes a move as often as its argument says, unless something gets in the way.
func times(m move) func(*call) error {
	return func(c *call) error {
		n, err := c.count(0, 1, maxSteps)
		var stop inspect.Stop
		for ; n > 0 && err == nil && stop.Reason == inspect.Arrived; n-- {
			if stop, err = m(c.d, c.ctx); c.ctx.Err() != nil {
				stop, err = inspect.Stop{Reason: inspect.Interrupted}, nil
			}
		}
		return c.report(stop, err)
	}
}

func proceed(c *call) error {
	hasBreakpoints := len(c.d.Breakpoints()) > 0
	if c.monitor.handOver == nil {
		// Waiting for input makes sense only if someone can type it, and it can lead to a stop.
		return c.report(c.d.Continue(c.ctx, hasBreakpoints && !c.monitor.started))
	}
	if !hasBreakpoints && !c.monitor.started {
		return ErrQuit
	}
	if c.view.Ago > 0 {
		return c.report(c.d.Continue(c.ctx, true))
	}
	takeBack := c.monitor.handOver()
	stop, err := c.d.Continue(c.ctx, true)
	takeBack()
	return c.report(stop, err)
}

// Greet says where the machine has stopped.
func (m *Monitor) Greet(ctx context.Context, out io.Writer) error {
	return m.perform(ctx, out, func(c *call) error {
		where := c.view.Where()
		if c.view.AtPrompt() {
			where = "at its prompt"
		}
		c.out.say("%s is stopped %s; `help` lists the commands", m.machine.Name(), where)
		return nil
	})
}

// Start runs a new machine to where debugging begins: its first stop, its first
// error, or its first wait for input.
func (m *Monitor) Start(ctx context.Context, out io.Writer) error {
	return m.perform(ctx, out, func(c *call) (err error) {
		m.started = true
		if m.FirstStop != 0 {
			_, err = c.d.Add(inspect.Breakpoint{Place: inspect.Place{Address: m.FirstStop, Size: 1}})
		}
		for _, line := range m.FirstLines {
			err = errors.Join(err, c.d.Type(line))
		}
		if err != nil {
			return err
		}
		stop, err := c.d.Continue(ctx, false)
		if c.d.Clear(); stop.Reason == inspect.Hit {
			stop = inspect.Stop{}
		}
		return c.report(stop, err)
	})
}

// report says why a move has ended, and where.
func (c *call) report(stop inspect.Stop, err error) error {
	if err != nil {
		return err
	}
	if c.view, err = c.d.View(context.WithoutCancel(c.ctx)); err != nil {
		return err
	}
	if reason := Explain(stop); reason != "" {
		c.out.say("%s", reason)
	}
	switch {
	case stop.Write != nil:
		c.showWriter(stop.Write)
		c.showLine(c.view)
	case stop.Reason == inspect.Present && c.view.AtPrompt():
		c.out.say("at the prompt")
	case slices.Contains([]inspect.Reason{inspect.Failed, inspect.Waiting, inspect.Wrecked, inspect.Exited}, stop.Reason):
	default:
		c.showPosition()
	}
	return nil
}

// Explain says why a move has ended, unless it has simply arrived.
func Explain(stop inspect.Stop) string {
	switch b := stop.Breakpoint; stop.Reason {
	case inspect.Hit:
		if stop.Write != nil {
			return fmt.Sprintf("watchpoint %d: %s %s", b.Number, b.Name, change(stop.Write))
		}
		return fmt.Sprintf("breakpoint %d: %s", b.Number, b.Name)
	case inspect.Failed:
		return "stopped by an error: " + stop.Message + "; `why` tells more"
	case inspect.Interrupted:
		return "interrupted"
	case inspect.Waiting:
		return "the machine waits for input"
	case inspect.Wrecked:
		return "the machine is wrecked; `why` tells more"
	case inspect.Exited:
		return "the program has ended"
	case inspect.Oldest:
		return "the machine remembers nothing earlier"
	case inspect.Present:
		return "this is the present; `continue` lets the machine run on"
	}
	return ""
}

// showPosition shows what comes next: a word, or else an instruction.
func (c *call) showPosition() {
	c.out.say("%s%s", c.view.Where(), ago(c.view))
	if c.view.NextWord() == "" {
		c.showInstruction("=>", c.view.Instruction(c.view.PC()))
	}
	if all := c.view.Stacks(); len(all) > 1 {
		c.out.say("   %s", stackText(all[0], false))
	}
}

func addBreak(c *call) error { return c.add(false) }
func addWatch(c *call) error { return c.add(true) }

func (c *call) add(watches bool) error {
	if len(c.args) == 0 {
		return c.listBreakpoints()
	}
	place, err := c.stretch(0, maxBytes)
	if err != nil {
		return err
	}
	b, err := c.d.Add(inspect.Breakpoint{Place: place, Name: c.args[0], Watches: watches})
	if err == nil {
		c.showBreakpoint(b)
	}
	return err
}

func (c *call) listBreakpoints() error {
	all := c.d.Breakpoints()
	if len(all) == 0 {
		c.out.say("there are no breakpoints")
	}
	for _, b := range all {
		c.showBreakpoint(b)
	}
	return nil
}

func (c *call) showBreakpoint(b inspect.Breakpoint) {
	if b.Watches {
		c.out.say("watchpoint %d on %s, %s", b.Number, placeText(b.Name, b.Address), plural(int64(b.Size), "byte"))
	} else {
		c.out.say("breakpoint %d at %s", b.Number, placeText(b.Name, b.Address))
	}
}

func remove(c *call) error {
	removed := c.d.Delete(func(b inspect.Breakpoint) bool { return len(c.args) == 0 || strconv.Itoa(b.Number) == c.args[0] })
	if removed == 0 && len(c.args) > 0 {
		place, err := c.view.Find(c.args[0])
		if removed = c.d.Delete(func(b inspect.Breakpoint) bool { return err == nil && b.Address == place.Address }); removed == 0 {
			return fmt.Errorf("there is no breakpoint %.80s; `break` lists them", c.args[0])
		}
	}
	c.out.say("deleted %s", plural(int64(removed), "breakpoint"))
	return nil
}

func typeLine(c *call) error {
	if c.view.Ago > 0 {
		return errors.New("the past has had its input; `continue` leads to the present")
	}
	return c.d.Type(c.rest())
}
