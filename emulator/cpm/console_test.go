package cpm

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"forthbay/emulator"
)

// readLine prompts, reads up to 8 characters, and prints them in brackets.
const readLine = `
        say "> " \ bdos 10,buffer \ say "["
        ld hl,buffer+1 \ ld b,(hl) \ inc b \ jr more
char:   inc hl \ ld a,(hl) \ call putc
more:   djnz char \ say "]" \ ret
buffer: db 8 \ ds 9`

const rub = "\b \b"

func TestConsoleFunctions(t *testing.T) {
	runPrograms(t, emulator.Options{}, []programCase{
		{"1 echoes", `bdos 1 \ call show`, "a", "a61 "},
		{"1 echoes CR, BS and tab", `bdos 1 \ bdos 1 \ bdos 1`, "\r\b\t", "\r\b        "},
		{"1 passes other controls unseen", `bdos 1 \ call show \ bdos 1 \ call show`, "\x03\x1C", "03 1C "},
		{"DEL arrives as it is", `bios 9 \ call show`, "\x7F", "7F "},
		{"2 and 9 expand tabs", `say "abc\t|\r\nabcdefgh\x08" \ bdos 2,9 \ bdos 2,9`, "", "abc     |\r\nabcdefgh\b         "},
		{"output leaves input alone", `say "abc" \ bdos 1 \ bdos 1`, "xy", "abcxy"},
		{"^S pauses until a key", `say "abc" \ bdos 1`, "\x13qx", "abcx"},
		{"^C in the pause reboots", `say "abc"`, "\x13\x03", ""},
		{"3, 4 and 5", `bdos 4,'p' \ bdos 5,'l' \ bdos 3 \ call show`, "", "1A "},
		{"6 reads without echo or waiting", `bdos 6,0FFh \ call show \ bdos 6,0FFh \ call show`, "\xE9", "E9 00 "},
		{"6 writes as it is", `bdos 6,9 \ bdos 6,0FEh \ bdos 6,0FDh \ bdos 6,0`, "\x13", "\t\xFD\x00"},
		{"7 and 8", `bdos 8,95h \ ld a,(3) \ call show \ bdos 7 \ call show`, "", "95 95 "},
		{"11 does not take the key", `bdos 11 \ call show \ bdos 11 \ call show \ bdos 1 \ bdos 11 \ call show`, "k", "01 01 k00 "},

		{"10 ends at CR", readLine, "aB\r", "> aB\r[aB]"},
		{"10 ends at LF", readLine, "a\x8A", "> a\r[a]"},
		{"10 ends when full", readLine, "123456789", "> 12345678\r[12345678]"},
		{"10 drops bit 7", readLine, "\xE1\r", "> a\r[a]"},
		{"10 shows controls", readLine, "a\x03\x1B\r", "> a^C^[\r[a\x03\x1B]"},
		{"10 BS", readLine, "\bab\b\r", "> ab" + rub + "\r[a]"},
		{"10 DEL echoes what it drops", readLine, "\x7Fab\x7Fc\r", "> abbc\r[ac]"},
		{"10 BS over a control", readLine, "a\x01\b\r", "> a^A" + rub + rub + "\r[a]"},
		{"10 BS over a tab", readLine, "abc\td\b\b\r", "> abc   d" + strings.Repeat(rub, 4) + "\r[abc]"},
		{"10 BS after a tab and a control", readLine, "\t\x01x\b\r", ">       ^Ax" + rub + "\r[\t\x01]"},
		{"10 ^X", readLine, "ab\x18c\r", "> ab" + rub + rub + "c\r[c]"},
		{"10 ^U", readLine, "ab\x15c\r", "> ab#\r\n  c\r[c]"},
		{"10 ^R", readLine, "ab\x12c\r", "> ab#\r\n  abc\r[abc]"},
		{"10 ^E", readLine, "a\x05b\r", "> a\r\nb\r[ab]"},
		{"10 ^C first", readLine, "\x03", "> ^C"},
	})
	runPrograms(t, emulator.Options{Terminal: "adm3a"}, []programCase{
		{"an old terminal's Backspace is BS", `bios 9 \ call show`, "\x7F", "08 "},
	})
	runPrograms(t, emulator.Options{Binary: true}, []programCase{
		{"binary: ^S is a key", `say "abc" \ bdos 1 \ call show`, "\x13", "abc13 "},
	})
}

func TestCallingConvention(t *testing.T) {
	const results = ` \ push bc \ call show \ call show.hl \ pop af \ call show`
	runPrograms(t, emulator.Options{}, []programCase{
		{"version", `ld b,0FFh \ bdos 12` + results, "", "22 0022 00 "},
		{"no result", `ld hl,-1 \ ld b,h \ bdos 2,'x'` + results, "", "x00 0000 00 "},
		{"no such function", `ld hl,-1 \ ld b,h \ bdos 99` + results, "", "00 0000 00 "},
		{"a word", `bdos 14,9 \ bdos 24` + results, "", "01 0201 02 "},
		{"0 ends the program", `bdos 0 \ say "no"`, "", ""},
		{"other registers and the stack survive", `
		ld ix,1111h \ ld iy,2222h \ ld hl,3333h \ exx \ ld a,44h \ ex af,af'
		ld sp,8000h \ bdos 2,9 \ bdos 17,5Ch \ ld de,(7FFCh)
		push ix \ pop hl \ call show.hl \ push iy \ pop hl \ call show.hl \ ex de,hl \ call show.hl
		exx \ call show.hl \ ex af,af' \ call show`, "", "        1111 2222 0000 3333 44 "},
		{"page zero", `ld hl,(1) \ call show.hl \ ld hl,(6) \ call show.hl \ ld a,(0) \ ld hl,5 \ and (hl) \ call show`, "", "FA03 F706 C3 "},
		{"ED FE is no trap in a program", `db 0EDh,0FEh \ ld a,1 \ call show`, "", "01 "},
	})
}

