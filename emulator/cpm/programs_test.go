package cpm

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

// withSample returns a machine at A> that has a program of testdata as T.COM.
func withSample(t *testing.T, options emulator.Options, name string) *machinetest.Driver {
	d := machinetest.New(t, typeWith(files{"T.COM": example(t, "emulator/cpm/testdata/"+name+".asm")}), options)
	d.Settle()
	return d
}

func reported(d *machinetest.Driver) string {
	var all []string
	for _, r := range d.Reports {
		all = append(all, strings.Join(strings.Fields(r.Message+" "+r.Unknown+" "+r.Hint), " "))
	}
	return strings.Join(all, "; ")
}

func TestWhatRealProgramsDo(t *testing.T) {
	for _, c := range []struct{ name, script, want, report string }{
		{"stopkey", "dir t.*\n", "0123456789\r\nA>dir t.*\r\r\nA: T        COM", ""},
		{"exitcode", "", "", "the program ended with the failure code FF00"},
		{"biosgap", "", "before after", ""},
		{"highmem", "", "ok", ""},
		{"clock", "", "tick", ""},
		{"printer", "t\ntype printer.txt\n", "\r\nA>t\r\r\n\r\nA>type printer.txt\r\r\nerror in line 2\r\nerror in line 2\r\n", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := withSample(t, emulator.Options{}, c.name)
			expect(t, "output", d.Pipe("t\n"+c.script), "t\r\r\n"+c.want+"\r\nA>")
			expect(t, "reports", reported(d), c.report)
			expect(t, "errors and faults", d.Errors+d.Faults, len(d.Reports))
		})
	}
}

func TestAProgramThatAsksIsNotThePrompt(t *testing.T) {
	d := withSample(t, emulator.Options{}, "asks")
	for _, step := range []struct {
		typed   string
		reading bool
	}{{"", true}, {"t", true}, {"\n", false}, {"y", true}} {
		d.Pipe(step.typed)
		expect(t, "after "+step.typed, d.Prompt().Reading, step.reading)
	}
}

func TestAnEditorsKeys(t *testing.T) {
	const keys = "\x1B[A\x7F\x1B[3~\x1B[15~\x1B[H\x1B"
	for _, c := range []struct {
		options emulator.Options
		want    string
	}{
		{emulator.Options{}, "1B 5B 41 7F 1B 5B 33 7E 1B 5B 31 35 7E 1B 5B 48 1B "},
		{emulator.Options{Terminal: "adm3a"}, "0B 08 7F 1E 1B "},
		{emulator.Options{Terminal: "vt52"}, "1B 41 08 7F 1B 48 1B "},
		{emulator.Options{Terminal: "adm3a", Keys: "wordstar"}, "05 7F 07 11 13 1B "},
	} {
		d := withSample(t, c.options, "keycode")
		d.Type("t\n")
		expect(t, c.options.Terminal+c.options.Keys, d.Type(keys), c.want)
	}
}

func TestAProgramThatDestroysTheSystemIsReported(t *testing.T) {
	for _, last := range []int{0xF70F, 0xF9FF, 0xFAFF, 0xFCFF, 0xFFFF} {
		for _, filler := range []byte{0x00, 0x76, 0xC7, 0xC9, 0xE5, 0xFF} {
			d := launch(t, emulator.Options{}, fmt.Sprintf(`ld sp,4000h \ ld hl,0D000h \ ld de,0D001h \ ld bc,%d \ ld (hl),%d \ ldir \ say "ok"`, last-0xD000, filler))
			if d.Elapse(100 * time.Millisecond); d.Faults == 0 || len(d.Reports) == 0 {
				t.Errorf("%02X up to %04X: %v with %d faults", filler, last, d.Last.Stop, d.Faults)
			}
		}
	}
}

func TestBorrowingPageZeroIsNoWreck(t *testing.T) {
	d := bootInto(t, `xor a \ ld (0),a \ ld (5),a \ ld b,a \ djnz $ \ ld a,0C3h \ ld (0),a \ ld (5),a \ bios 9`)
	for d.Slice(100); d.Last.Stop == emulator.Busy; {
		d.Slice(100)
	}
	expect(t, "stop", d.Last.Stop, emulator.Waiting)
}

func TestOnlyAFailureCodeThatStandsIsAnError(t *testing.T) {
	d := launch(t, emulator.Options{}, `bdos 108,0FF01h \ bdos 108,0FFFFh \ call show.hl \ bdos 108,0FEFFh`)
	expect(t, "output and errors", fmt.Sprint(d.Settle(), d.Errors), "FF01 0")
}

func TestClocks(t *testing.T) {
	d := launch(t, emulator.Options{}, `bdos 248 \ ex de,hl \ call show.hl \ ex de,hl \ call show.hl
        bdos 105,date \ push af \ ld hl,(date) \ call show.hl \ ld hl,(date+2) \ call show.hl \ pop af \ jp show
date:   ds 4`)
	line := &emulator.Line{Epoch: time.Date(1978, 1, 2, 23, 58, 0, 0, time.UTC).Unix()}
	result := d.Machine.Run(line, 0x12345*time.Millisecond, 1e6)
	expect(t, "output", string(line.Out), "0001 2345 0002 5923 14 ")
	expect(t, "it saw the time", result.SawTime, true)
}

