package cpm

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/timer"
)

// boardMacros name the board's three BIOS entries.
const boardMacros = `
page    macro slot,number \ ld a,slot \ ld e,number \ call 0FDDFh \ endm
which   macro slot \ ld c,slot \ call 0FDDCh \ call show \ endm
hook    macro routine \ ld hl,routine \ call 0FDC7h \ endm
poke    macro address,value \ ld a,value \ ld (address),a \ endm
peek    macro address \ ld a,(address) \ call show \ endm
`

func TestPaging(t *testing.T) {
	cases := []programCase{
		{"at start", `which 0 \ which 1 \ which 2 \ which 3`, "", "20 21 22 FF "},
		{"each RAM page is its own", `
		rept 28,n,24h \ page 2,n \ poke 0BFFFh,n \ endm
		page 2,22h \ peek 0BFFFh \ page 1,24h \ peek 7FFFh \ page 2,3Fh \ peek 0BFFFh \ which 1`, "", "00 24 3F 24 "},
		{"slot 3 is not the BIOS's to set", `page 3,35h \ page 4,0 \ which 2`, "", "22 "},
		{"ports ignore the high byte", `poke 8000h,1 \ ld bc,0AB72h \ ld a,35h \ out (c),a \ peek 8000h \ which 2 \ in a,(72h) \ call show`, "", "00 35 FF "},
		{"port 73", `ld a,35h \ out (73h),a \ ld hl,(0FA00h) \ ld a,23h \ out (73h),a \ call show.hl`, "", "0000 "},
		{"port 74", `poke 8000h,1 \ page 2,35h \ xor a \ out (74h),a \ peek 8000h \ ld a,1 \ out (74h),a \ peek 8000h`, "", "01 00 "},
		{"ROM keeps nothing", `page 2,1Fh \ poke 8000h,5Ah \ peek 8000h \ ld hl,1234h \ ld (7FFFh),hl \ ld hl,(7FFFh) \ call show.hl
		bdos 26,8000h \ bdos 17,any \ peek 8001h \ page 2,41h \ poke 8000h,5Ah \ peek 8000h \ ret
any:    db '?'`, "", "FF FF34 FF FF "},
		{"one page in two slots", `poke 4000h,7 \ page 2,21h \ peek 8000h \ ld ix,8000h \ inc (ix+1) \ peek 4001h
		ld sp,4004h \ ld hl,1234h \ push hl \ ld sp,3000h \ ld hl,(8002h) \ call show.hl \ page 1,35h \ peek 8001h`, "", "07 01 1234 01 "},
		{"code runs in a page", `page 2,35h \ poke 8000h,0C9h \ page 2,22h \ page 1,35h \ call 4000h \ say "back"`, "", "back"},
		{"the entries keep DE, IX and IY", `ld d,12h \ ld ix,1 \ ld iy,2 \ page 2,35h \ which 2 \ hook 0
		ex de,hl \ call show.hl \ push ix \ pop hl \ call show.hl \ push iy \ pop hl \ call show.hl`, "", "35 1235 0001 0002 "},
		{"asking for the hook", `hook 0FFFFh \ call show.hl \ di \ hook 1234h \ hook 0FFFFh \ call show.hl \ hook 0 \ call show.hl`, "", "0000 1234 0000 "},
		{"RST 28 and D400 to DBFF are free", `poke 28h,0C9h \ ld hl,0D400h \ ld de,0D401h \ ld bc,7FFh \ ld (hl),76h \ ldir \ rst 28h \ say "ok"`, "", "ok"},
	}
	for i := range cases {
		cases[i].source = boardMacros + cases[i].source
	}
	runPrograms(t, emulator.Options{}, cases)
}

