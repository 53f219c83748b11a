package cpm

import (
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

func TestTheCCPsReports(t *testing.T) {
	for typed, want := range map[string]string{
		"dirr *.*":                       "unknown command DIRR",
		"hi.com":                         "cannot make sense of HI.COM here To run a program, type its name without .COM.",
		"user 16":                        "cannot make sense of 16 here HELP and a command's name shows its form.",
		"type none.txt":                  "no file NONE.TXT",
		"type long-notes.txt":            "no file LONG-NOTES.TXT CP/M knows that file as LONG-N~1.TXT.",
		"ren new=none":                   "no file NONE",
		"ren note.txt=other.txt":         "there is already a file NOTE.TXT",
		"q:":                             "there is no drive Q: (the drives are A to P)",
		"hi " + strings.Repeat("x", 124): "",
		"hi " + strings.Repeat("x", 125): "the command has more than 127 characters",
		"\x1Ahi":                         "",
	} {
		for route, send := range map[string]func(*machinetest.Driver, string) string{"typed": (*machinetest.Driver).Type, "piped": (*machinetest.Driver).Pipe} {
			d := machinetest.Boot(t, typeWith(ccpFiles(t)))
			put(t, d, 'A', "long-notes.txt", "")
			output := send(d, typed+"\n")
			expect(t, route+" "+typed, reported(d), want)
			expect(t, "the program ran", strings.Contains(output, "\r\nhi\r\n"), want == "")
		}
	}
}

func TestEditingAtThePrompt(t *testing.T) {
	for name, c := range map[string]struct{ pasted, typed, want string }{
		"the cursor keys":        {"", "hx\x1B[Di\x1B[3~\n", "\r\nhi\r\n"},
		"an earlier line":        {"", "hi\ndir\n\x1B[A\x1B[A\n", "\r\nhi\r\nA>"},
		"a command's name":       {"", "ty\tother.txt\n", "\r\nother\r\n"},
		"a file's name":          {"", "type ot\t\n", "\r\nother\r\n"},
		"Ctrl-X":                 {"", "era *.*\x18hi\n", "\r\nhi\r\n"},
		"Ctrl-C":                 {"", "era *.*\x03hi\n", "^C\r\nA>hi\r\r\nhi"},
		"keys that end a paste":  {"type othr.txt", strings.Repeat("\x1B[D", 5) + "e\n", "\r\nother\r\n"},
		"Ctrl-P and the printer": {"", "\x10dir b:\n\x10type printer.txt\n", "printer.txt\r\r\ndir b:\r\r\nNO FILE\r\nA>\r\nA>"},
	} {
		t.Run(name, func(t *testing.T) {
			d := machinetest.New(t, typeWith(ccpFiles(t)), emulator.Options{Terminal: "adm3a"})
			d.Paste(c.pasted)
			expectIn(t, d.Type(c.typed), c.want)
			expect(t, "reports", reported(d), "")
		})
	}
}

func TestHelp(t *testing.T) {
	typ := NewType(nil)
	machinetest.CheckHelp(t, typ, func(t testing.TB) *machinetest.Driver {
		d := machinetest.Boot(t, typ)
		put(t, d, 'A', "HELLO.TXT", "Hello, world")
		return d
	})
	machinetest.CheckWordLists(t, typ, "../../docs/cpm.md")

	d := machinetest.Boot(t, typeWith(files{"HELP.COM": assemble(t, `say "mine"`)}))
	expect(t, "a user's own", d.Pipe("b:\nhelp\n"), "b:\r\r\nB>help\r\r\nmine\r\nB>")
}

func TestQuietLeavesWhatProgramsPrint(t *testing.T) {
	content := ccpFiles(t)
	content["ASK.COM"] = assemble(t, `bdos 1 \ `+readLine)
	d := machinetest.New(t, typeWith(content), emulator.Options{Quiet: true})
	put(t, d, 'A', "$$$.SUB", batchFile("hi"))
	expect(t, "output", d.Pipe("ask\nkname\n")+d.Type("hi\n"), "hi> [name]hi")
}
