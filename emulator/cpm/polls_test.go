package cpm

import (
	"fmt"
	"testing"
	"time"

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
		"in a page that is out of sight": boardMacros + `
again:  page 2,22h \ ld hl,0 \ xor a \ bios 6 \ page 2,35h \ ld hl,(8000h) \ inc hl \ ld (8000h),hl \ bit 3,h \ jr z,again`,
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, "output", launch(t, emulator.Options{}, source+` \ say "done"`).Settle(), "done")
		})
	}
}

func TestALoopThatPollsAndCountsForEverDozes(t *testing.T) {
	d := launch(t, emulator.Options{}, `
again:  ld hl,seed-1
carry:  inc hl \ inc (hl) \ jr z,carry \ bios 6 \ or a \ jr z,again \ say "key" \ ret
seed:   ds 8`)
	d.Slice(1e6)
	d.Machine.(*machine).polls.Tight = dozePolls - 1000 // saves the test some seconds
	d.Settle()
	cycles := d.Cycles
	d.Elapse(time.Second)
	if spent := d.Cycles - cycles; spent == 0 || spent > 5_000_000 {
		t.Errorf("a second took %d T-states, want a few million", spent)
	}
	expect(t, "output", d.Type("k"), "key")
}