func TestALoopThatWatchesAClockSleeps(t *testing.T) {
	for name, read := range map[string]string{
		"seconds":          `bdos 105,80h \ cp 2`,
		"milliseconds":     `bdos 248 \ ld a,h \ cp 8`,
		"with a key check": `bdos 11 \ or a \ ret nz \ bdos 105,80h \ cp 2`,
	} {
		d := launch(t, emulator.Options{}, `again: `+read+` \ jr nz,again \ say "late"`)
		expect(t, name, d.Paste("next\n"), "late")
		if d.Now.Round(time.Second) != 2*time.Second || d.Cycles > 5e6 {
			t.Errorf("%s: took %v and %d T-states", name, d.Now, d.Cycles)
		}
	}
	d := launch(t, emulator.Options{}, `again: bdos 105,80h \ bdos 11 \ or a \ jr z,again \ say "key"`)
	d.Machine.Run(&emulator.Line{}, 0, 1e6)
	line := &emulator.Line{In: []byte("k")}
	d.Machine.Run(line, 0, 1e6)
	expect(t, "a key ends the sleep", string(line.Out), "key")
}

func TestIOByte(t *testing.T) {
	for _, c := range []struct{ name, source, console, printer, punch string }{
		{"at start", `bdos 5,'l' \ bdos 4,'p' \ bdos 3 \ call putc`, "r", "l", "p"},
		{"all on the console", `bdos 8,0 \ bdos 5,'l' \ bdos 4,'p' \ bdos 3 \ call putc`, "lpk", "", ""},
		{"a batch console", `bdos 8,96h \ bdos 1 \ bdos 1 \ bdos 1`, "k", "rs", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := launch(t, emulator.Options{}, c.source)
			put(t, d, 'A', "READER.TXT", "rs")
			put(t, d, 'A', "PRINTER.TXT", "")
			put(t, d, 'A', "PUNCH.TXT", "")
			got := []string{d.Type("k"), get(t, d, 'A', "PRINTER.TXT"), get(t, d, 'A', "PUNCH.TXT")}
			expect(t, "console, printer and punch", fmt.Sprint(got), fmt.Sprint([]string{c.console, c.printer, c.punch}))
		})
	}
}

func TestLostPrinterOutputIsReportedOnce(t *testing.T) {
	d := launch(t, emulator.Options{DriveSize: 1000}, `ld ix,2000 \ again: bdos 5,'x' \ dec ix \ ld a,ixh \ or ixl \ jr nz,again`)
	d.Settle()
	expect(t, "reports", reported(d), "the drives are full, so output to A:PRINTER.TXT is lost")
}

func TestProgramsOpenFilesThatAreFetched(t *testing.T) {
	d := machinetest.New(t, NewType(nil), emulator.Options{Fetch: func(drive byte, name string) (string, []byte, error) {
		if drive != 'B' || name != "FAR.TXT" {
			return "", nil, fs.ErrNotExist
		}
		return "far.txt", []byte("from afar"), nil
	}})
	expectIn(t, d.Pipe("type b:far.txt\nera b:far.txt\ntype b:far.txt\n"), "from afar\r\nA>era b:far.txt\r\r\nA>type b:far.txt\r\r\nB:FAR.TXT?")
}

func TestLaunchTakesALongName(t *testing.T) {
	d := machinetest.New(t, typeWith(files{"say-hello.com": assemble(t, `say "hello"`)}), emulator.Options{})
	testenv.Must(t, d.Machine.(emulator.Launcher).Launch("SAY-HELLO x"))
	expect(t, "output", d.Settle(), "hello")
}

func TestExactness(t *testing.T) {
	content := ccpFiles(t)
	for name, source := range map[string]string{
		"CLOCK":  `bdos 248 \ ld (was),hl \ again: bdos 11 \ bdos 248 \ ld a,(was+1) \ cp h \ jr z,again \ bdos 105,80h \ jp show \ was: dw 0`,
		"TICKS":  `hook ticker \ again: halt \ bdos 11 \ ld a,(ticks) \ cp 9 \ jr c,again \ bios 9 \ ret` + countingHook,
		"COUNT":  `ld hl,ticker \ host 'T',ticks \ hook ticker \ host 'S',3 \ host 'K',9 \ peek ticks \ ret` + countingHook,
		"STUBBY": `host 'P',9000h \ again: poke 9000h,0FFh \ djnz $ \ djnz $ \ poke 9000h,0 \ jr again`,
		"WIPE":   `page 2,0 \ bdos 5,'x' \ ld hl,0FA00h \ ld de,0FA01h \ ld bc,200h \ ld (hl),0 \ ldir \ jr $`,
	} {
		content[name+".COM"] = assemble(t, boardMacros+source)
	}
	machinetest.CheckExact(t, typeWith(content), "dir\nhx\x1B[Di\x1B[3~\nq:\nnone\nhelp\n\x1B[A\n", "clock\nticks\nk\ncount\nk\n", "stubby\nhi\n", "wipe\nhi\n")
}

func TestDebuggable(t *testing.T) {
	typ := typeWith(files{"T.COM": assemble(t, boardMacros+`page 2,35h \ call inner \ page 2,22h \ ret \ inner: poke 8000h,1 \ ret`)})
	for _, address := range []uint32{0x8000, 0x10000 + 0x15*0x4000} {
		machinetest.CheckDebuggable(t, typ, machinetest.Debuggee{Run: "t\n", Address: address})
	}

	d := machinetest.Boot(t, typ)
	m := d.Machine.(emulator.Debuggable)
	m.SetTraps(emulator.Traps{Watches: []uint32{0x8000}})
	d.Queue("t\n")
	d.Slice(1e6)
	var callers []string
	for _, frame := range m.Frames() {
		text, _ := m.Disassemble(frame.Address - 3)
		callers = append(callers, frame.Name+" "+strings.Fields(text)[0])
	}
	expect(t, "what led to each frame", strings.ToLower(fmt.Sprint(callers)), "[ ld  call bios call]")
}
