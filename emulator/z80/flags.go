package z80

import "math/bits"

// The bits of F.
const (
	flagC  = 1 << iota // carry
	flagN              // the last operation was a subtraction
	flagPV             // parity or overflow
	flagX              // undocumented: mostly bit 3 of the result
	flagH              // half carry
	flagY              // undocumented: mostly bit 5 of the result
	flagZ              // zero
	flagS              // sign

	flagsXY  = flagX | flagY
	flagsSZP = flagS | flagZ | flagPV
)

// Flags by result: S, Z, X and Y; those and parity; all but C after INC and DEC.
var plainFlags, parityFlags, incFlags, decFlags [256]byte

// carryFlags holds H, V and C by the carries into bits 4 to 8 of a sum.
var carryFlags [32]byte

func init() {
	for i := range carryFlags {
		into4, into7, into8 := i&1 != 0, i&8 != 0, i&16 != 0
		carryFlags[i] = flagIf(into4, flagH) | flagIf(into7 != into8, flagPV) | flagIf(into8, flagC)
	}
	for i := range 256 {
		result := byte(i)
		plain := result&(flagS|flagsXY) | flagIf(result == 0, flagZ)
		plainFlags[i] = plain
		parityFlags[i] = plain | flagIf(bits.OnesCount8(result)%2 == 0, flagPV)
		incFlags[i] = plain | flagIf(result&0x0F == 0, flagH) | flagIf(result == 0x80, flagPV)
		decFlags[i] = plain | flagIf(result&0x0F == 0x0F, flagH) | flagIf(result == 0x7F, flagPV) | flagN
	}
}

func flagIf(holds bool, flag byte) byte {
	if holds {
		return flag
	}
	return 0
}
