package z80

import (
	"fmt"
	"strings"

	"forthbay/emulator/z80/internal/opcode"
)

// Disassemble returns the text and size of the instruction at the start of
// code, which lies at address. Bytes that form none come back as a DB.
func Disassemble(code []byte, address uint16) (text string, size int) {
	if len(code) == 0 {
		return "", 0
	}
	var padded [4]byte
	copy(padded[:], code)
	in, data := decode(padded)
	switch {
	case in == nil && code[0] == 0xED && len(code) > 1:
		return fmt.Sprintf("db $ED,$%02X", code[1]), 2
	case in == nil || in.Size() > len(code):
		return fmt.Sprintf("db $%02X", code[0]), 1
	}
	spelled := *in
	spelled.Operands = nil
	for _, operand := range in.Operands {
		spelled.Operands = append(spelled.Operands, spellOperand(operand, data, address))
		data = data[opcode.OperandSize(operand):]
	}
	return spelled.String(), in.Size()
}

// decode returns the instruction, if there is one, and its operands' bytes.
func decode(code [4]byte) (in *opcode.Instruction, data []byte) {
	if prefix := opcode.Prefix(code[:2]); prefix == opcode.DDCB || prefix == opcode.FDCB {
		return opcode.Lookup(prefix, code[3]), code[2:]
	}
	if in = opcode.Lookup(opcode.None, code[0]); in != nil {
		return in, code[1:]
	}
	return opcode.Lookup(opcode.Prefix(code[:1]), code[1]), code[2:]
}

func spellOperand(operand string, data []byte, address uint16) string {
	switch operand {
	case "n", "(n)":
		return strings.Replace(operand, "n", fmt.Sprintf("$%02X", data[0]), 1)
	case "nn", "(nn)":
		return strings.Replace(operand, "nn", fmt.Sprintf("$%02X%02X", data[1], data[0]), 1)
	case "rel":
		return fmt.Sprintf("$%04X", address+2+uint16(int8(data[0])))
	case "(ix+d)", "(iy+d)":
		return fmt.Sprintf("%s%+d)", operand[:3], int8(data[0]))
	}
	return operand
}
