package cpm

import (
	"fmt"
	"strings"
	"testing"

	"forthbay/emulator"
)

// These programs have the habits of well-known ones, which we cannot ship.

// wipeBDOS fills the BDOS and most of the CCP.
func wipeBDOS(filler byte) string {
	return fmt.Sprintf(`ld sp,4000h \ ld hl,0F000h \ ld de,0F001h \ ld bc,9FFh \ ld (hl),%d \ ldir \ `, filler)
}

func TestScriptsForProgramsWithOldHabits(t *testing.T) {
	for _, c := range []struct{ name, source, script, want string }{
		{"ED looks for a key after each inserted line, and Ctrl-Z ends them", `
insert: bdos 1 \ cp 1Ah \ jr z,command \ cp 13 \ jr nz,insert \ bdos 11 \ or a \ jr z,insert \ say "BREAK" \ ret
command: say "*" \ bdos 10,line \ bdos 11 \ call show \ ret \ line: db 80 \ ds 81`,
			"one\ntwo\n\x1Ae\n", "one\rtwo\r*e\r00 "},
		{"PIP looks between records, and L80 ends at Ctrl-C", `
again:  say "*" \ bdos 10,line \ ld ixl,200
copy:   bdos 17,5Ch \ bdos 11 \ or a \ jr nz,stop \ dec ixl \ jr nz,copy \ jr again
stop:   say "ABORTED" \ ret \ line: db 80 \ ds 81`,
			"a=b\nc=d\n\x03", "*a=b\r*c=d\r*^C"},
		{"MBASIC calls the targets of the BIOS's jumps", `
        ld hl,(0FA07h) \ ld (status+1),hl \ ld hl,(0FA0Ah) \ ld (key+1),hl \ ld ix,5000
status: call 0 \ or a \ ret nz \ dec ix \ ld a,ixh \ or ixl \ jr nz,status
key:    call 0 \ call show \ bios 9`,
			"a\n", "61 "},
		{"WordStar counts down to its menu, and empties the keyboard before it asks", `
drain:  bdos 6,0FFh \ or a \ jr nz,drain \ ld ix,3000
menu:   ld b,0 \ djnz $ \ bios 6 \ or a \ ret nz \ dec ix \ ld a,ixh \ or ixl \ jr nz,menu \ say "menu "
idle:   ld hl,blink \ inc (hl) \ ld b,0 \ djnz $ \ bios 6 \ or a \ jr z,idle \ bios 9 \ call show \ bios 9 \ ret \ blink: db 0`,
			"x\n", "menu 78 "},
		{"Turbo Pascal keeps its stack and heap where the CCP was", `
        ld hl,(6) \ ld l,0 \ ld sp,hl \ ld b,0 \ deep: rept 5 \ push hl \ endm \ djnz deep \ bios 9 \ call show \ bios 9`,
			"r\n", "72 "},
		{"ZEX points the BIOS's jumps at itself, and puts them back", `
        ld hl,0FA03h \ ld de,old \ ld bc,12 \ ldir \ ld hl,boot \ ld (0FA04h),hl \ ld hl,key \ ld (0FA0Ah),hl \ bdos 1 \ jp 0
boot:   ld hl,old \ ld de,0FA03h \ ld bc,12 \ ldir \ jp 0 \ key: ld a,'z' \ ret \ old: ds 12`,
			"", "z"},
		{"a chaining loader hides below the BDOS, and changes both jumps of page zero", `
        ld hl,0EE00h \ ld (hl),0C3h \ ld de,(6) \ ld (0EE01h),de \ ld (6),hl \ ld hl,boot \ ld (1),hl \ say "a" \ jp 0
boot:   say "b" \ jp 0FA03h`,
			"", "ab"},
		{"a tracer patches the BDOS's own jump and its error vectors", `
        ld hl,(0F707h) \ ld (on+1),hl \ ld hl,trace \ ld (0F707h),hl \ ld (0F709h),hl \ bdos 2,'a' \ jp 0
trace:  inc e \ on: jp 0`,
			"", "b"},
		{"a disk copier uses the BDOS's memory, and only the BIOS", wipeBDOS(0xE5) + `ld c,'k' \ bios 12`, "", "k"},
		{"a loader borrows that memory, and puts it back", `
        ld hl,0F700h \ ld de,8000h \ ld bc,300h \ ldir \ ` + wipeBDOS(0) + `ld c,'k' \ bios 12
        ld hl,8000h \ ld de,0F700h \ ld bc,300h \ ldir \ say "ok"`, "", "kok"},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := atPrompt(t, emulator.Options{}, c.source)
			expect(t, "output", d.Pipe("t\n"+c.script+"dir\n"), "t\r\r\n"+c.want+"\r\nA>dir\r\r\nA: T        COM\r\nA>")
			expect(t, "reports", reported(d), "")
		})
	}
}

// BASICs print through the BIOS, and save through the BDOS.
func TestACallOfAnOverwrittenBDOSIsReportedEvenIfTheBIOSWorks(t *testing.T) {
	for _, filler := range []byte{0x00, 0xC7, 0xC9} {
		d := launch(t, emulator.Options{}, wipeBDOS(filler)+`ld c,'k' \ bios 12 \ bdos 22,5Ch \ ld c,'k' \ bios 12`)
		for d.Slice(3000); d.Last.Stop == emulator.Busy; d.Slice(3000) {
			d.Restart()
		}
		if !strings.HasPrefix(reported(d), "the program overwrote CP/M") || d.Faults != 1 {
			t.Errorf("filled with %02X: %d faults, and the reports %q", filler, d.Faults, reported(d))
		}
	}
}

func TestTheHostCanEndAHoldAndLearnsOfAGuess(t *testing.T) {
	const counts = `again: inc ix \ ld a,ixh \ or ixl \ jr nz,poll \ inc iy \ poll: bios 6 \ or a \ jr z,again \ say "key"`
	for _, endsHold := range []bool{true, false} {
		d := launch(t, emulator.Options{}, counts)
		holder := d.Machine.(emulator.LineHolder)
		d.Scripted = true
		d.Queue("a\n")
		d.Slice(1e6)
		if left, held := holder.HeldFor(); !held || left < 1e9 {
			t.Fatalf("held: %v, for %d T-states", held, left)
		}
		if endsHold {
			holder.EndHold()
		}
		expect(t, "output", d.Settle(), "key")
		expect(t, "guessed, and took long", fmt.Sprint(d.Last.Guessed, d.Cycles > 2e6), fmt.Sprint(!endsHold, !endsHold))
	}
}
