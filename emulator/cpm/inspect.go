package cpm

import "forthbay/emulator"

// The methods here let the host look into the machine, as an [emulator.Prompter],
// a Dictionary, an Includer and, with the embedded view, a Debuggable. A program
// that has a companion speaks for itself.

// Prompt takes a resident program that cannot say to be at its prompt.
func (m *machine) Prompt() emulator.Prompt {
	if c := m.program.companion; c != nil {
		return c.Prompt(host{m})
	}
	return emulator.Prompt{Reading: m.role == resident || m.firmware.ReadsCommand(m.cpu)}
}

func (m *machine) Words() []string {
	if c := m.program.companion; c != nil {
		return c.Words(host{m})
	}
	if m.role == resident {
		return nil
	}
	return m.prompt.Place().Commands()
}

func (m *machine) Places() []emulator.Place {
	if c := m.program.companion; c != nil {
		return c.Places(host{m})
	}
	return nil
}

func (m *machine) SetRegister(name string, value uint32) error {
	pc := m.cpu.PC
	if err := m.View.SetRegister(name, value); err != nil {
		return err
	}
	if m.waiter.Reconsider(); m.cpu.PC != pc {
		m.waiter.Release()
	}
	return nil
}

func (m *machine) Poke(address uint32, value byte) error {
	err := m.memory.Poke(address, value)
	if err == nil {
		m.waiter.Reconsider()
	}
	return err
}

func (m *machine) Symbols() []emulator.Symbol {
	if c := m.program.companion; c != nil {
		return c.Symbols(host{m})
	}
	return m.firmware.Symbols()
}

func (m *machine) Frames() []emulator.Frame {
	if c := m.program.companion; c != nil {
		return c.Frames(host{m})
	}
	var frames []emulator.Frame
	for _, address := range m.Callers(m.firmware.Stack) {
		frames = append(frames, emulator.Frame{Name: m.firmware.PartAt(address), Address: uint32(address)})
	}
	return frames
}

// NextWord relies on a companion to list that word as the first frame.
func (m *machine) NextWord() string {
	if c := m.program.companion; c == nil || !c.AtWord(host{m}) {
		return ""
	}
	if frames := m.Frames(); len(frames) > 0 && frames[0].Name != "" {
		return frames[0].Name
	}
	return "(unnamed)"
}

func (m *machine) Stacks() []emulator.Stack {
	if c := m.program.companion; c != nil {
		return c.Stacks(host{m})
	}
	return []emulator.Stack{m.Stack(m.firmware.Stack)}
}
