package console_test

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/emulator/z80/asm"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// transfer types a command on a binary line, and then connects a program of lrzsz to it.
func transfer(t *testing.T, d *testdaemon.Daemon, command, program, file string) {
	t.Helper()
	ssh := d.OpenSSH("ssh", "-T", "-o", "SetEnv=FORTHBAY_BINARY=1", "cpm@127.0.0.1")
	keys, err := ssh.StdinPipe()
	testenv.Must(t, err)
	screen, err := ssh.StdoutPipe()
	testenv.Must(t, err)
	testenv.Must(t, ssh.Start())
	_, err = io.WriteString(keys, command+"\r")
	testenv.Must(t, err)
	_, err = io.ReadFull(screen, make([]byte, len(command+"\r\r\n")))
	testenv.Must(t, err)

	var messages strings.Builder
	peer := exec.Command(testenv.Program(t, program), file)
	peer.Dir, peer.Stdin, peer.Stdout, peer.Stderr = d.Dir, screen, keys, &messages
	if err := errors.Join(peer.Run(), keys.Close(), ssh.Wait()); err != nil {
		t.Fatalf("%s: %v: %s", program, err, &messages)
	}
}

func TestXModemBothWays(t *testing.T) {
	program, err := asm.Assemble(os.DirFS(testenv.Root()), "docs/examples/cpm/xmodem.asm")
	testenv.Must(t, err)
	d := testdaemon.Start(t, "[machines.cpm]\nterminal = \"adm3a\"")
	files := openDrives(t, d.Login("cpm"))
	testenv.Must(t, upload(files, "xmodem.com", string(program.Code)))
	d.Pipe("cpm", "dir\n")

	var block []byte
	for b := range 256 {
		block = append(block, byte(b))
	}
	content := strings.Repeat(string(block), 130) // so that the blocks' numbers wrap round
	d.WriteFile("there", content)
	transfer(t, d, "xmodem r data", "sx", "there")
	stored, err := download(files, "data")
	testenv.Must(t, err)
	wantSame(t, stored, content)

	transfer(t, d, "xmodem s data", "rx", "back")
	wantSame(t, testenv.Text(t, filepath.Join(d.Dir, "back")), content)
}
