package console_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"
	"golang.org/x/sys/unix"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// The queue is far smaller than the paste, so the client has to be held back.
const binaryEcho = "[limits]\ninput_queue = \"16KiB\"\n[machines.rfo]\nbinary = true\npty = true\n"

func everyByte() string {
	paste := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(paste)
	return "\xff\xfe\r\n\r\x00\x1b[200~\u00a0\x14q\x03" + string(paste) + "\r"
}

func wantSame(t *testing.T, got, want string) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("byte %d: got %.8q, want %.8q", i, got[i:], want[i:])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("got %d bytes, want %d", len(got), len(want))
	}
}

func TestPasteIsExact(t *testing.T) {
	paste := everyByte()
	onEachTerminal(t, binaryEcho, "rfo", func(t *testing.T, _ *testdaemon.Daemon, line *testdaemon.Line) {
		line.Type(rfoEcho + "ready")
		line.Expect("ready")
		line.Type(paste)
		wantSame(t, line.Next(len(paste)), paste)
	})
	t.Run("pipe", func(t *testing.T) {
		d := testdaemon.Start(t, binaryEcho)
		d.Pipe("rfo", rfoEcho)
		wantSame(t, d.Pipe("rfo", paste), paste)
	})
	t.Run("OpenSSH", func(t *testing.T) {
		d := testdaemon.Start(t, binaryEcho)
		d.Pipe("rfo", rfoEcho)
		client := d.OpenSSH("ssh", "-T", "rfo@127.0.0.1")
		client.Stdin = strings.NewReader(paste)
		got, err := client.Output()
		testenv.Must(t, err)
		wantSame(t, string(got), paste)
	})
}

