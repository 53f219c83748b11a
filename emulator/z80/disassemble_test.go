package z80

import (
	"testing"

	"forthbay/emulator/z80/internal/opcode"
)

func TestDisassemble(t *testing.T) {
	for _, c := range []struct {
		code, text string
		size       int
	}{
		{"\x21\x34\x12\x00", "ld hl,$1234", 3},
		{"\x10\xFE", "djnz $1000", 2},
		{"\xDD\x36\xFF\x80", "ld (ix-1),$80", 4},
		{"\xFD\xCB\x05\x00", "rlc (iy+5),b", 4},
		{"\xDB\xFE", "in a,($FE)", 2},
		{"\xDD\x00", "db $DD", 1},
		{"\xED\x00", "db $ED,$00", 2},
		{"\xC3\x00", "db $C3", 1},
		{"", "", 0},
	} {
		if text, size := Disassemble([]byte(c.code), 0x1000); text != c.text || size != c.size {
			t.Errorf("% X: %q in %d bytes, want %q in %d", c.code, text, size, c.text, c.size)
		}
	}
}

// Text is compared, since an undocumented opcode may assemble to its twin.
func TestEveryDisassemblyAssembles(t *testing.T) {
	for _, in := range opcode.All() {
		code := append([]byte(in.Prefix), in.Code, 0x85, 0x7F)
		if len(in.Prefix) == 2 {
			code[2], code[3] = code[3], code[2]
		}
		text, size := Disassemble(code, 0x1000)
		again, _ := Disassemble(assemble(t, "org 1000h\n"+text).Code, 0x1000)
		if size != in.Size() || again != text {
			t.Errorf("%s: %q in %d bytes came back as %q", in, text, size, again)
		}
	}
}
