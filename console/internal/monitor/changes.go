package monitor

import (
	"fmt"
	"slices"

	"forthbay/emulator"
	"forthbay/internal/inspect"
)

func set(c *call) error {
	values := slices.DeleteFunc(slices.Clone(c.args[1:]), func(word string) bool { return word == "=" })
	change, err := c.planChange(c.args[0], values)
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

// planChange takes a register's name for the register, as `x` does not.
func (c *call) planChange(target string, values []string) (func(emulator.Debuggable) error, error) {
	register, isRegister := c.view.Register(target)
	place, err := c.view.Find(target)
	switch {
	case len(values) == 0, isRegister && len(values) > 1:
		return nil, fmt.Errorf("usage: set %.80s VALUE", target)
	case isRegister && place.Size < 2: // a variable of that name wins
		value, err := c.value(values[0], register.Bits)
		return func(guest emulator.Debuggable) error { return guest.SetRegister(register.Name, value) }, err
	case err != nil:
		return nil, err
	}
	var data []byte
	for _, text := range values {
		size := 1
		if len(values) == 1 {
			size = int(place.Size)
		}
		value, err := c.value(text, 8*size)
		if err != nil {
			return nil, err
		}
		data = append(data, []byte{byte(value), byte(value >> 8)}[:size]...)
	}
	return inspect.Poke(place.Address, data), nil
}

func (c *call) value(text string, bits int) (uint32, error) {
	value, err := c.view.Value(text)
	if err != nil {
		return 0, err
	}
	return inspect.Fit(value, bits)
}

func undo(c *call) error {
	before, err := c.monitor.machine.Undo(c.monitor.client)
	if err != nil {
		return err
	}
	c.out.say("back to before %s", before)
	return nil
}
