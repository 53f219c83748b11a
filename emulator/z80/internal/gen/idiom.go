package main

import (
	"fmt"
	"strings"
	"sync"

	"forthbay/emulator/z80/internal/opcode"
)

var idioms = sync.OnceValue(opcode.Idioms)

// idiomAfter returns code that looks for the rest of the idiom that an
// instruction begins, and runs it in one go. It does so only if the clock would
// have let each instruction start, so nothing can tell the difference.
func idiomAfter(first *opcode.Instruction) string {
	for _, idiom := range idioms() {
		if idiom[0] != first {
			continue
		}
		var code []byte
		var bodies strings.Builder
		states, steps := 0, 0
		for i, in := range idiom[1:] {
			code = append(append(code, in.Prefix...), in.Code)
			fmt.Fprintf(&bodies, "{ // %s\n%s}\n", in, translate(in))
			if i < len(idiom)-2 {
				states, steps = states+in.States, steps+in.Fetches()
			}
		}
		follows := fmt.Sprintf("c.Mem[pc] == 0x%02X", code[0])
		if len(code) > 1 {
			follows = fmt.Sprintf("int(pc) <= len(c.Mem)-%d && string(c.Mem[int(pc):int(pc)+%[1]d]) == %+q", len(code), code)
		}
		return fmt.Sprintf("if %s && now > %d*state+%d*fetch {\n%s}\n", follows, states, steps, &bodies)
	}
	return ""
}