func TestOnlyPagesInUseAreStored(t *testing.T) {
	d := launch(t, emulator.Options{}, boardMacros+`
        rept 11,n,35h \ page 2,n \ poke 8000h,5Ah \ poke 8000h,0 \ endm
        page 2,36h \ poke 9000h,42h \ page 2,37h \ poke 8000h,43h
        bios 9 \ peek 8000h \ page 2,36h \ peek 9000h`)
	d.Settle()
	var banked []string
	for name := range d.Machine.Snapshot() {
		if strings.HasPrefix(name, "page/3") {
			banked = append(banked, name)
		}
	}
	expect(t, fmt.Sprint("the number of ", banked), len(banked), 2)
	d.Restart()
	expect(t, "output", d.Type("k"), "43 42 ")
}

// countingHook adds 1 to ticks, and changes every register that a hook may.
const countingHook = `
ticker: ld hl,(ticks) \ inc hl \ ld (ticks),hl \ xor a \ ld bc,0 \ ld de,0 \ exx \ ld hl,0 \ ret
ticks:  dw 0,0`

func TestTheHookRuns64TimesASecond(t *testing.T) {
	for name, wait := range map[string]string{
		"waiting": `bios 9`,
		"polling": `poll: bdos 11 \ or a \ jr z,poll`,
		"halting": `poll: halt \ bdos 11 \ or a \ jr z,poll`,
		"in IM 2": `im 2 \ bios 9`,
	} {
		t.Run(name, func(t *testing.T) {
			d := launch(t, emulator.Options{}, boardMacros+`hook ticker \ `+wait+` \ ld hl,(ticks) \ jp show.hl`+countingHook)
			d.Elapse(time.Second)
			d.Restart()
			d.Elapse(3 * time.Second)
			expect(t, "stop", d.Last.Stop, emulator.Waiting)
			if d.Cycles > 256*100_000 {
				t.Errorf("four seconds took %d T-states", d.Cycles)
			}
			d.Queue("k")
			expect(t, "ticks", d.Slice(100_000), "0100 ")
		})
	}
}

func TestTheHookDisturbsNothing(t *testing.T) {
	d := launch(t, emulator.Options{}, boardMacros+`
        hook ticker \ ld sp,8000h \ ld hl,1111h \ exx \ ld hl,2222h \ ld de,3333h \ ld bc,4444h
again:  ld a,(ticks) \ cp 3 \ jr nz,again
        di \ ld sp,9000h \ call show.hl \ ex de,hl \ call show.hl \ ld h,b \ ld l,c \ call show.hl \ exx \ call show.hl
        ld hl,(7FFCh) \ call show.hl \ jp 0`+countingHook)
	expect(t, "registers and stack", d.Settle(), "2222 3333 4444 1111 0000 ")
}

func TestTicksWaitForEI(t *testing.T) {
	d := launch(t, emulator.Options{}, boardMacros+`hook ticker \ di \ bios 9 \ peek ticks \ ei \ nop \ peek ticks \ ret`+countingHook)
	d.Elapse(5 * time.Second)
	expect(t, "wake", d.Last.Wake, 0)
	expect(t, "ticks, up to the backlog", d.Type("k"), "00 40 ")
}

func TestHaltLastsUntilTheNextTick(t *testing.T) {
	d := launch(t, emulator.Options{}, `halt \ halt \ say "done"`)
	d.Slice(1e6)
	expect(t, "stop", fmt.Sprint(d.Last.Stop, d.Last.Wake), "sleeping 15.625ms")
	expect(t, "output", d.Settle(), "done")
	expect(t, "ticks", d.Now/timer.Tick, 2)
}

func TestTheNextProgramGetsACleanBoard(t *testing.T) {
	for _, end := range []string{"ret", "jp 0"} {
		d := atPrompt(t, emulator.Options{}, boardMacros+`which 2 \ hook 0FFFFh \ call show.hl \ page 2,35h \ hook ticker \ `+end+countingHook)
		d.Type("t\n")
		expect(t, "wake", d.Last.Wake, 0)
		expectIn(t, d.Type("t\n"), "22 0000 ")
	}
}
