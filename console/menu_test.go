package console_test

import (
	"regexp"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestMenu(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	line, session := d.Login("rforth").Attach()
	for _, step := range []struct{ keys, want string }{
		{"", "[forthbay: rforth; Ctrl-T ? for help, Ctrl-T q to leave]\r\nRFOrth"},
		{": w 1 . ;\r", ";\r\n ok"},
		{": w 2 . ;\r", ";\r\n ok"},
		{menu + "u", `[forthbay: undo by anonymous: back to before ": w 2 . ;"]`},
		{"w", "w"},
		{menu + "?", "to send that key itself\r\nw"},
		{menu + "x", "is not in the menu"},
		{menu + "w", "anonymous (ssh 127.0.0.1:"},
		{menu + "s", "rforth has no screen"},
		{menu + "r", "y/N"},
		{"n", "not reset"},
		{"\r", "1  ok"},
		{menu + "ry", "[forthbay: reset by anonymous]\r\nRFOrth"},
		{menu + "q", ""},
	} {
		line.Type(step.keys)
		line.Expect(step.want)
	}
	testenv.Must(t, session.Wait())
}

func TestMenuKeyCanChangeOrGo(t *testing.T) {
	for setting, want := range map[string]string{"ctrl-]": "\x14a\x1d!", "off": "\x14a\x1d\x1d!"} {
		d := testdaemon.Start(t, "[machines.rfo]\nmenu_key = \""+setting+"\"")
		line := attachSSH(t, d, "rfo")
		line.Type(rfoEcho + "\x14a\x1d\x1d!")
		line.Expect(want)
	}
}

func TestScreenInTheTerminal(t *testing.T) {
	d := testdaemon.Start(t, "[machines.salad]")
	line := attachSSH(t, d, "salad")
	line.Expect("saladforth")
	line.Type(menu + "s")
	rows := strings.Split(line.Expect("┘"), "\r\n")
	if blank := "│" + strings.Repeat("⠀", 64) + "│"; len(rows) < 34 || rows[len(rows)-2] != blank || rows[len(rows)-33] != blank {
		t.Fatalf("a dark screen is drawn as %q", rows)
	}
	line.Type(saladDot + "\r")
	line.Expect("\x1b[3;2H⠀⠀⠁⠀")
	line.Type(menu + "s")
	line.Expect("\x1b[?1049l")
	line.Expect(saladDot)
}

func TestUndoAfterMemoryIsWiped(t *testing.T) {
	for _, forth := range []struct{ machine, define, wipe, symptom string }{
		{
			"rforth", ": kept 42 ;", "0 &PROTECT writeb &PROTECT &PROTECT 1+ HERE &PROTECT - 1 - memcpy",
			"memcpy\r\n\r\n",
		},
		{"antforth", ": kept 42 ;", "0 65535 0 FILL", "Wrecked"},
		{"salad", "c: kept [ 42 ] ;", "0 32000 0 fill\rkept .", "fault"},
	} {
		t.Run(forth.machine, func(t *testing.T) {
			d := testdaemon.Start(t, "[machines."+forth.machine+"]")
			d.Pipe(forth.machine, forth.define)
			line := attachSSH(t, d, forth.machine)
			line.Type(forth.wipe + "\r")
			line.Expect(forth.symptom)
			line.Type(menu + "u")
			line.Expect("undo by")
			line.Type("kept .\r")
			line.Match(regexp.MustCompile(`42\s+ok`))
		})
	}
}
