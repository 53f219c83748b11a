package cpm

import (
	"fmt"
	"testing"

	"forthbay/emulator"
)

func TestAProgramThatOnlyPollsIsIdle(t *testing.T) {
	for name, poll := range map[string]string{
		"function 11":             `bdos 11`,
		"function 6":              `bdos 6,0FFh`,
		"the BIOS":                `bios 6`,
		"with a delay":            `ld b,0 \ djnz $ \ bios 6`,
		"counting in a register":  `inc ix \ bios 6`,
		"counting in memory":      `ld hl,(seed) \ inc hl \ ld (seed),hl \ ld hl,0 \ bdos 11`,
		"counting to 7":           `ld hl,seed \ inc (hl) \ ld a,(hl) \ sub 7 \ jr nz,$+3 \ ld (hl),a \ bdos 11`,
		"seeding from R":          `ld a,r \ ld hl,seed \ xor (hl) \ ld (hl),a \ bdos 11`,
		"stirring a 16-bit seed":  `ld hl,(seed) \ ld d,h \ ld e,l \ add hl,hl \ add hl,hl \ add hl,de \ inc hl \ ld (seed),hl \ bdos 11`,
		"counting in a bank":      `page 2,35h \ ld hl,8000h \ inc (hl) \ page 2,22h \ bdos 11`,
		"switching pages":         `page 2,35h \ page 2,22h \ bdos 11`,
		"setting the same buffer": `bdos 26,80h \ bdos 11`,
	} {
		t.Run(name, func(t *testing.T) {
			d := launch(t, emulator.Options{}, boardMacros+`again: `+poll+` \ or a \ jr z,again \ say "key" \ ret \ seed: dw 0`)
			d.Settle()
			d.Restart()
			d.Slice(1e6)
			expect(t, "stop, wake and cycles", fmt.Sprint(d.Last.Stop, d.Last.Wake, d.Last.Cycles), "waiting 0s 0")
			expect(t, "output", d.Type("k"), "key")
		})
	}
}

func TestAProgramThatPollsAsItComputesNeverWaits(t *testing.T) {
	for name, source := range map[string]string{
		"in registers": `ld ixh,4 \ ld iy,0
again:  bdos 11 \ dec iy \ ld a,iyh \ or iyl \ jr nz,again \ dec ixh \ jr nz,again`,
		"in memory alone": `
again:  xor a \ bios 6 \ ld hl,count \ inc (hl) \ jr nz,again \ inc hl \ inc (hl) \ jr nz,again \ inc hl \ dec (hl) \ jr nz,again
        jr $+5 \ count: db 0,0,3`,
		"until R has a value": `
again:  ld b,0 \ djnz $ \ bios 6 \ ld a,r \ cp 0 \ ld a,0 \ jr z,over \ xor a \ jr again
over:`,
		"with a spinner": `
        ld iy,2000
again:  ld b,0 \ djnz $ \ djnz $ \ bios 6 \ ld c,8 \ ld a,iyl \ or a \ call z,0FA0Ch \ dec iy \ ld a,iyh \ or iyl \ jr nz,again`,
		"counting frames": `
        ld ixl,128
again:  halt \ bdos 11 \ dec ixl \ jr nz,again`,
		"in a page that is out of sight": boardMacros + `
again:  page 2,22h \ ld hl,0 \ xor a \ bios 6 \ page 2,35h \ ld hl,(8000h) \ inc hl \ ld (8000h),hl \ bit 3,h \ jr z,again`,
	} {
		t.Run(name, func(t *testing.T) {
			expectIn(t, launch(t, emulator.Options{}, source+` \ say "done"`).Settle(), "done")
		})
	}
}

func TestASnapshotDoesNotHideWorkInABank(t *testing.T) {
	d := launch(t, emulator.Options{}, boardMacros+`
again:  page 2,35h \ ld hl,8000h \ inc (hl) \ ld a,(hl) \ cp 20 \ jr z,over
        ld b,0 \ djnz $ \ page 2,22h \ ld ixl,100
poll:   xor a \ bios 6 \ dec ixl \ jr nz,poll \ jr again
over:   say "done"`)
	var output string
	for d.Last.Stop == emulator.Busy {
		output += d.Slice(2000)
		d.Machine.Snapshot()
	}
	expect(t, "output", output, "done")
}

func TestALoopThatPrintsIsIdleOnlyIfItBlinks(t *testing.T) {
	const pause = `ld b,0 \ rept 20 \ djnz $ \ endm \ `
	for loop, want := range map[string]emulator.Stop{
		pause + `say "_\x08" \ ` + pause + `say " \x08"`:                       emulator.Waiting,
		`inc iy \ ld a,iyl \ or a \ jr nz,poll \ ld a,iyh \ and 8 \ call putc`: emulator.Waiting,
		pause + `say "tick\r\n"`:                                               emulator.Busy,
		`bdos 6,'x'`:                                                           emulator.Busy,
	} {
		d := launch(t, emulator.Options{}, `again: `+loop+` \ poll: bdos 11 \ or a \ jp z,again \ say "key"`)
		for d.Slice(1e6); d.Last.Stop == emulator.Busy && d.Cycles < 1e8 && (want == emulator.Waiting || d.Cycles < 1e7); {
			d.Slice(1e6)
		}
		expect(t, loop, d.Last.Stop, want)
		expectIn(t, d.Type("k"), "key")
	}
}
