package main

import (
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestZ80Commands(t *testing.T) {
	site := testdaemon.NewSite(t, "")
	for name, content := range map[string]string{
		"hi.asm":   "include bdos.inc\n org 100h\nstart: ld de,text\n ld c,9\n jp bdos\ntext: db 'Hi$'\n",
		"bdos.inc": "bdos equ 5\n", "bad.asm": "nop\n ld a,nowhere\n", "no-org.asm": "ret\n", "empty.asm": "; to do\n",
	} {
		site.WriteFile(name, content)
	}
	for _, tt := range []struct {
		line   string
		status int
		text   string
	}{
		{"z80 asm hi.asm --symbols hi.sym", 0, ""},
		{"run cpm hi.com", 0, "Hi"},
		{"z80 asm hi.asm -o -", 0, "\xC3\x05\x00Hi$"},
		{"z80 disasm hi.com", 0, "ld de,$0108              ; 0100  11 08 01\n"},
		{"z80 disasm hi.com --symbols hi.sym", 0, "start:\n        ld de,text "},
		{"z80 disasm hi.com --origin 8000h", 0, "org $8000"},
		{"z80 disasm hi.com --origin 0100", 2, `"0100" is not an address`},
		{"z80 disasm hi.com --origin 0xFFFE", 1, "hi.com is longer than the 2 bytes from FFFEh"},
		{"z80 asm bad.asm", 1, "error: bad.asm:2: nowhere is not defined"},
		{"z80 asm missing.asm", 1, "missing.asm: no such file"},
		{"z80 asm empty.asm", 1, "empty.asm holds no code"},
		{"z80 asm no-org.asm", 0, "warning: no-org.com starts at 0000h"},
		{"z80 asm hi.com", 1, "hi.com is the source"},
		{"z80 asm hi.asm --symbols ./hi.asm", 1, "hi.asm is the source"},
		{"z80 asm hi.asm --symbols hi.com", 1, "cannot both go to hi.com"},
		{"z80 asm -", 1, "name the output with -o"},
	} {
		wantRun(t, command(t, site, strings.Fields(tt.line)...), tt.status, tt.text)
	}
	const want = "bdos\t\tEQU 00005H\nstart\t\tEQU 00100H\ntext\t\tEQU 00108H\n"
	if got := testenv.Text(t, filepath.Join(site.Dir, "hi.sym")); got != want {
		t.Errorf("hi.sym holds %q, want %q", got, want)
	}
}
