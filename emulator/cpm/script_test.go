package cpm

import (
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

// interpreter reads and echoes lines. Each makes it run 300 statements, with a
// check for ^C before each, and print Ok; the line Q ends it. The routines check
// and key are what tells one kind from another.
const interpreter = `
line:   ld hl,text
char:   push hl \ call key \ pop hl \ ld (hl),a \ inc hl \ push af \ call putc \ pop af \ cp 13 \ jr nz,char
        ld a,(text) \ cp 'Q' \ jp z,0
        ld hl,300 \ ld (left),hl
step:   call check \ cp 3 \ jr z,break
        call nested \ ld hl,(left) \ dec hl \ ld (left),hl \ ld a,h \ or l \ jr nz,step
        say "Ok\r" \ jr line
break:  xor a \ ld (kept),a \ say "Break\r" \ jr line
nested: push hl \ push hl \ ld b,50 \ djnz $ \ pop hl \ pop hl \ ret
left:   dw 0
kept:   db 0
text:   ds 80
`

var pollers = map[string]string{
	"keeps the key, and reads by the BIOS": `
check:  bios 6 \ or a \ ret z \ call key \ ld (kept),a \ ret
key:    bios 9 \ ret`,
	"keeps the key, and reads by polling": `
check:  bdos 6,0FFh \ or a \ ret z \ ld (kept),a \ ret
key:    ld hl,kept \ ld a,(hl) \ ld (hl),0 \ or a \ ret nz \ bdos 6,0FFh \ or a \ ret nz \ jr key`,
	"prints as it checks": `
check:  bdos 6,8 \ bdos 11 \ or a \ ret z
key:    bios 9 \ ret`,
}

func TestLinesTypedAheadOutliveAProgramThatDropsKeys(t *testing.T) {
	for name, routines := range pollers {
		t.Run(name, func(t *testing.T) {
			d := atPrompt(t, emulator.Options{}, interpreter+routines)
			session := func(input string) string { return strings.ReplaceAll(d.Paste(input), "\b", "") }
			expect(t, "a paste", session("t\nRUN\n\nLIST\n"), "t\r\r\nRUN\rOk\r\rOk\rLIST\rOk\r")
			expect(t, "a typed ^C", strings.ReplaceAll(d.Type("RUN\n\x03"), "\b", ""), "RUN\rBreak\r")
			expectIn(t, session("RUN\nQ\ndir\n"), "RUN\rOk\rQ\r\r\nA>dir\r\r\nA: T ")
		})
	}
}

func TestHeldInputIsExact(t *testing.T) {
	for _, routines := range pollers {
		typ := typeWith(files{"T.COM": assemble(t, interpreter+routines)})
		machinetest.CheckExact(t, typ, "t\nRUN\nLIST\nQ\n")
	}
}

func TestAScriptsLineComesWhenTheProgramWaits(t *testing.T) {
	const look = `bdos 11 \ call show \ `
	for _, c := range []programCase{
		{"not at one look", look, "ab\n", "00 "},
		{"all of it, once a key is read", `bios 9 \ ` + look + `bios 9 \ bios 9 \ ` + look, "ab\nc\n", "01 00 "},
		{"in a loop that polls", `again: bdos 6,0FFh \ or a \ jr z,again \ call show`, "a\n", "61 "},
		{"in one that also counts", `again: inc ix \ bdos 6,0FFh \ or a \ jr z,again \ call show`, "a\n", "61 "},
		{"in one that halts", `again: halt \ bdos 6,0FFh \ or a \ jr z,again \ call show`, "a\n", "61 "},
		{"in host call K", `host 'K',64 \ ` + look, "a\n", "01 "},
	} {
		t.Run(c.name, func(t *testing.T) {
			expect(t, "output", launch(t, emulator.Options{}, c.source).Paste(c.input), c.want)
		})
	}
	expect(t, "typed", launch(t, emulator.Options{}, look).Type("ab\n"), "01 ")
	expect(t, "binary", launch(t, emulator.Options{Binary: true}, look).Paste("ab\n"), "01 ")
}

func TestAProgramThatOnlySleepsGetsItsLineAtLast(t *testing.T) {
	d := launch(t, emulator.Options{}, `again: bdos 105,80h \ bdos 6,0FFh \ or a \ jr z,again \ call show`)
	expect(t, "output", d.Paste("a\n"), "61 ")
	expect(t, "seconds", d.Now.Round(time.Second), 5*time.Second)
}

func TestAnErrorDoesNotEatAScriptsNextCommand(t *testing.T) {
	d := machinetest.Boot(t, NewType(nil))
	expectIn(t, d.Paste("q:\ndir\n"), "Select\r\nA>dir\r\r\nNO FILE")
	expect(t, "a lone key", d.Paste("q:\nx\n"), "q:\r\r\nBdos Err On Q: Select\r\nA>\r\r\nA>")
}

// BenchmarkPolledPaste has to find the loop idle before each line.
func BenchmarkPolledPaste(b *testing.B) {
	d := launch(b, emulator.Options{}, `again: bdos 11 \ or a \ jr z,again \ bdos 1 \ jr again`)
	paste := strings.Repeat("a line of thirty characters..\n", 30_000)
	b.SetBytes(int64(len(paste)))
	for b.Loop() {
		d.Paste(paste)
	}
}
