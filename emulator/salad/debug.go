package salad

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
)

// A register is a view of a part of [core.Registers].
type register struct {
	name string
	bits int
	get  func() uint32
	set  func(uint32)
}

func number[T uint8 | uint16 | int16](name string, bits int, field *T) register {
	return register{name, bits, func() uint32 { return uint32(uint16(*field)) }, func(v uint32) { *field = T(v) }}
}

func flag(name string, field *bool) register {
	get := func() uint32 {
		if *field {
			return 1
		}
		return 0
	}
	return register{name, 1, get, func(v uint32) { *field = v != 0 }}
}

func registersOf(r *core.Registers) []register {
	return []register{
		number("PC", 16, &r.PC), number("T", 16, r.R(0)), number("N", 16, r.R(1)),
		number("DSZ", 16, &r.DSZ), number("FSZ", 8, &r.FSZ), number("RSP", 16, &r.RSP),
		flag("TAKE_JMP", &r.TakeJump), flag("LIT_DIRTY", &r.LitDirty),
	}
}

func (m *machine) Registers() (list []emulator.Register) {
	for _, r := range registersOf(&m.cpu.Registers) {
		list = append(list, emulator.Register{Name: r.name, Bits: r.bits, Value: r.get()})
	}
	return list
}

func (m *machine) SetRegister(name string, value uint32) error {
	changed := m.cpu.Registers
	for _, r := range registersOf(&changed) {
		if !strings.EqualFold(r.name, name) {
			continue
		}
		if value>>r.bits != 0 {
			return fmt.Errorf("%d does not fit the %d bits of %s", value, r.bits, r.name)
		}
		r.set(value)
		if err := changed.Check(); err != nil {
			return err
		}
		m.cpu.Registers = changed
		return nil
	}
	return fmt.Errorf("saladcore has no register %s", name)
}

func (m *machine) MemorySize() uint32 { return core.MemorySize }

func (m *machine) Peek(address uint32) byte { return m.cpu.Memory()[address%core.MemorySize] }

func (m *machine) Poke(address uint32, value byte) error {
	if address >= core.MemorySize {
		return fmt.Errorf("address %d is outside the %d bytes of memory", address, core.MemorySize)
	}
	m.cpu.SetByte(int(address), value)
	m.cpu.Caught() // forgets the write, which was not the guest's
	return nil
}

func (m *machine) Disassemble(address uint32) (text string, size int) {
	op := core.Opcode(m.Peek(address))
	if high, low := m.Peek(address-2), m.Peek(address-1); op == core.CALL && core.Opcode(high|low).IsLiteral() {
		if name := m.nameOf(int(high)<<7 | int(low)); name != "" {
			return "CALL " + name, 1
		}
	}
	return op.String(), 1
}

func (m *machine) nameOf(address int) string {
	if word, ok := m.forth().Owner(address); ok && m.runsForth() {
		return string(word.Name)
	}
	return ""
}

// Symbols takes a word that only pushes an address above the ROM for a variable.
func (m *machine) Symbols() (symbols []emulator.Symbol) {
	if !m.runsForth() {
		return nil
	}
	for word := range m.forth().Entries() {
		symbol := emulator.Symbol{Name: string(word.Name), Address: uint32(word.XT), Size: uint32(len(word.Code))}
		if value, ok := word.Constant(); ok && value >= rom.Size && value < core.MemorySize {
			symbol.Address, symbol.Size = uint32(value), 0
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

func (m *machine) Frames() []emulator.Frame { return m.framesFrom(m.cpu.PC) }

func (m *machine) framesFrom(pc uint16) []emulator.Frame {
	frames := []emulator.Frame{{Name: m.nameOf(int(pc)), Address: uint32(pc)}}
	for _, next := range slices.Backward(m.cpu.Returns()) {
		frames = append(frames, emulator.Frame{Name: m.nameOf(int(next) - 1), Address: uint32(next)})
	}
	return frames
}

func (m *machine) Stacks() []emulator.Stack {
	data, returns := emulator.Stack{Name: "data"}, emulator.Stack{Name: "return"}
	for _, cell := range m.cpu.Stack() {
		data.Items = append(data.Items, int64(cell))
	}
	for _, address := range m.cpu.Returns() {
		returns.Items = append(returns.Items, int64(address))
	}
	return []emulator.Stack{data, returns}
}

func (m *machine) SetTraps(traps emulator.Traps) {
	m.traps = core.Traps{Breaks: slices.Clone(traps.Breaks), Watches: slices.Clone(traps.Watches)}
	if traps.Instructions {
		m.traps.Stop = func() bool { return true }
	} else if traps.Words {
		m.traps.Stop = m.atWord
	}
	m.cpu.SetTraps(m.traps)
}

// atWord reports whether a word of the user's code comes next. Most words are
// one instruction, but a literal counts as one with the call or jump that takes it.
func (m *machine) atWord() bool {
	if !m.runsForth() {
		return true
	}
	op := core.Opcode(m.Peek(uint32(m.cpu.PC)))
	continues := m.cpu.LitDirty && (op.IsLiteral() || op == core.CALL || op == core.JMP || op == core.LOOP)
	return !m.cpu.Halted && m.cpu.PC >= rom.Size && !continues
}

func (m *machine) NextWord() string {
	if !m.runsForth() || !m.atWord() {
		return ""
	}
	const literalBits, longestLiteral = 7, 3
	at, value := uint32(m.cpu.PC), int16(0)
	for ; core.Opcode(m.Peek(at)).IsLiteral() && at < uint32(m.cpu.PC)+longestLiteral; at++ {
		value = value<<literalBits | int16(m.Peek(at))
	}
	switch op := core.Opcode(m.Peek(at)); {
	case at == uint32(m.cpu.PC), op == core.JMP, op == core.LOOP:
		return m.wordFor(op)
	case op == core.CALL:
		return cmp.Or(m.nameOf(int(value)), "call")
	}
	return strconv.Itoa(int(value))
}

// wordFor returns the built-in word that compiles to just one instruction, or else its mnemonic.
func (m *machine) wordFor(op core.Opcode) string {
	name := strings.ToLower(op.String())
	for word := range m.forth().Entries() {
		if word.InROM() && len(word.Code) == 2 && core.Opcode(word.Code[0]) == op {
			name = string(word.Name)
		}
	}
	return name
}
