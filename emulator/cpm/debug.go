package cpm

import "forthbay/emulator"

// These methods and those of the embedded view make an [emulator.Debuggable].

func (m *machine) SetRegister(name string, value uint32) error {
	pc := m.cpu.PC
	err := m.View.SetRegister(name, value)
	if err == nil {
		m.changed(m.cpu.PC != pc)
	}
	return err
}

func (m *machine) Poke(address uint32, value byte) error {
	err := m.memory.Poke(address, value)
	if err == nil {
		m.changed(false)
	}
	return err
}

// changed lets the CPU go on if the reason why it was stopped may be gone.
func (m *machine) changed(jumped bool) {
	if m.polls.Disturb(); jumped || m.blocked == onPolling || m.blocked == onClock {
		m.blocked, m.cpu.Halted = nothing, false
	}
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

func (m *machine) Stacks() []emulator.Stack {
	if c := m.program.companion; c != nil {
		return c.Stacks(host{m})
	}
	return []emulator.Stack{m.Stack(m.firmware.Stack)}
}
