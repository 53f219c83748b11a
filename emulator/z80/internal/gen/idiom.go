package main

import (
	"forthbay/emulator/z80/internal/opcode"
)

func idiomsAfter(in *opcode.Instruction) string { return "" }