// patch points the BIOS's jump at this offset to the routine "mine".
func patch(offset string) string {
	return `ld hl,(1) \ ld l,` + offset + `+1 \ ld (hl),low mine \ inc hl \ ld (hl),high mine \ `
}

func TestBIOSConsole(t *testing.T) {
	runPrograms(t, emulator.Options{}, []programCase{
		{"seventeen jumps", `ld hl,(1) \ ld l,0 \ rept 17 \ ld a,(hl) \ call putc \ inc l \ inc l \ inc l \ endm`, "", strings.Repeat("\xC3", 17)},
		{"status, in, out", `bios 6 \ call show \ bios 9 \ ld c,a \ bios 12 \ bios 6 \ call show`, "\t", "FF \t00 "},
		{"other devices", `ld c,'x' \ bios 15 \ bios 18 \ bios 21 \ call show \ bios 45 \ call show`, "", "1A FF "},
		{"warm boot", `bios 3 \ say "no"`, "", ""},
		{"the BDOS writes through a patch", `ld hl,(0FA0Dh) \ ld (old+1),hl \ ` + patch("12") + `say "HAL" \ ret
mine:   inc c \ ld de,0 \ ld b,d
old:    jp 0`, "", "IBM"},
		{"the BDOS reads through a patch", patch("9") + `bdos 1 \ ret \ mine: ld a,'z' \ ret`, "", "z"},
		{"and polls through one", patch("6") + `bdos 11 \ jp show \ mine: ld a,0FFh \ ret`, "", "01 "},
		{"^P copies to the printer", patch("15") + `bdos 10,buffer \ ret \ mine: inc c \ jp 0FA0Ch \ buffer: db 5 \ ds 6`, "a\x10b\x10c\r", "abcc\r"},
	})
}

func TestWarmBoot(t *testing.T) {
	d := atPrompt(t, emulator.Options{}, `
        ld a,(80h) \ or a \ jr nz,report
        ld a,21h \ ld (4),a \ ld (9000h),a \ bdos 28 \ bdos 26,9000h
        ld hl,0EC00h \ ld de,0EC01h \ ld bc,0DFFh \ ld (hl),76h \ ldir
        ld hl,0 \ ld (6),hl \ jp 0
report: ld a,(9000h) \ call show \ bdos 29 \ call show`)
	expect(t, "the drive from 0004", d.Type("t\n"), "t\r\r\n\r\nB>")
	expectIn(t, d.Type("a:t\n"), "A:T?") // as user 2
	expectIn(t, d.Type("user 0\na:t x\n"), "21 00 ")
}

func TestReturnIsNoWarmBoot(t *testing.T) {
	d := atPrompt(t, emulator.Options{}, `
        bdos 29 \ call show \ bdos 28 \ bdos 14,3
        ld hl,0EC00h \ ld de,0EC01h \ ld bc,7FFh \ ld (hl),76h \ ldir \ ret`)
	expect(t, "output", d.Type("t\nt\n"), "t\r\r\n00 \r\nA>t\r\r\n01 \r\nA>")
}

const echoLoop = `again: bdos 1 \ jr again`

func TestPasteArrivesWhole(t *testing.T) {
	paste := make([]byte, 1<<16)
	_, _ = rand.NewChaCha8([32]byte{}).Read(paste)
	d := launch(t, emulator.Options{Binary: true, Terminal: "adm3a"}, `again: bios 9 \ ld c,a \ bios 12 \ jr again`)
	if d.Type(string(paste)) != string(paste) {
		t.Error("the echo differs from the paste")
	}
}

func TestEndlessOutputEndsTheSlice(t *testing.T) {
	d := launch(t, emulator.Options{}, `again: bdos 2,'x' \ jr again`)
	expect(t, "bytes in one slice", len(d.Slice(1<<40)), 16<<10)
}

func TestTheTerminalLivesInTheSnapshot(t *testing.T) {
	d := launch(t, emulator.Options{Terminal: "vt52"}, `again: bios 9 \ ld c,a \ bios 12 \ jr again`)
	var got string
	for _, b := range "\x1BY%*x\x1BK" {
		got += d.Type(string(b))
		d.Restart()
	}
	expect(t, "output", got, "\x1B[6;11Hx\x1B[K")
}

func TestAProgramThatKnowsTheHostDecodesItsOwnKeys(t *testing.T) {
	d := launch(t, emulator.Options{Terminal: "adm3a"}, `host 'B',100h \ bios 9 \ call show`)
	expect(t, "output", d.Type("\x1B[A"), "1B ")
}

// BenchmarkPaste echoes through the slowest path, BDOS function 1.
func BenchmarkPaste(b *testing.B) {
	d := launch(b, emulator.Options{}, echoLoop)
	paste := string(bytes.Repeat([]byte("some text "), 100_000))
	b.SetBytes(int64(len(paste)))
	for b.Loop() {
		d.Type(paste)
	}
}
