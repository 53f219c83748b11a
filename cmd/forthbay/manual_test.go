package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// install does what `make install` does for the manual and the completions.
func install(t *testing.T) (share string) {
	share = t.TempDir()
	script := filepath.Join(testenv.Root(), "deploy", "package", "share.sh")
	testenv.Must(t, exec.Command(testenv.Program(t, "bash"), script, testdaemon.Binary(t), share).Run())
	return share
}

func TestShellsComplete(t *testing.T) {
	share := install(t)
	testenv.Must(t, os.WriteFile(filepath.Join(share, "teacher.pub"), nil, 0o600))
	inShare := func(c *exec.Cmd) *exec.Cmd {
		c.Dir, c.Env = share, []string{"HOME=" + t.TempDir(), "TERM=vt100", "PATH=" + filepath.Dir(testdaemon.Binary(t)) + ":" + os.Getenv("PATH")}
		return c
	}
	lines := map[string]string{
		"forthbay ser": "serve", "forthbay z80 dis": "disasm", "forthbay run antf": "antforth", "forthbay run cpm --term": "--terminal",
		"forthbay run --terminal vt": "vt52", "forthbay serve --log-format=j": "json", "forthbay serve --admin tea": "teacher.pub",
	}
	for shell, tt := range map[string]struct{ flag, setUp string }{
		"bash": {"--norc", ". bash-completion/completions/forthbay"},
		"zsh":  {"-f", "fpath+=($PWD/zsh/site-functions); autoload compinit; compinit -uD"},
	} {
		t.Run(shell, func(t *testing.T) {
			c := inShare(exec.Command(testenv.Program(t, shell), tt.flag))
			master, err := pty.StartWithSize(c, &pty.Winsize{Rows: 24, Cols: 200})
			testenv.Must(t, err)
			t.Cleanup(func() { _, _, _ = master.Close(), c.Process.Kill(), c.Wait() })
			terminal := testdaemon.NewLine(t, master)
			// The prompt shows that the shell's line editor is the one that reads.
			terminal.Type(tt.setUp + "; PS1=rea''dy\n")
			for line, want := range lines {
				terminal.Expect("ready")
				terminal.Type(line + "\t\x01echo \x05 e''nd\n")
				terminal.Expect(want + " end")
			}
		})
	}
	t.Run("fish", func(t *testing.T) {
		for line, want := range lines {
			script := "source fish/vendor_completions.d/forthbay.fish; complete -C '" + line + "'"
			wantRun(t, inShare(exec.Command(testenv.Program(t, "fish"), "--no-config", "-c", script)), 0, want)
		}
	})
}

func TestManPage(t *testing.T) {
	groff := exec.Command(testenv.Program(t, "groff"), "-man", "-ww", "-Tascii", "-P-cbou", filepath.Join(install(t), "man", "man1", "forthbay.1"))
	var warnings strings.Builder
	groff.Stderr = &warnings
	page, err := groff.Output()
	if err != nil || warnings.Len() > 0 {
		t.Fatal(err, warnings.String())
	}
	for _, want := range []string{"forthbay z80 asm [OPTION...] FILE", "--admin=FILE", "FORTHBAY_ADMIN", "'*.ASM'", "invite GROUP"} {
		if !strings.Contains(string(page), want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}
