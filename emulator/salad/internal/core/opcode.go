package core

import "fmt"

// An Opcode is a one-byte instruction. Bytes 0 to 127 are LIT: seven bits of
// a literal.
type Opcode byte

// The frame instructions address slot v as the opcode plus 4v.
const (
	RPICK Opcode = 128 + iota
	RSWAP
	RMOV
)

// SlotN is the frame slot that always means N.
const SlotN = 15

// The instructions that take no operand. Bytes not named here are reserved.
const (
	DROP    Opcode = 192
	ADD     Opcode = 193
	SUB     Opcode = 194
	AND     Opcode = 195
	OR      Opcode = 196
	SHR     Opcode = 197
	SHL     Opcode = 198
	XOR     Opcode = 199
	MUL     Opcode = 202
	DIV     Opcode = 203
	DUP     Opcode = 208
	NOP     Opcode = 209
	NEG     Opcode = 210
	INC     Opcode = 211
	DEC     Opcode = 212
	NSWAP   Opcode = 213
	FSZ     Opcode = 214
	FSET    Opcode = 215
	FKEEP   Opcode = 216
	RET     Opcode = 217
	CALL    Opcode = 218
	JMP     Opcode = 219
	LOOP    Opcode = 220
	LJMP    Opcode = 221
	INT     Opcode = 222
	HALT    Opcode = 223
	CZERO   Opcode = 224
	CNZERO  Opcode = 225
	CEQ     Opcode = 226
	CNEQ    Opcode = 227
	CGEQ    Opcode = 228
	CLESS   Opcode = 229
	ILOADB  Opcode = 232
	ILOADW  Opcode = 233
	MEMCPYB Opcode = 234
	MEMCPYW Opcode = 235
	ASTOREB Opcode = 236
	ASTOREW Opcode = 237
	STOREB  Opcode = 238
	STOREW  Opcode = 239
)

var mnemonics = map[Opcode]string{
	RPICK: "RPICK", RSWAP: "RSWAP", RMOV: "RMOV",
	RPICK + 4*SlotN: "OVER", RSWAP + 4*SlotN: "SWAP", RMOV + 4*SlotN: "NIP",
	DROP: "DROP", DUP: "DUP", NOP: "NOP", NSWAP: "NSWAP",
	ADD: "ADD", SUB: "SUB", MUL: "MUL", DIV: "DIV", NEG: "NEG", INC: "INC", DEC: "DEC",
	AND: "AND", OR: "OR", XOR: "XOR", SHR: "SHR", SHL: "SHL",
	FSZ: "FSZ", FSET: "FSET", FKEEP: "FKEEP",
	CALL: "CALL", RET: "RET", INT: "INT", HALT: "HALT", JMP: "JMP", LOOP: "LOOP", LJMP: "LJMP",
	CZERO: "CZERO", CNZERO: "CNZERO", CEQ: "CEQ", CNEQ: "CNEQ", CGEQ: "CGEQ", CLESS: "CLESS",
	ILOADB: "ILOADB", ILOADW: "ILOADW", MEMCPYB: "MEMCPYB", MEMCPYW: "MEMCPYW",
	ASTOREB: "ASTOREB", ASTOREW: "ASTOREW", STOREB: "STOREB", STOREW: "STOREW",
}

// Named returns the instruction with the given mnemonic.
func Named(mnemonic string) (op Opcode, ok bool) {
	for op, name := range mnemonics {
		if name == mnemonic {
			return op, true
		}
	}
	return 0, false
}

func (op Opcode) String() string {
	base, slot := op.Split()
	switch name := mnemonics[base]; {
	case op.IsLiteral():
		return fmt.Sprintf("LIT %d", byte(op))
	case name == "":
		return fmt.Sprintf("reserved %d", byte(op))
	case base < DROP && slot != SlotN:
		return fmt.Sprintf("%s %d", name, slot)
	}
	return mnemonics[op]
}

// IsLiteral reports whether op is a LIT.
func (op Opcode) IsLiteral() bool { return op < RPICK }

// WithSlot returns the frame instruction op for slot v.
func (op Opcode) WithSlot(v byte) Opcode { return op + Opcode(4*v) }

// Split parts a frame instruction from its slot, and leaves others alone.
func (op Opcode) Split() (base Opcode, slot byte) {
	if op.IsLiteral() || op >= DROP {
		return op, 0
	}
	return RPICK + op%4, byte(op-RPICK) / 4
}
