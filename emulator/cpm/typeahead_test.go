package cpm

import (
	"strings"
	"testing"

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
			session := func(input string) string { return strings.ReplaceAll(d.Type(input), "\b", "") }
			expect(t, "a paste", session("t\nRUN\n\nLIST\n"), "t\r\r\nRUN\rOk\r\rOk\rLIST\rOk\r")
			expect(t, "^C", session("RUN\n\x03LIST\n"), "RUN\rBreak\rLIST\rOk\r")
			expectIn(t, session("RUN\nQ\ndir\n"), "RUN\rOk\rQ\r\r\nA>dir\r\r\nA: T ")
		})
	}
}

func TestHeldInputKeepsTheContract(t *testing.T) {
	for _, routines := range pollers {
		machinetest.CheckContract(t, typeWith(files{"T.COM": assemble(t, interpreter+routines)}), "t\nRUN\nLIST\nQ\n")
		if testing.Short() {
			break
		}
	}
}

func TestAKeyThatMattersIsNeverHeld(t *testing.T) {
	const count = `again: inc iy \ bdos 6,0FFh \ or a \ jr z,again \ `
	runPrograms(t, emulator.Options{}, []programCase{
		{"one look", `bdos 11 \ call show`, "ab\n", "01 "},
		{"one look, shown later", `bdos 11 \ push af \ bios 9 \ bios 9 \ pop af \ call show`, "ab\n", "01 "},
		{"any key", count + `push iy \ pop hl \ call show.hl`, "ab\n", "0001 "},
		{"counting keys", `more: inc ix \ ` + count + `cp 13 \ jr nz,more \ push iy \ pop hl \ call show.hl`, "ab\n", "0003 "},
		{"a buffer with no echo", `ld ix,4000h
more:   bdos 6,0FFh \ or a \ jr z,over \ ld (ix),a \ inc ix \ jr more
over:   push ix \ pop hl \ call show.hl`, "ab\ncd\n", "4006 "},
	})
}

func TestHeldInputComesAtLast(t *testing.T) {
	// The loop ignores all keys but q, and its count never repeats.
	d := launch(t, emulator.Options{}, `
again:  ld hl,count-1
carry:  inc hl \ inc (hl) \ jr z,carry \ bios 6 \ or a \ jr z,again \ bios 9 \ cp 'q' \ jr nz,again \ say "quit" \ ret
count:  ds 8`)
	d.Queue("abq\n")
	expect(t, "while held", d.Slice(1e6), "")
	d.Machine.(*machine).Cycles += maxHold // saves the test some seconds
	expect(t, "afterwards", d.Slice(1e6), "quit")
}

// BenchmarkPolledPaste has each line rehearsed.
func BenchmarkPolledPaste(b *testing.B) {
	d := launch(b, emulator.Options{}, `again: bdos 11 \ or a \ jr z,again \ bdos 1 \ jr again`)
	paste := strings.Repeat("a line of thirty characters..\n", 30_000)
	b.SetBytes(int64(len(paste)))
	for b.Loop() {
		d.Type(paste)
	}
}
