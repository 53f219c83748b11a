package z80

import (
	"bytes"
	"testing"

	"forthbay/emulator/z80/internal/opcode"
)

func TestListing(t *testing.T) {
	code := []byte("\x11\x0D\x01\x01\x05\x00\xCD\x05\x00\xED\x4C\x18\xF3\x21\x00")
	const want = `bdos    equ $0005
        org $0100
start:
        ld de,text               ; 0100  11 0D 01
        ld bc,$0005              ; 0103  01 05 00
        call bdos                ; 0106  CD 05 00
        db $ED,$4C               ; 0109  ED 4C
        jr start                 ; 010B  18 F3
text:
        db $21                   ; 010D  21
more:
        nop                      ; 010E  00
`
	if got := Listing(code, 0x100, map[string]uint16{"bdos": 5, "start": 0x100, "text": 0x10D, "more": 0x10E, "unused": 7}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func FuzzListingAssemblesToItsCode(f *testing.F) {
	var every []byte
	for _, in := range opcode.All() {
		if len(in.Prefix) == 2 {
			every = append(every, in.Prefix[0], in.Prefix[1], 0x80, in.Code)
		} else {
			every = append(append(every, in.Prefix...), in.Code, 0x00, 0x01)
		}
	}
	f.Add(every, uint16(0x100), uint16(0x100))
	f.Add([]byte("\x18\x80\xDD"), uint16(0), uint16(0xFF82))
	f.Add([]byte("\x18\x7F\xED"), uint16(0xFFFD), uint16(0xFFFE))
	f.Fuzz(func(t *testing.T, code []byte, origin, symbol uint16) {
		code = code[:min(len(code), 0x10000-int(origin))]
		source := Listing(code, origin, map[string]uint16{"here": symbol})
		if again := assemble(t, source).Code; !bytes.Equal(again, code) {
			t.Errorf("% X came back as % X from\n%s", code, again, source)
		}
	})
}
