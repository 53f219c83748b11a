package rfo

import (
	"encoding/binary"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/internal/lineedit"
	"forthbay/emulator/rfo/asm"
)

var _ interface {
	emulator.Prompter
	emulator.Dictionary
	emulator.Debuggable
	emulator.InputEnder
} = (*machine)(nil)

func (m *machine) Prompt() emulator.Prompt {
	switch {
	case m.runsProgram():
		return m.guide().Prompt()
	case m.PasteSize > 0:
		return emulator.Prompt{Reading: true, Open: "a paste", Private: true}
	}
	return emulator.Prompt{Reading: true}
}

func (m *machine) Words() []string {
	if m.runsProgram() {
		return m.guide().Words()
	}
	return slices.Concat(commandNames(), asm.Words(), m.refusedTags)
}

// Editing gives a prompt its history and completion, but not a program's questions.
func (m *machine) Editing() lineedit.Setup {
	if m.runsProgram() && !m.guide().Reading() {
		return lineedit.Setup{}
	}
	setup := lineedit.Setup{History: true}
	if m.runsProgram() {
		setup.Words = m.Words
	}
	return setup
}

func (m *machine) Help(topic string) string { return m.guide().Help(topic) }

func (m *machine) Registers() []emulator.Register { return m.vm.Registers() }

func (m *machine) SetRegister(name string, value uint32) error {
	return m.vm.SetRegister(strings.ToLower(name), value)
}

func (m *machine) MemorySize() uint32 { return uint32(len(m.vm.Memory())) }

func (*machine) ByteOrder() binary.ByteOrder { return binary.BigEndian }

func (m *machine) Peek(address uint32) byte { return m.vm.Memory()[uint16(address)] }

func (m *machine) Poke(address uint32, value byte) error { return m.vm.Poke(address, value) }

func (m *machine) Disassemble(address uint32) (string, int) { return m.vm.TextAt(uint16(address)) }

func (m *machine) Symbols() []emulator.Symbol { return m.guide().Symbols() }

func (m *machine) Frames() []emulator.Frame { return m.guide().Frames() }

func (m *machine) NextWord() string { return m.guide().NextWord() }

func (m *machine) Stacks() []emulator.Stack {
	stack := func(name string, words []uint16) emulator.Stack {
		items := make([]int64, len(words))
		for i, word := range words {
			items[i] = int64(word)
		}
		return emulator.Stack{Name: name, Items: items}
	}
	data := m.vm.DataStack()
	if m.runsProgram() && m.guide().Reading() {
		data = data[:max(len(data)-2, 0)] // the buffer and its size are the prompt's own
	}
	return []emulator.Stack{stack("data", data), stack("call", m.vm.CallStack())}
}

func (m *machine) SetTraps(traps emulator.Traps) {
	m.traps = traps
	m.vm.SetTraps(traps, func() bool { return m.guide().AtWord() })
}
