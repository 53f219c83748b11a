package monitor

import (
	"fmt"
	"slices"
)

func set(c *call) error {
	values := slices.DeleteFunc(slices.Clone(c.args[1:]), func(word string) bool { return word == "=" })
	if len(values) == 0 {
		return fmt.Errorf("usage: set %.80s VALUE", c.args[0])
	}
	change, err := c.view.Assignment(c.args[0], values)
	if err != nil {
		return err
	}
	branches := c.view.Ago > 0
	if err := c.d.Change(c.ctx, fmt.Sprintf("debugger's %.60s", c.line), change); err != nil {
		return err
	}
	if branches {
		c.out.say("this moment is now the present; `undo` brings back the old one")
	}
	return nil
}

func undo(c *call) error {
	before, err := c.monitor.machine.Undo(c.monitor.client)
	if err != nil {
		return err
	}
	c.out.say("back to before %s", before)
	return nil
}
