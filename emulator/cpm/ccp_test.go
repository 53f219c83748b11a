package cpm

import (
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

// showArguments prints both FCBs, CR and the tail.
const showArguments = `
        ld hl,5Ch \ ld b,33 \ call dump
        ld hl,80h \ ld b,(hl) \ inc b \ inc b \ call dump
        ret
dump:   ld a,(hl) \ call putc \ inc hl \ djnz dump \ ret`

func ccpFiles(t testing.TB) files {
	return files{
		"ARGS.COM":  assemble(t, showArguments),
		"HI.COM":    assemble(t, `say "hi"`),
		"NOTE.TXT":  []byte("a\tb\r\nc\x1Ahidden"),
		"OTHER.TXT": []byte("other"),
		"PLAIN":     nil,
	}
}

func TestCommands(t *testing.T) {
	const listing = "A: ARGS     COM : HI       COM : NOTE     TXT : OTHER    TXT\r\nA: PLAIN       "
	for _, c := range []struct {
		typed, want string // want lacks the last line's echo, and the prompt after it
		errors      int
	}{
		{"", "", 0},
		{"; a comment", "", 0},
		{"dir", "\r\n" + listing, 0},
		{"dir *.txt", "\r\nA: NOTE     TXT : OTHER    TXT", 0},
		{"dir ?i.c*", "\r\nA: HI       COM", 0},
		{"dir b:", "\r\nNO FILE", 0},
		{"dir a b", "\r\nB?\r\n", 1},
		{"b:\ndir a:h*.*", "\r\nA: HI       COM", 0},
		{"type note.txt", "\r\na       b\r\nc", 0},
		{"type other.txt", "\r\nother", 0},
		{"type plain", "\r\n", 0},
		{"type none", "\r\nNONE?\r\n", 1},
		{"type *.txt", "\r\n*.TXT?\r\n", 1},
		{"type", "\r\nTYPE?\r\n", 1},
		{"era *.txt\ndir *.txt", "\r\nNO FILE", 0},
		{"era none", "\r\nNO FILE", 0},
		{"era *.*\nn\ndir", "\r\n" + listing, 0},
		{"era *.*\ny\ndir", "\r\nNO FILE", 0},
		{"ren new.txt=other.txt\ntype new.txt", "\r\nother", 0},
		{"b:\nren new = a:other.txt\ntype a:new", "\r\nother", 0},
		{"ren note.txt=other.txt", "\r\nFILE EXISTS", 1},
		{"ren new=none", "\r\nNO FILE", 1},
		{"ren b:new=a:plain", "\r\nA:PLAIN?\r\n", 1},
		{"ren new", "\r\nNEW?\r\n", 1},
		{"user 3\ndir", "\r\nNO FILE", 0},
		{"user 15\nuser 0\ndir hi.com", "\r\nA: HI       COM", 0},
		{"user 16", "\r\n16?\r\n", 1},
		{"hi", "\r\nhi", 0},
		{"hi\nsave 1 b:again.com\nb:again", "\r\nhi", 0},
		{"save 256 x", "\r\n256?\r\n", 1},
		{"save x", "\r\nX?\r\n", 1},
		{"b:\nhi", "\r\nhi", 0},
		{"b:\nuser 2\nhi", "\r\nhi", 0},
		{"b:hi", "\r\nB:HI?\r\n", 1},
		{"helper", "\r\nHELPER?\r\n", 1},
		{"hi.com", "\r\nHI.COM?\r\n", 1},
		{"h?", "\r\nH??\r\n", 1},
		{"directory", "\r\nDIRECTORY?\r\n", 1},
		{"args", "\r\n" + fcbs("\x00           ", "\x00           ") + "\x00\x00", 0},
		{"args  b:one.c /s x", "\r\n" + fcbs("\x02ONE     C  ", "\x00/S         ") + "\x0E  B:ONE.C /S X\x00", 0},
		{"args verylongname.text a*.*", "\r\n" + fcbs("\x00VERYLONGTEX", "\x00A??????????") + "\x17 VERYLONGNAME.TEXT A*.*\x00", 0},
		{"args a=b", "\r\n" + fcbs("\x00A          ", "\x00           ") + "\x04 A=B\x00", 0},
	} {
		t.Run(c.typed, func(t *testing.T) {
			d := machinetest.Boot(t, typeWith(ccpFiles(t)))
			cut := strings.LastIndex(c.typed, "\n") + 1
			d.Type(c.typed[:cut])
			output := d.Type(c.typed[cut:] + "\n")
			expect(t, "output", output[:len(output)-len("\r\nA>")], c.typed[cut:]+"\r"+c.want)
			expect(t, "errors", d.Errors, c.errors)
		})
	}
}

func fcbs(first, second string) string {
	return first + "\x00\x00\x00\x00" + second + "\x00\x00\x00\x00\x00"
}

func TestBannerAndPrompt(t *testing.T) {
	d := machinetest.New(t, NewType(nil), emulator.Options{})
	expect(t, "boot", d.Settle(), banner+"\r\nA>")
	expect(t, "drive P", d.Type("p:\n"), "p:\r\r\nP>")
	expect(t, "both Backspace keys", d.Type("ab\b\x7F\n"), "ab"+rub+rub+"\r\r\nP>")
	expect(t, "Ctrl-C", d.Type("\x03"), "^C\r\nP>")
	expect(t, "drive Q", d.Type("q:\n"), "q:\r\r\nBdos Err On Q: Select")
	expect(t, "a key", d.Type(" "), "\r\nP>")
}

func TestLargestProgram(t *testing.T) {
	d := machinetest.Boot(t, NewType(nil))
	fits := string(assemble(t, `say "ran"`))
	fits += strings.Repeat("\x00", 0xEF00-0x100-len(fits))
	put(t, d, 'A', "FITS.COM", fits)
	put(t, d, 'A', "BIG.COM", fits+"\x00")
	expectIn(t, d.Type("fits\n"), "ran")
	expectIn(t, d.Type("big\n"), "BAD LOAD")
}

func TestSaveOnFullDrives(t *testing.T) {
	d := machinetest.New(t, NewType(nil), emulator.Options{DriveSize: 1024})
	expectIn(t, d.Type("save 4 fits\nsave 1 more\n"), "save 4 fits\r\r\nA>save 1 more\r\r\nNO SPACE")
	expect(t, "size", len(get(t, d, 'A', "FITS")), 1024)
}

func batchFile(commands ...string) (content string) {
	for _, command := range commands {
		content = (string(rune(len(command))) + command + strings.Repeat("$", 127))[:128] + content
	}
	return content
}

func TestBatchFile(t *testing.T) {
	d := machinetest.Boot(t, typeWith(ccpFiles(t)))
	put(t, d, 'A', "$$$.SUB", batchFile("hi", "b:", "type a:other.txt"))
	expect(t, "output", d.Type("\na:\n"), "\r\r\nA>HI\r\nhi\r\nA>B:\r\nB>TYPE A:OTHER.TXT\r\nother\r\nB>a:\r\r\nA>")
	put(t, d, 'A', "$$$.SUB", batchFile("wrong", "hi"))
	expect(t, "after an error", d.Type("\ndir $*.*\n"), "\r\r\nA>WRONG\r\nWRONG?\r\n\r\nA>dir $*.*\r\r\nNO FILE\r\nA>")
}

func TestTypeStopsAtAKeyButNotAtTypeAhead(t *testing.T) {
	text := strings.Repeat("a line of text\r\n", 500)
	d := machinetest.Boot(t, typeWith(files{"LONG": []byte(text)}))
	expect(t, "typed ahead", d.Paste("type long\n\n"), "type long\r\r\n"+text+"\r\nA>\r\r\nA>")
	expectIn(t, d.Paste("type long\ndir\n"), text+"\r\nA>dir\r")
	expectIn(t, d.Type("type long\ndir\n"), text+"\r\nA>dir\r")
	for key, rest := range map[string]string{"x": "", "\n": "", "x\n": "", "xxx": "xx"} {
		d.Queue("type long\n")
		output := d.Slice(200_000)
		if output += d.Type(key); len(output) > len(text)/2 || !strings.HasSuffix(output, "A>"+rest) {
			t.Errorf("after the key %q: %d bytes that end in %q", key, len(output), output[len(output)-5:])
		}
		d.Type("\x18")
	}
}

func TestLaunch(t *testing.T) {
	d := machinetest.New(t, typeWith(ccpFiles(t)), emulator.Options{})
	launcher := d.Machine.(emulator.Launcher)
	if launcher.Launch(strings.Repeat("x", 128)) == nil || launcher.Launch("a\rb") == nil {
		t.Error("Launch took a command that CP/M cannot")
	}
	if err := launcher.Launch("args x"); err != nil {
		t.Fatal(err)
	}
	d.Restart()
	expect(t, "output", d.Settle(), fcbs("\x00X          ", "\x00           ")+"\x02 X\x00")
	expect(t, "stop", d.Last.Stop, emulator.Exited)
	if d.Machine.(emulator.Launcher).Launch("hi") == nil {
		t.Error("Launch worked on a machine that has run")
	}
}

func TestLaunchRunsAFileThatThePromptCannotName(t *testing.T) {
	for _, name := range []string{"MY_PROG", "DIR", "USER"} {
		d := machinetest.New(t, typeWith(files{name + ".COM": assemble(t, showArguments)}), emulator.Options{})
		if err := d.Machine.(emulator.Launcher).Launch(name + " a_b"); err != nil {
			t.Fatal(err)
		}
		expect(t, name, d.Settle(), fcbs("\x00A          ", "\x00           ")+"\x04 A_B\x00")
	}
}

func TestContract(t *testing.T) {
	content := ccpFiles(t)
	content["POLL.COM"] = assemble(t, `
        ld hl,3000
again:  push hl \ bdos 11 \ pop hl \ dec hl \ ld a,h \ or l \ jr nz,again
        ld a,1 \ ld e,35h \ call 0FDDFh \ ld (4000h),a
        say "polled"`)
	machinetest.CheckContract(t, typeWith(content), "dir\nhi\nsave 40 b:x.com\nb:x\ntype note.txt\nera b:x.com\nargs 1\npoll\n")
}
