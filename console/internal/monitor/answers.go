package monitor

import (
	"bytes"
	"fmt"
	"strings"

	"forthbay/internal/inspect"
)

func who(c *call) error {
	place, err := c.stretch(0, maxBytes)
	if err != nil {
		return err
	}
	write, err := c.d.Who(c.ctx, place)
	if err != nil {
		return err
	}
	name := placeText(c.args[0], place.Address)
	if write == nil {
		c.out.say("nothing has written to %s in the %s that the machine remembers", name, cycles(c.d.Memory()))
		return nil
	}
	c.out.say("%s %s%s", name, change(write), ago(write.Writer))
	c.showWriter(write)
	c.showLine(write.Writer)
	if now := c.view.Bytes(place.Address, place.Size); !bytes.Equal(now, write.After) {
		c.out.say("  it is %s now, so it was since changed without a store: by `set`, or by a switch of banks", c.view.ValueText(now))
	}
	return nil
}

func change(w *inspect.Write) string {
	if bytes.Equal(w.Before, w.After) {
		return "was written and stayed " + w.Writer.ValueText(w.After)
	}
	return fmt.Sprintf("went from %s to %s", w.Writer.ValueText(w.Before), w.Writer.ValueText(w.After))
}

func (c *call) showWriter(w *inspect.Write) {
	by := w.Writer.Instruction(w.Writer.PC())
	c.out.say("  written %s", w.Writer.Running())
	c.out.say("  by the instruction at %s: %s", inspect.Hex(by.Address), by.Text)
}

func (c *call) showLine(view *inspect.View) {
	if view.Line != "" {
		c.out.say("  the line typed was: %s", view.Line)
	}
}

func why(c *call) error {
	failure, err := c.d.Why(c.ctx)
	if err != nil {
		return err
	}
	if failure == nil {
		c.out.say("there is no error, fault or wreck in the %s that the machine remembers", cycles(c.d.Memory()))
		return nil
	}
	at := failure.At
	c.out.say("%s", strings.Join(failure.Remark, "\n  "))
	c.out.say("  at %s%s", placeText(at.NameOf(at.PC()), at.PC()), ago(at))
	c.showLine(at)
	c.out.say("stacks:")
	c.showStacks("  ", at)
	if len(failure.Words) > 0 {
		c.out.say("last words:")
	}
	for _, view := range failure.Words {
		c.out.say("  %-44s %s", view.Where(), stackText(view.Stacks()[0], false))
	}
	c.out.say("last instructions:")
	for _, run := range failure.Instructions {
		if run.Count > 1 {
			run.Text += fmt.Sprintf("  (%s times)", count(int64(run.Count)))
		}
		c.showInstruction("  ", run.Instruction)
	}
	return nil
}
