package asm

import (
	"strconv"
	"sync"

	"forthbay/emulator/z80/internal/opcode"
)

// The shapes of operands that hold an expression.
const (
	valueShape   = "*"
	addressShape = "(*)"
)

// A form is a mnemonic and the shapes of its operands.
type form struct {
	mnemonic string
	shapes   [3]string
}

// forms lists the instructions of each form. They differ in a number that is
// part of the opcode, as in BIT, RST and IM.
var forms = sync.OnceValue(func() map[form][]*opcode.Instruction {
	forms := map[form][]*opcode.Instruction{}
	for _, in := range opcode.All() {
		f := form{mnemonic: in.Mnemonic}
		for i, operand := range in.Operands {
			switch {
			case operand == "n" || operand == "nn" || operand == "rel" || isDigit(operand[0]):
				operand = valueShape
			case operand == "(n)" || operand == "(nn)":
				operand = addressShape
			}
			f.shapes[i] = operand
		}
		forms[f] = append(forms[f], in)
	}
	return forms
})

func (a *assembler) instruction(mnemonic string, operands []token) {
	f, values := form{mnemonic: mnemonic}, [3]uint16{}
	items := splitList(operands)
	for i, item := range items[:min(len(items), len(values))] {
		f.shapes[i], values[i] = a.operand(mnemonic, item)
	}
	candidates := forms()[f]
	if len(candidates) == 0 || len(items) > len(values) {
		a.fail("the Z80 has no instruction %s %s", mnemonic, spell(operands))
	}
	for _, in := range candidates {
		if numbersMatch(in, values) {
			a.encode(in, values)
			return
		}
	}
	a.doubt("a number is out of range in %s %s", mnemonic, spell(operands))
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

func (a *assembler) operand(mnemonic string, tokens []token) (shape string, value uint16) {
	switch {
	case len(tokens) == 1 && tokens[0].kind == register:
		return tokens[0].text, 0
	case len(tokens) == 1 && mnemonic == "in" && (tokens[0].text == "f" || tokens[0].text == "F"):
		return "f", 0
	case !isParenthesized(tokens):
		return valueShape, a.evaluate(tokens)
	}
	inner := tokens[1 : len(tokens)-1]
	switch first := inner[0]; {
	case first.kind != register:
		return addressShape, a.evaluate(inner)
	case len(inner) == 1 && (mnemonic == "jp" || !first.is("ix") && !first.is("iy")):
		return "(" + first.text + ")", 0
	case len(inner) > 1 && !inner[1].is("+") && !inner[1].is("-"):
		a.fail("expected + or - after %s", first.text)
	case len(inner) > 1:
		value = a.evaluate(inner[1:])
	}
	return "(" + inner[0].text + "+d)", value
}

// isParenthesized tells (1+2) from (1)+(2).
func isParenthesized(tokens []token) bool {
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
