package main

import (
	"bytes"
	"context"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestMain(m *testing.M) { testdaemon.Main(m) }

// command runs forthbay in the site's folder, with nothing of the user's in reach.
func command(t *testing.T, site *testdaemon.Site, arguments ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), testdaemon.Patience)
	t.Cleanup(cancel)
	c := exec.CommandContext(ctx, testdaemon.Binary(t), arguments...)
	c.Dir, c.Env = site.Dir, []string{"HOME=" + site.Dir}
	return c
}

func wantRun(t *testing.T, c *exec.Cmd, status int, text string) {
	t.Helper()
	output, _ := c.CombinedOutput()
	if c.ProcessState.ExitCode() != status || !strings.Contains(string(output), text) {
		t.Errorf("%v: status %d and %q, want %d and %q", c.Args[1:], c.ProcessState.ExitCode(), output, status, text)
	}
}

const (
	addSource  = ":Main  #2 #3 &SomeFunc call print halt\n:SomeFunc  add ret\n"
	addListing = "x2x3x0012Ux7+OPS.V+Qx2-IRS\n.\n"
)

// tailProgram is a .COM that saves its command tail as OUT, and prints it.
const tailProgram = "\x0e\x16\x11\x26\x01\xcd\x05\x00" + // make
	"\x0e\x15\x11\x26\x01\xcd\x05\x00" + // write
	"\x0e\x10\x11\x26\x01\xcd\x05\x00" + // close
	"\x3e$\x32\x87\x00\x0e\x09\x11\x81\x00\xcd\x05\x00\xc9" + // print six characters, and return
	"\x00OUT        " + "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"

func TestCommands(t *testing.T) {
	site := testdaemon.NewSite(t, "[machines.a]\ntype = \"rfo\"\nclock = 8\n")
	for name, content := range map[string]string{
		"add.rfo": addSource, "add.txt": addListing, "bad.rfo": ":Main\n  nope\n", "tail.com": tailProgram,
		"one.fth": "\ufeff: sq dup * ;", "two.fth": "7 sq .\r\n", "binary": "\x7fELF\x00\x01", "empty.bin": "",
		"damaged.fs": "1 .\n2\x00 .\n",
	} {
		site.WriteFile(name, content)
	}
	for _, tt := range []struct {
		line, input string
		status      int
		want        string
	}{
		{"", "", 0, "Usage: forthbay"},
		{"version", "", 0, "forthbay devel"},
		{"serv", "", 2, `did you mean "serve"`},
		{"check", "", 0, "the defaults hold"},
		{"check --config forthbay.toml", "", 1, "forthbay.toml: line 3: machines.a.clock: "},
		{"check --ssh :2222", "", 1, "set allow_anonymous = true"},
		{"check --ssh :2222 --allow-anonymous", "", 0, "the defaults hold"},
		{"rfo asm add.rfo", "", 0, addListing},
		{"rfo asm -", strings.ReplaceAll(addSource, "\n", "\r"), 0, addListing},
		{"rfo asm bad.rfo", "", 1, "error: line 2 column 3: unknown word nope"},
		{"rfo asm gone.rfo", "", 1, "gone.rfo: no such file"},
		{"rfo disasm add.txt", "", 0, "add"},
		{"rforth listing", "", 0, "\n.\n"},
		{"run rfo add.txt add.rfo", "!run", 0, "5  ok\r\n!run\r\n5  ok\r\n"},
		{"run rfo", addSource, 0, "5  ok"},
		{"run rfo bad.rfo", "", 1, "unknown word nope"},
		{"run rforth one.fth two.fth", "3 sq .", 0, "49  ok\r\n3 sq .\r\n9  ok"},
		{"run rforth binary", "", 1, "not a text file"},
		{"run rforth tail.com", "", 1, "rforth has no drives"},
		{"run rforth --screen out.png", "", 1, "rforth has no screen"},
		{"run salad empty.bin", "", 1, "the ROM is empty"},
		{"run salad damaged.fs", "", 1, "line 2 holds a NUL byte"},
		{"run z80", "", 1, `there is no machine type "z80"`},
		{"run cpm tail.com add.txt --args hello --save out", "", 0, " HELLO"},
		{"run salad --screen out.png --scale 2", "2 1 dbla 1 stb", 0, "ok"},
	} {
		c := command(t, site, strings.Fields(tt.line)...)
		c.Stdin = strings.NewReader(tt.input)
		wantRun(t, c, tt.status, tt.want)
	}

	saved, _ := filepath.Glob(filepath.Join(site.Dir, "out", "*"))
	if tail, _ := os.ReadFile(filepath.Join(site.Dir, "out", "OUT")); len(saved) != 1 || !bytes.HasPrefix(tail, []byte("\x06 HELLO")) {
		t.Errorf("--save gave %v, with %q", saved, tail)
	}
	file, err := os.ReadFile(filepath.Join(site.Dir, "out.png"))
	testenv.Must(t, err)
	if picture, err := png.Decode(bytes.NewReader(file)); err != nil || picture.At(8, 8) == picture.At(0, 0) {
		t.Errorf("--screen does not show the pixel: %v", err)
	}
}

func TestFlagBeatsVariableBeatsFile(t *testing.T) {
	site := testdaemon.NewSite(t, `ssh = "file"`)
	for want, tt := range map[string]struct{ flags, variables []string }{
		`"file"`:     {},
		`"variable"`: {variables: []string{"FORTHBAY_SSH=variable"}},
		`"flag"`:     {[]string{"--ssh", "flag"}, []string{"FORTHBAY_SSH=variable"}},
	} {
		c := command(t, site, append([]string{"check"}, tt.flags...)...)
		c.Env = append(append(c.Env, "FORTHBAY_CONFIG=forthbay.toml"), tt.variables...)
		wantRun(t, c, 1, want+" is not an address")
	}
}

func TestRunOnATerminal(t *testing.T) {
	c := command(t, testdaemon.NewSite(t, ""), "run", "rforth")
	master, err := pty.Start(c)
	testenv.Must(t, err)
	defer master.Close()
	line := testdaemon.NewLine(t, master)
	line.Expect(" ok")
	line.Type(": spin 6 7 * . BEGIN 1 AGAIN? ; spin\r")
	line.Expect("42")
	line.Type("\x03")
	line.Expect("interrupted")
	line.Type("\x14q")
	testenv.Must(t, c.Wait())
}
