package console_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// openUnprivileged opens a port without root's right to ignore its lock.
func openUnprivileged(path string) (port *os.File, err error) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		runtime.LockOSThread() // for good, so the thread ends with the goroutine
		var none [2]unix.CapUserData
		if err = unix.Capset(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &none[0]); err == nil {
			port, err = os.OpenFile(path, os.O_RDWR|unix.O_NOCTTY, 0)
		}
	}()
	<-done
	return port, err
}

func awaitFreePort(t *testing.T, path string) *testdaemon.Line {
	var port *os.File
	testdaemon.Eventually(t, "the port opens", func() bool {
		port, _ = openUnprivileged(path)
		return port != nil
	})
	t.Cleanup(func() { port.Close() })
	return testdaemon.NewLine(t, port)
}

func TestPortIsFreeAfterGNUScreen(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	path := filepath.Join(d.State, "pty", "rforth")
	sockets, err := os.MkdirTemp("", "screen") // the path of a socket must be short
	testenv.Must(t, err)
	t.Cleanup(func() { os.RemoveAll(sockets) })
	program := exec.Command(testenv.Program(t, "screen"), "-c", os.DevNull, path)
	program.Env = []string{"TERM=xterm", "SCREENDIR=" + sockets}
	line := inTerminal(t, program)
	testdaemon.Eventually(t, "screen has the port", func() bool {
		line.Type("6 7 * .\r")
		return strings.Contains(line.String(), "42")
	})
	if _, err := openUnprivileged(path); !errors.Is(err, unix.EBUSY) {
		t.Errorf("opening the port beside screen gave %v", err)
	}
	line.Type("\x01ky")
	next := awaitFreePort(t, path)
	next.Type("\r7 8 * .\r")
	next.Expect("56  ok")
}

func TestPortForgetsWhatAProgramLeft(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	path := filepath.Join(d.State, "pty", "rforth")
	first, firstErr := openUnprivileged(path)
	second, err := openUnprivileged(path)
	testenv.Must(t, errors.Join(firstErr, err))
	fd := int(second.Fd())
	settings, err := unix.IoctlGetTermios(fd, unix.TCGETS)
	testenv.Must(t, err)
	settings.Lflag, settings.Iflag = unix.ECHO|unix.ICANON, unix.ICRNL
	_, err = second.WriteString(menu + "oy")
	testenv.Must(t, errors.Join(err, unix.IoctlSetTermios(fd, unix.TCSETS, settings), unix.IoctlSetInt(fd, unix.TIOCEXCL, 0), first.Close()))
	testdaemon.Eventually(t, "the keys have arrived", func() bool { return strings.Contains(d.Ctl("who"), "pty") })
	if out := d.Pipe("rforth", "1 .\n"); out != "1 .\r\n1  ok\r\n" {
		t.Errorf("with the port's echo on, the machine prints %q", out)
	}
	if _, err := openUnprivileged(path); !errors.Is(err, unix.EBUSY) {
		t.Errorf("while one program is left, opening the port gave %v", err)
	}
	testenv.Must(t, errors.Join(unix.IoctlSetInt(fd, unix.TCXONC, unix.TCOOFF), second.Close()))

	next := awaitFreePort(t, path)
	next.Type("6 7 * .\r")
	next.Expect("6 7 * .\r\n42  ok\r\n")
	next.Type(menu + "w")
	next.Expect("here are")
}
