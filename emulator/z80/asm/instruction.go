package asm

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"forthbay/emulator/z80/internal/opcode"
)

// registers has the conditions too.
var registers = strings.Fields("a b c d e h l i r af af' bc de hl sp ix iy ixh ixl iyh iyl nz z nc po pe p m")

// A shape is an operand apart from its value: 0 for none, one of these, or the
// sum of one of the last three and a register's number.
type shape uint8

const (
	valueShape shape = iota + 1
	addressShape
	flagsShape // the f of IN F,(C)

	registerShape shape = 0x20
	indirectShape shape = 0x40
	indexedShape  shape = 0x60
)

// A form is a mnemonic's number, and then the shapes of its operands.
type form [4]shape

type instructionSet struct {
	mnemonics map[string]uint16
	// The instructions of one form differ in a number that is part of the opcode,
	// as in BIT, RST and IM.
	forms map[form][]*opcode.Instruction
}

var instructions = sync.OnceValue(func() *instructionSet {
	set := &instructionSet{map[string]uint16{}, make(map[form][]*opcode.Instruction, 800)}
	for _, in := range opcode.All() {
		number, known := set.mnemonics[in.Mnemonic]
		if !known {
			number = uint16(len(set.mnemonics))
			set.mnemonics[in.Mnemonic] = number
		}
		f := form{shape(number)}
		for i, operand := range in.Operands {
			f[i+1] = shapeOf(operand)
		}
		set.forms[f] = append(set.forms[f], in)
	}
	return set
})

// shapeOf takes an operand from the opcode table.
func shapeOf(operand string) shape {
	class := registerShape
	switch {
	case operand == "n" || operand == "nn" || operand == "rel" || isDigit(operand[0]):
		return valueShape
	case operand == "(n)" || operand == "(nn)":
		return addressShape
	case operand == "f":
		return flagsShape
	case strings.HasSuffix(operand, "+d)"):
		class, operand = indexedShape, operand[1:3]
	case operand[0] == '(':
		class, operand = indirectShape, operand[1:len(operand)-1]
	}
	return class + shape(slices.Index(registers, operand))
}

func (a *assembler) instruction(mnemonic *token, operands []*token) {
	f, values := form{shape(mnemonic.value)}, [3]uint16{}
	rest, more := operands, len(operands) > 0
	for i := 0; more && i < len(values); i++ {
		var item []*token
		item, rest, more = cutItem(rest)
		f[i+1], values[i] = a.operand(mnemonic.text, item)
	}
	candidates := a.forms[f]
	if len(candidates) == 0 || more {
		a.fail("the Z80 has no instruction %s %s", mnemonic.text, spell(operands))
	}
	for _, in := range candidates {
		if numbersMatch(in, values) {
			a.encode(in, values)
			return
		}
	}
	a.doubt("a number is out of range in %s %s", mnemonic.text, spell(operands))
	a.encode(candidates[0], values)
}

func numbersMatch(in *opcode.Instruction, values [3]uint16) bool {
	for i, operand := range in.Operands {
		if isDigit(operand[0]) && operand != strconv.Itoa(int(values[i])) {
			return false
		}
	}
	return true
}

func (a *assembler) operand(mnemonic string, tokens []*token) (_ shape, value uint16) {
	switch {
	case len(tokens) == 1 && tokens[0].kind == register:
		return registerShape + shape(tokens[0].value), 0
	case len(tokens) == 1 && mnemonic == "in" && (tokens[0].text == "f" || tokens[0].text == "F"):
		return flagsShape, 0
	case !isParenthesized(tokens):
		return valueShape, a.evaluate(tokens)
	}
	inner := tokens[1 : len(tokens)-1]
	switch first := inner[0]; {
	case first.kind != register:
		return addressShape, a.evaluate(inner)
	case len(inner) == 1 && (mnemonic == "jp" || !first.is("ix") && !first.is("iy")):
		return indirectShape + shape(first.value), 0
	case len(inner) > 1 && !inner[1].is("+") && !inner[1].is("-"):
		a.fail("expected + or - after %s", first.text)
	case len(inner) > 1:
		value = a.evaluate(inner[1:])
	}
	return indexedShape + shape(inner[0].value), value
}

// isParenthesized tells (1+2) from (1)+(2).
func isParenthesized(tokens []*token) bool {
	if len(tokens) < 3 || !tokens[0].is("(") {
		return false
	}
	depth := 0
	for i, t := range tokens {
		if t.is("(") {
			depth++
		} else if t.is(")") {
			depth--
		}
		if depth == 0 {
			return i == len(tokens)-1
		}
	}
	return false
}

func (a *assembler) encode(in *opcode.Instruction, values [3]uint16) {
	code := append(append(make([]byte, 0, 4), in.Prefix...), in.Code)
	for i, operand := range in.Operands {
		switch value := values[i]; operand {
		case "n", "(n)":
			code = append(code, a.toByte(value))
		case "nn", "(nn)":
			code = append(code, byte(value), byte(value>>8))
		case "rel":
			code = append(code, a.toOffset("jump", value-a.lineAddress-2))
		case "(ix+d)", "(iy+d)":
			code = append(code, a.toOffset("displacement", value))
		}
	}
	if len(in.Prefix) == 2 {
		code[2], code[3] = code[3], code[2]
	}
	a.emit(code...)
}

func (a *assembler) toOffset(what string, value uint16) byte {
	if offset := int16(value); offset < -128 || offset > 127 {
		a.doubt("a %s of %d is outside -128 to 127", what, offset)
	}
	return byte(value)
}
