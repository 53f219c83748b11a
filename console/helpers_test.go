package console_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// Guest programs.
const (
	rfoEcho  = ":L readc emit &L jmp\n.\n"
	rfoFlood = ":L &Text #24 type &L jmp :Text x1111 x2222 x3333 x4444 x5555\n.\n"
	// spinForth prints "spinning" once it no longer reads.
	spinForth = ": spin 'spin .str 'ning .str BEGIN 1 AGAIN? ; spin\r"
	// saladDot lights the pixel at 4,4.
	saladDot = "2 1 dbla 1 stb"
	menu     = "\x14"
)

const oneForth = "[machines.rforth]\npty = true\n"

func wantResult(t *testing.T, r testdaemon.Result, status int, text string) {
	t.Helper()
	if r.Status != status || !strings.Contains(r.Out+r.Err, text) {
		t.Errorf("got status %d, %.300q and %q; want status %d and %q", r.Status, r.Out, r.Err, status, text)
	}
}

func awaitMetric(t *testing.T, d *testdaemon.Daemon, series string, want float64) {
	t.Helper()
	testdaemon.Eventually(t, series+" has its value", func() bool { return d.Metric(series) == want })
}

func attachSSH(_ *testing.T, d *testdaemon.Daemon, machine string) *testdaemon.Line {
	line, _ := d.Login(machine).Attach()
	return line
}

// attachTelnet speaks as `telnet -l` does, in binary mode.
func attachTelnet(t *testing.T, d *testdaemon.Daemon, machine string) *testdaemon.Line {
	conn := d.Connect(d.Telnet)
	_, err := io.WriteString(conn, "\xff\xfd\x00\xff\xfb\x00\xff\xfb\x27\xff\xfa\x27\x00\x00USER\x01"+machine+"\xff\xf0")
	testenv.Must(t, err)
	return testdaemon.NewLine(t, telnetData{bufio.NewReader(conn), conn})
}

// telnetData hides the commands that the daemon sends, and doubles IAC.
type telnetData struct {
	in   *bufio.Reader
	wire io.Writer
}

func (c telnetData) Write(p []byte) (int, error) {
	_, err := io.WriteString(c.wire, strings.ReplaceAll(string(p), "\xff", "\xff\xff"))
	return len(p), err
}

func (c telnetData) Read(p []byte) (n int, err error) {
	for err == nil && n < len(p) && (n == 0 || c.in.Buffered() > 0) {
		if p[n], err = c.in.ReadByte(); err == nil && p[n] == 0xFF {
			if p[n], err = c.in.ReadByte(); p[n] != 0xFF {
				_, err = c.in.Discard(map[byte]int{250: 4, 251: 1, 252: 1, 253: 1, 254: 1}[p[n]])
				continue
			}
		}
		if err == nil {
			n++
		}
	}
	return n, err
}

func attachPTY(t *testing.T, d *testdaemon.Daemon, machine string) *testdaemon.Line {
	port, err := os.OpenFile(filepath.Join(d.State, "pty", machine), os.O_RDWR|unix.O_NOCTTY, 0)
	testenv.Must(t, err)
	t.Cleanup(func() { port.Close() })
	return testdaemon.NewLine(t, port)
}

type attacher func(*testing.T, *testdaemon.Daemon, string) *testdaemon.Line

// terminals are the ways to attach. The browser's is tested beside its code.
var terminals = map[string]attacher{"ssh": attachSSH, "telnet": attachTelnet, "pty": attachPTY}

func onEachTerminal(t *testing.T, toml, machine string, test func(*testing.T, *testdaemon.Daemon, *testdaemon.Line)) {
	for name, attach := range terminals {
		t.Run(name, func(t *testing.T) {
			d := testdaemon.Start(t, toml)
			line := attach(t, d, machine)
			line.Expect(" ok")
			test(t, d, line)
		})
	}
}

// inTerminal runs a real client as a user's terminal would.
func inTerminal(t *testing.T, command *exec.Cmd) *testdaemon.Line {
	master, err := pty.Start(command)
	testenv.Must(t, err)
	t.Cleanup(func() {
		_ = command.Process.Kill() // it may have ended
		_ = command.Wait()
		master.Close()
	})
	return testdaemon.NewLine(t, master)
}
