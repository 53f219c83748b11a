package cpm

import (
	"fmt"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/timer"
)

func TestHelloAndRaw(t *testing.T) {
	const ask = `host 'H' \ call show \ host 'R' \ call show \ host '?' \ call show \ bios 9 \ call show \ bios 9`
	expect(t, "as a program", launch(t, emulator.Options{}, ask).Type("\x7F"), "01 00 00 7F ")
	expect(t, "binary", launch(t, emulator.Options{Binary: true}, ask).Type("\x7F"), "01 01 00 7F ")
	expect(t, "resident", bootInto(t, ask).Type("\x7F"), "02 00 00 7F ")
}

func TestErrorAndHangup(t *testing.T) {
	d := bootInto(t, `host 'E' \ host 'E' \ say "bye" \ host 'D' \ say "later" \ bios 9`)
	expect(t, "output", d.Slice(1e6)+d.Slice(1e6)+d.Slice(1e6), "bye")
	expect(t, "errors and hangups", fmt.Sprint(d.Errors, d.Hangups), "2 1")
}

func TestWaits(t *testing.T) {
	for _, c := range []struct{ name, call, stop, atKey, inTime string }{
		{"K", `host 'K',64`, "waiting 1s", "FF ", "00 "},
		{"K with no limit", `host 'K',0FFFFh`, "waiting 0s", "FF ", ""},
		{"S", `host 'S',32`, "sleeping 500ms", "", "00 "},
		{"S with no limit", `host 'S',0FFFFh`, "sleeping 0s", "", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := launch(t, emulator.Options{}, c.call+` \ call show`)
			d.Slice(1e6)
			expect(t, "stop", fmt.Sprint(d.Last.Stop, d.Last.Wake), c.stop)
			waiting := d.Machine.Snapshot()
			expect(t, "in time", d.Elapse(time.Hour), c.inTime)
			if err := d.Machine.Restore(waiting); err != nil {
				t.Fatal(err)
			}
			d.Now = 0
			d.Queue("k")
			expect(t, "at a key", d.Slice(1e6), c.atKey)
		})
	}
}

func TestASleepSurvivesAYoungerClock(t *testing.T) {
	d := launch(t, emulator.Options{}, `host 'S',64 \ say "up"`)
	d.Now = time.Hour
	d.Slice(1e6)
	d.Now = 0
	expect(t, "output", d.Elapse(1100*time.Millisecond), "up")
}

func TestBackgroundLastsUntilAKeyIsTaken(t *testing.T) {
	d := bootInto(t, `
        host 'K',0
again:  inc ix \ ld (count),ix \ ld a,ixl \ or a \ jr nz,again \ bdos 6,0FFh \ jr again
count:  dw 0`)
	d.Slice(1e6)
	expect(t, "stop", d.Last.Stop, emulator.Background)
	d.Queue("k")
	d.Slice(1e6)
	expect(t, "stop", d.Last.Stop, emulator.Busy)
}

func TestARegisteredCounterNeedsNoWakeUps(t *testing.T) {
	d := bootInto(t, boardMacros+`
        ld hl,never \ host 'T',ticks \ hook never
again:  bios 9 \ ld hl,(ticks+2) \ call show.hl \ ld hl,(ticks) \ call show.hl \ hook 0 \ jr again
never:  di \ halt
ticks:  dw 0,0`)
	d.Settle()
	cycles := d.Cycles
	d.Elapse(time.Hour)
	expect(t, "wake and cycles", fmt.Sprint(d.Last.Wake, d.Cycles), fmt.Sprint("0s ", cycles))
	expect(t, "an hour", d.Type("k"), "0003 8400 ")
	d.Elapse(time.Hour)
	expect(t, "an hour without the hook", d.Type("k"), "0003 8400 ")
}

// handled runs a body after it has set a handler that prints A and waits.
func handled(body string) string {
	return boardMacros + `host 'B',handler \ ` + body + `
handler: call show \ which 1 \ which 2 \ ld a,i \ ld a,0 \ jp po,$+4 \ inc a \ call show \ bios 9 \ jp 0`
}

