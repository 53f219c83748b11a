package cpm

import (
	"fmt"
	"testing"

	"forthbay/emulator"
)

func TestBdosErrors(t *testing.T) {
	const fcb = ` \ ret \ fcb: db 0,"T       COM" \ ds 24`
	for source, want := range map[string][2]string{
		`ld hl,fcb+9 \ set 7,(hl) \ bdos 30,fcb \ bdos 19,fcb`: {"A: File R/O", "the file on drive A: is read-only"},
		`bdos 28 \ bdos 19,fcb`:                                {"A: R/O", "drive A: is read-only"},
		`bdos 14,16`:                                           {"Q: Select", "there is no drive Q: (the drives are A to P)"},
	} {
		d := launch(t, emulator.Options{}, source+fcb)
		expect(t, "output", d.Settle(), "\r\nBdos Err On "+want[0])
		d.Type("k")
		expect(t, "after a key", fmt.Sprint(d.Last.Stop, d.Errors), "exited 1")
		expect(t, "report", reported(d), want[1])
	}
}

func TestDiskTablesAndSectors(t *testing.T) {
	const dump = ` \ ret \ dump: ld a,(hl) \ call show \ inc hl \ djnz dump \ ret`
	const dpb = "40 00 05 1F 01 FF 07 FF 03 FF 00 00 00 00 00 "
	runPrograms(t, emulator.Options{}, []programCase{
		{"31", `bdos 31 \ ld b,15 \ call dump` + dump, "", dpb},
		{"27", `bdos 27 \ ld b,3 \ call dump` + dump, "", "FF 80 00 "},
		{"SELDSK", `ld c,16 \ bios 27 \ call show.hl \ ld c,15 \ bios 27 \ push hl \ pop ix
		ld l,(ix+10) \ ld h,(ix+11) \ ld b,15 \ call dump` + dump, "", "0000 " + dpb},
		{"SECTRAN", `ld bc,2 \ ld de,0 \ bios 48 \ call show.hl \ ld de,table \ bios 48 \ jp show.hl \ table: db 1,7,13`, "", "0002 000D "},
		{"READ the directory and a file", `ld bc,4000h \ bios 36 \ bios 24 \ ld bc,0 \ bios 33 \ bios 39 \ call show
		ld hl,4000h \ ld b,2 \ call dump \ ld a,(4010h) \ call show
		ld bc,4 \ bios 30 \ bios 39 \ ld hl,4000h \ ld b,3 \ call dump` + dump, "", "00 00 54 08 01 00 40 "},
		{"READ beyond the disk", `ld bc,1024 \ bios 30 \ bios 39 \ call show \ bios 24 \ ld bc,64 \ bios 33 \ bios 39 \ call show`, "", "01 01 "},
	})

	d := atPrompt(t, emulator.Options{}, `
        ld c,0 \ bios 27 \ bios 24 \ ld bc,0 \ bios 33 \ bios 39 \ ld a,'U' \ ld (81h),a \ bios 42 \ call show
        ld bc,500 \ bios 30 \ bios 39 \ ld a,(81h) \ call show \ ld a,'U' \ ld (81h),a \ bios 42`)
	expectIn(t, d.Type("t\n"), "00 E5 ")
	d.Restart()
	expectIn(t, d.Type("u\n"), "00 55 ")
}
