package salad

import (
	"bytes"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/salad/internal/core"
	"forthbay/internal/testenv"
)

// bootFirstRelease boots the ROM that machines stored by the first release hold.
func bootFirstRelease(t testing.TB) *machinetest.Driver {
	d, _ := bootWith(t, emulator.Options{ROM: []byte(testenv.Text(t, "testdata/first-release.rom"))})
	return d
}

func TestHelp(t *testing.T) {
	machinetest.CheckHelp(t, Type, boot)
	machinetest.CheckWordLists(t, Type, "../../docs/salad-words.md")
}

func TestFirstReleasesROM(t *testing.T) {
	machinetest.PlayCases(t, "testdata/salad-[dfl]*.cases", bootFirstRelease)
	old, now := bootFirstRelease(t), boot(t)
	for _, line := range []string{"drop\n", ".\n", "1 0 div\n", "ins\n", "20000 lw\n"} {
		if got, want := now.Type(line), old.Type(line); got != want {
			t.Errorf("got %q, and the first release printed %q", got, want)
		}
	}
	if old.Type("words\n"); !strings.Contains(old.Reports[len(old.Reports)-1].Hint, "older") {
		t.Errorf("the reports are %v, want a hint that the ROM is older", old.Reports)
	}
}

func TestLineEditing(t *testing.T) {
	long := strings.Repeat(" ", 252) + "7 ."
	for _, tt := range []struct{ name, pasted, typed, want string }{
		{"cursor keys", "", "13 ." + left + left + left + "2\n", "123 ok"},
		{"history", "", "1 .\n2 .\n" + up + up + "\n", "1 ok"},
		{"completion", "c: answer [ 42 ] ;\n", "ans\t.\n", "42 ok"},
		{"whole characters", "", "7 .é\x7f\n", "7 ok"},
		{"Ctrl-C and Ctrl-W", "", "oops\x035 6\x17.\n", "5 ok"},
		{"keys after a paste", "12 oops", "\x17.\n", "12 ok"},
		{"what halt has left", "1 halt 2 +\n", "3\x15.\n", "3 ok"},
		{"255 bytes", "", long + "\n", "7 ok"},
		{"256 bytes", "", long + " \n", "fault: line too long\r\n ok"},
		{"more than the editor holds", "", strings.Repeat(long, 20) + "\n", "fault: line too long\r\n ok"},
	} {
		for _, d := range []*machinetest.Driver{boot(t), bootFirstRelease(t)} {
			d.Paste(tt.pasted)
			var got string
			for i, key := range []byte(tt.typed) {
				if got = d.Type(string([]byte{key})); i < 30 {
					d.Restart()
				}
			}
			if !strings.HasSuffix(got, "\r\n"+tt.want+"\r\n") {
				t.Errorf("%s: Enter gave %q, want %q", tt.name, got, tt.want)
			}
		}
	}
}

func TestPasteLandsAtTheCursor(t *testing.T) {
	d := boot(t)
	d.Type("1 ." + left + left)
	if got := d.Paste("23\n4 .\n"); !strings.HasSuffix(got, "123 ok\r\n4 .\r\n4 ok\r\n") {
		t.Errorf("got %q", got)
	}
}

func TestLongLineIsSearchedForTheEndOfItsDefinition(t *testing.T) {
	start := "c: w [" + strings.Repeat(" dup", 70)
	for _, text := range []string{start + " ] ;\n2 .\n", start + " ]\n1 . ;\n2 .\n"} {
		if got := boot(t).Paste(text); !strings.HasSuffix(got, "line too long\r\n ok\r\n2 .\r\n2 ok\r\n") {
			t.Errorf("got %q", got)
		}
	}
}

func TestQuiet(t *testing.T) {
	d, banner := bootWith(t, emulator.Options{Quiet: true})
	got := banner + d.Paste("1 . cr\n.( ok) sp\n") + d.Type("2 .\noops\n")
	if want := "1\r\nok 2\r\nfault: unknown word oops\r\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestExamplesRaiseNoWarning(t *testing.T) {
	for _, path := range []string{"../../docs/examples/salad/snake.sf", "../../docs/examples/salad/ripples.sf"} {
		d := boot(t)
		if d.Paste(testenv.Text(t, path)); len(d.Reports) > 0 || d.Prompt() != (emulator.Prompt{Reading: true}) {
			t.Errorf("%s: %v and %+v", path, d.Reports, d.Prompt())
		}
	}
}

func TestSeeGivesSourceForTheSameCode(t *testing.T) {
	d := runExample(t, "snake.sf")
	d.Break()
	memory := d.Machine.(*machine).forth()
	for _, name := range memory.Names() {
		word, _ := memory.Find([]byte(name))
		source := machinetest.WithoutEcho(d.Paste("see "+name+"\n"), []string{"see " + name})
		if strings.Contains(source, `" `) || core.Opcode(word.Code[len(word.Code)-1]) != core.RET {
			continue // a string's address moves with it, and exe is patched
		}
		again := boot(t)
		testenv.Must(t, again.Machine.Restore(d.Machine.Snapshot()))
		again.Paste(strings.ReplaceAll(strings.TrimSuffix(source, " ok\r\n"), "\r", ""))
		if copied, _ := again.Machine.(*machine).forth().Find([]byte(name)); copied.XT == word.XT || !bytes.Equal(copied.Code, word.Code) {
			t.Errorf("%s gives %d, want %d", source, copied.Code, word.Code)
		}
	}
}