func TestBreakAndWrecks(t *testing.T) {
	const (
		recovered = "00 21 22 01 "
		mayBreak  = "Use break to go on, undo to go back, or reset to start afresh.\r\n"
		mustUndo  = "Use undo to go back, or reset to start afresh.\r\n"
		wipe      = `ld d,h \ ld e,l \ inc de \ ld (hl),0 \ ldir \ jr $`
	)
	wrecked := func(why string) string { return "\r\nWrecked: " + why + ".\r\n" }
	for _, c := range []struct {
		name, source  string
		resident      bool
		before, after string
	}{
		{"a plain loop", `di \ jr $`, false, "", "\r\nA>"},
		{"halt", `di \ halt`, false, wrecked("the Z80 halted at 0101 with interrupts off") + mayBreak, "\r\nA>"},
		{"a jump into empty memory", `jp 8000h`, false, wrecked("the Z80 ran into memory that holds no program") + mayBreak, "\r\nA>"},
		{"RST 38", `rst 38h`, false, wrecked("the Z80 ran into memory that holds no program") + mayBreak, "\r\nA>"},
		{"no BIOS", `ld hl,0EC00h \ ld bc,1420h \ ` + wipe, false, wrecked("the BIOS has been overwritten") + mayBreak, "\r\nA>"},
		{"a program's handler", handled(`jr $`), false, "", recovered},
		{"a program's damaged handler", handled(`poke handler+15,76h \ jr $`), false, "", "\r\nA>"},
		{"paging is put back but for slot 2", handled(`di \ page 1,0 \ page 2,35h \ out (73h),a \ jr $`), true, "", "00 21 35 01 "},
		{"an endless hook", handled(`hook stuck \ stuck: jr $`), true, "", recovered},
		{"a sleep", handled(`host 'S',0FFFFh`), true, "", recovered},
		{"a program that stays critical", handled(`host 'P',9000h \ again: poke 9000h,0FFh \ jr again`), true, "", recovered},
		{"no page zero", handled(`ld hl,0 \ ld bc,40h \ ` + wipe), true, wrecked("page zero has been overwritten") + mayBreak, recovered},
		{"a resident's warm boot", handled(`jp 0`), true, "01 21 22 01 ", recovered},
		{"a resident's return", handled(`ret`), true, "01 21 22 01 ", recovered},
		{"a resident's damaged handler", handled(`poke handler,0 \ jr $`), true, "", wrecked("the resident program has been overwritten") + mustUndo},
		{"a resident with no handler", `jp 0`, true, wrecked("the resident program has ended") + mustUndo, wrecked("the resident program has ended") + mustUndo},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, echo := bootInto(t, c.source), ""
			if !c.resident {
				d, echo = atPrompt(t, emulator.Options{}, c.source), "t\r\r\n"
				d.Queue("t\n")
			}
			expect(t, "before the break", d.Elapse(2*timer.Tick), echo+c.before)
			expect(t, "faults", d.Faults == 1 && d.Last.Stop == emulator.Wrecked, len(c.before) > len(recovered))
			d.Machine.Break()
			d.Restart()
			expect(t, "after it", d.Settle()+d.Elapse(2*timer.Tick), c.after)
			if c.after == "\r\nA>" {
				expectIn(t, d.Type("dir\n"), "T        COM")
			}
		})
	}
}

func TestBreakEndsABatchFile(t *testing.T) {
	d := atPrompt(t, emulator.Options{}, `jr $`)
	put(t, d, 'A', "$$$.SUB", batchFile("t", "t"))
	d.Queue("\n")
	d.Slice(1e6)
	expect(t, "output", d.Break(), "\r\nA>")
}

func TestABadSystem(t *testing.T) {
	for name, system := range map[string]System{
		"a missing resident": {Resident: "T.COM"},
		"a huge resident":    {Resident: "T.COM", Files: files{"T.COM": make([]byte, 0xEE01)}},
		"a bad name":         {Files: files{"a?b": nil}},
	} {
		if _, err := New(emulator.Options{}, system); err == nil {
			t.Errorf("New took %s", name)
		}
	}
}
