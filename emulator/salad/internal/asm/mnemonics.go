package asm

import "forthbay/emulator/salad/internal/core"

var mnemonics = map[string]core.Opcode{
	"RPICK": core.RPICK, "RSWAP": core.RSWAP, "RMOV": core.RMOV,
	"DROP": core.DROP, "DUP": core.DUP, "NOP": core.NOP, "NSWAP": core.NSWAP,
	"ADD": core.ADD, "SUB": core.SUB, "MUL": core.MUL, "DIV": core.DIV,
	"NEG": core.NEG, "INC": core.INC, "DEC": core.DEC,
	"AND": core.AND, "OR": core.OR, "XOR": core.XOR, "SHR": core.SHR, "SHL": core.SHL,
	"FSZ": core.FSZ, "FSET": core.FSET, "FKEEP": core.FKEEP,
	"CALL": core.CALL, "RET": core.RET, "INT": core.INT, "HALT": core.HALT,
	"JMP": core.JMP, "LOOP": core.LOOP, "LJMP": core.LJMP,
	"CZERO": core.CZERO, "CNZERO": core.CNZERO,
	"CEQ": core.CEQ, "CNEQ": core.CNEQ, "CGEQ": core.CGEQ, "CLESS": core.CLESS,
	"ILOADB": core.ILOADB, "ILOADW": core.ILOADW,
	"MEMCPYB": core.MEMCPYB, "MEMCPYW": core.MEMCPYW,
	"ASTOREB": core.ASTOREB, "ASTOREW": core.ASTOREW,
	"STOREB": core.STOREB, "STOREW": core.STOREW,

	"OVER": core.RPICK.WithSlot(core.SlotN),
	"SWAP": core.RSWAP.WithSlot(core.SlotN),
	"NIP":  core.RMOV.WithSlot(core.SlotN),
}