func TestTextIsExactButForEnter(t *testing.T) {
	onEachTerminal(t, "[machines.rfo]\npty = true", "rfo", func(t *testing.T, _ *testdaemon.Daemon, line *testdaemon.Line) {
		line.Type(rfoEcho + "ready")
		line.Expect("ready")
		line.Type("\xffa\rb\r\nc\n\x1b[200~d\u00a0e\x1b[201~" + menu + menu + "!")
		if got, want := line.Expect("!"), "\xffa\r\nb\r\nc\r\nd e\x14!"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestBackspaceErases(t *testing.T) {
	onEachTerminal(t, oneForth, "rforth", func(_ *testing.T, _ *testdaemon.Daemon, line *testdaemon.Line) {
		line.Type("69\b 79\x7f * .\r")
		line.Expect("42  ok")
	})
}

func TestBreakKeepsDefinitions(t *testing.T) {
	for name, keys := range map[string]string{"Ctrl-C": "\x03", "menu": menu + "b", "ctl": ""} {
		t.Run(name, func(t *testing.T) {
			onEachTerminal(t, oneForth, "rforth", func(t *testing.T, d *testdaemon.Daemon, line *testdaemon.Line) {
				line.Type(": kept 6 7 * . ;\r" + spinForth + "'discar .str 'ded .str\r")
				line.Expect("spinning")
				if line.Type(keys); keys == "" {
					d.Ctl("break rforth")
				}
				line.Expect(" ok")
				line.Type("kept\r")
				if line.Expect("42  ok"); strings.Contains(line.String(), "discarded") {
					t.Error("input from before the break was run")
				}
			})
		})
	}
}

func TestRealClients(t *testing.T) {
	for name, client := range map[string]struct {
		command   func(*testing.T, *testdaemon.Daemon) *exec.Cmd
		sendBreak func(*testdaemon.Line)
	}{
		"ssh": {
			func(_ *testing.T, d *testdaemon.Daemon) *exec.Cmd { return d.OpenSSH("ssh", "rforth@127.0.0.1") },
			func(line *testdaemon.Line) { line.Type("~B") },
		},
		"telnet": {
			func(t *testing.T, d *testdaemon.Daemon) *exec.Cmd {
				host, port, _ := net.SplitHostPort(d.Telnet)
				return exec.Command(testenv.Program(t, "telnet"), "-l", "rforth", host, port)
			},
			func(line *testdaemon.Line) {
				line.Type("\x1d")
				line.Expect("telnet>")
				line.Type("send brk\n")
			},
		},
		"picocom": {
			func(t *testing.T, d *testdaemon.Daemon) *exec.Cmd {
				return exec.Command(testenv.Program(t, "picocom"), filepath.Join(d.State, "pty", "rforth"))
			},
			func(line *testdaemon.Line) { line.Type("\x03") },
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := testdaemon.Start(t, oneForth)
			line := inTerminal(t, client.command(t, d))
			line.Expect(map[bool]string{true: "Terminal ready", false: " ok"}[name == "picocom"])
			line.Type("6 7 * .\r")
			if got := line.Expect("42  ok\r\n"); strings.Count(got, "6 7 * .") != 1 {
				t.Errorf("the line was not echoed exactly once: %q", got)
			}
			line.Type(spinForth)
			line.Expect("spinning")
			client.sendBreak(line)
			line.Expect("interrupted")
		})
	}
}

func TestSessionsWithoutATerminal(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	for _, tt := range []struct {
		name, login, command, input string
		want                        testdaemon.Result
	}{
		{"a file", "rforth", "", "2 3 + .\r\n4 .", testdaemon.Result{Out: "2 3 + .\r\n5  ok\r\n4 .\r\n4  ok\r\n"}},
		{"one line", "rforth", "2 3 + .", "ignored\n", testdaemon.Result{Out: "2 3 + .\r\n5  ok\r\n"}},
		{"nothing", "rforth", "", "", testdaemon.Result{}},
		{"an unknown name", "forth", "", "", testdaemon.Result{
			Err: "forthbay: there is no machine \"forth\". Machines:\n  rforth  (rforth)\n", Status: 2,
		}},
	} {
		if got := d.Run(tt.login, tt.command, tt.input); got != tt.want {
			t.Errorf("%s: got %#v, want %#v", tt.name, got, tt.want)
		}
	}
	wantResult(t, d.Run("rforth", "", "nonsense\n1 .\n"), 1, "1  ok")
	wantResult(t, d.Run("rforth", "scp -v -t -- .", ""), 1, "scp without -O")
	if log := d.Ctl("log rforth"); strings.Contains(log, "scp") {
		t.Errorf("an scp command was typed: %q", log)
	}
}

func TestTerminalThatEndsGetsItsAnswer(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	session, out, keys := d.Login("rforth").Shell(true)
	line := &testdaemon.Line{Transcript: testdaemon.Record(t, out), Keys: keys}
	line.Type("50 NATIVE Sys.Delay 6 7 * .\n")
	testenv.Must(t, keys.Close())
	line.Expect("42  ok")
	testenv.Must(t, session.Wait())
}

func TestHalfAFileDoesNotRun(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	client := d.Login("rforth")
	_, out, keys := client.Shell(false)
	line := &testdaemon.Line{Transcript: testdaemon.Record(t, out), Keys: keys}
	line.Type("1 VARIABLE v\n2 v !")
	line.Expect("2 v !")
	testenv.Must(t, client.Close())
	wantResult(t, d.Run("rforth", "v @ .", ""), 0, "\n1  ok")
}

func TestOddSSHRequestsAreHarmless(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	channel, requests, err := d.Login("rforth").OpenChannel("session", nil)
	testenv.Must(t, err)
	go ssh.DiscardRequests(requests)
	endless := []byte("\xff\xff\xff\xff")
	for _, r := range []struct {
		kind string
		want bool
	}{{"break", false}, {"exec", false}, {"subsystem", false}, {"pty-req", true}, {"shell", true}, {"shell", false}} {
		if ok, err := channel.SendRequest(r.kind, true, endless); ok != r.want || err != nil {
			t.Errorf("%s: answered %v, %v", r.kind, ok, err)
		}
	}
	for range 100 {
		_, err := channel.SendRequest("window-change", false, make([]byte, 16))
		testenv.Must(t, err)
	}
	line := testdaemon.NewLine(t, channel)
	line.Type("6 7 * .\r")
	line.Expect("42  ok")
}

func TestTelnetAsksForAName(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	conn := d.Connect(d.Telnet)
	line := testdaemon.NewLine(t, conn)
	line.Type("\xff\xfc\x27")
	line.Expect("rforth  (rforth)\r\nWhich machine? ")
	line.Type("nope\r\x00")
	line.Expect(`there is no machine "nope"`)
	line.Type("rforthh\x7f\r\n1 .\r\x002 .\r\n3 .\r")
	line.Expect("Ctrl-T q to leave")
	line.Expect("1 .\r\n1  ok\r\n2 .\r\n2  ok\r\n3 .\r\n3  ok\r\n")

	raw, err := conn.SyscallConn()
	testenv.Must(t, err)
	testenv.Must(t, raw.Control(func(fd uintptr) { err = unix.Sendto(int(fd), []byte{0xFF}, unix.MSG_OOB, nil) }))
	testenv.Must(t, err)
	line.Type("\xf24 .\r\n") // the rest of a Synch
	testenv.Must(t, conn.CloseWrite())
	if rest := line.Rest(); rest != "4 .\r\n4  ok\r\n" {
		t.Errorf("after a Synch and the end of input: %q", rest)
	}
}

func TestPortComesAndGoesWithItsSetting(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	link := filepath.Join(d.State, "pty", "rforth")
	for _, toml := range []string{"[machines.rforth]", oneForth} {
		testenv.Must(t, d.Reload(toml))
		if _, err := os.Stat(link); (err == nil) != (toml == oneForth) {
			t.Errorf("under %q: %v", toml, err)
		}
	}
	d.Stop()
	if _, err := os.Lstat(link); err == nil {
		t.Error("the link outlives the daemon")
	}
}

func TestStalledViewerLosesOnlyItsOwnOutput(t *testing.T) {
	d := testdaemon.Start(t, "[machines.rfo]")
	_, stalled, _ := d.Login("rfo").Shell(true)
	awaitMetric(t, d, `forthbay_sessions_active{machine="rfo",transport="ssh"}`, 1)
	_, out, keys := d.Login("rfo").Shell(true)
	_, err := io.WriteString(keys, rfoFlood)
	testenv.Must(t, err)
	var read bytes.Buffer
	for d.Metric(`forthbay_console_dropped_bytes_total{machine="rfo"}`) == 0 {
		_, err := io.CopyN(&read, out, 1<<20)
		testenv.Must(t, err)
	}
	if bytes.Contains(read.Bytes(), []byte("fell behind")) {
		t.Error("the viewer that reads lost output")
	}
	d.Ctl("break rfo")
	testdaemon.Record(t, stalled).Expect("this terminal fell behind and missed")
}

func TestMenuTakesAWholeKey(t *testing.T) {
	line := attachSSH(t, testdaemon.Start(t, oneForth), "rforth")
	line.Type("6 7 " + menu + "\x1b[A" + menu + "ü* .\r")
	line.Expect("42  ok")
}
