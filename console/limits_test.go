package console_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"
	"golang.org/x/crypto/ssh"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// shortStall is still far longer than a write takes on a busy host.
const shortStall = "[limits]\nstall = \"500ms\"\n"

func TestConnectionLimits(t *testing.T) {
	for _, key := range []string{"connections", "connections_per_address"} {
		d := testdaemon.Start(t, "[limits]\n"+key+" = 1\n"+oneForth)
		holder, want := d.Login("rforth"), "(limits."+key+")"
		if _, err := d.Dial("rforth"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ssh: %v", err)
		}
		testdaemon.Record(t, d.Connect(d.Telnet)).Expect(want)
		for path, want := range map[string]string{"/metrics": want, "/healthz": "ok\n"} {
			if _, body := d.Request("GET", path); !strings.Contains(body, want) {
				t.Errorf("%s: %q", path, body)
			}
		}
		testenv.Must(t, holder.Close())
		testdaemon.Eventually(t, "the place is free", func() bool {
			_, err := d.Dial("rforth")
			return err == nil
		})
	}
}

func TestSessionLimit(t *testing.T) {
	d := testdaemon.Start(t, "[limits]\nsessions = 1\n"+oneForth)
	attachSSH(t, d, "rforth").Expect(" ok")
	wantResult(t, d.Run("rforth", "1 .", ""), -1, "limits.sessions")
	attachTelnet(t, d, "rforth").Expect("limits.sessions")
}

func TestSilentClientsAreDropped(t *testing.T) {
	d := testdaemon.Start(t, "[limits]\nhandshake = \"50ms\"\n"+oneForth)
	for _, address := range []string{d.SSH, d.Telnet, d.HTTP} {
		testdaemon.Record(t, d.Connect(address)).Rest()
	}
	d.Log.Expect("limits.handshake")
}

// A dyingConn loses all that is written once it is dead, and tells nobody.
type dyingConn struct {
	net.Conn
	dead atomic.Bool
}

func (c *dyingConn) Write(p []byte) (int, error) {
	if c.dead.Load() {
		return len(p), nil
	}
	return c.Conn.Write(p)
}

func TestDeadPeer(t *testing.T) {
	t.Parallel()
	d := testdaemon.Start(t, "[limits]\nkeepalive = \"250ms\"\n"+oneForth)
	link := &dyingConn{Conn: d.Connect(d.SSH)}
	conn, channels, requests, err := ssh.NewClientConn(link, "", &ssh.ClientConfig{User: "rforth", HostKeyCallback: ssh.InsecureIgnoreHostKey()})
	testenv.Must(t, err)
	quiet := attachSSH(t, d, "rforth")
	line, _ := d.Wrap(ssh.NewClient(conn, channels, requests)).Attach()
	line.Type("6 7")
	line.Expect("6 7")
	link.dead.Store(true)

	again := attachSSH(t, d, "rforth")
	again.Type(" * .\r")
	again.Expect("42  ok")
	d.Log.Expect("the peer does not answer")
	awaitMetric(t, d, `forthbay_sessions_active{machine="rforth",transport="ssh"}`, 2)
	quiet.Type("1 2 + .\r")
	quiet.Expect("3  ok")
}

func TestStalledPipeLosesItsConnection(t *testing.T) {
	t.Parallel()
	d := testdaemon.Start(t, shortStall+"[machines.rfo]")
	client := d.Login("rfo")
	_, _, keys := client.Shell(false)
	_, err := io.WriteString(keys, rfoFlood)
	testenv.Must(t, err)
	d.Log.Expect("limits.stall")
	if client.Wait() == nil {
		t.Error("the connection ended as if all were well")
	}
}

func TestTelnetClientThatLeavesABusyMachineIsNoticed(t *testing.T) {
	t.Parallel()
	d := testdaemon.Start(t, oneForth)
	line := attachTelnet(t, d, "rforth")
	line.Type(spinForth)
	line.Expect("spinning")
	testenv.Must(t, line.Keys.(telnetData).wire.(net.Conn).Close())
	awaitMetric(t, d, `forthbay_sessions_active{machine="rforth",transport="telnet"}`, 0)
}

// A cutConn closes itself in its nth Write, after half of that.
type cutConn struct {
	net.Conn
	writes atomic.Int64
}

func (c *cutConn) Write(p []byte) (int, error) {
	if c.writes.Add(-1) >= 0 {
		return c.Conn.Write(p)
	}
	_, _ = c.Conn.Write(p[:len(p)/2]) // it may be closed already
	c.Close()
	return 0, net.ErrClosed
}

// scripts are what a client does until its connection is cut.
var scripts = []func(*testdaemon.Daemon) (address string, script func(net.Conn)){
	sshScript("rforth", func(s *ssh.Session) error {
		_ = s.RequestPty("xterm", 24, 80, nil) // Shell fails too
		return s.Shell()
	}),
	sshScript("rforth", (*ssh.Session).Shell),
	sshScript("ctl", func(s *ssh.Session) error { return s.Start("import rforth") }),
	sshScript("cpm", func(s *ssh.Session) error { return s.RequestSubsystem("sftp") }),
	func(d *testdaemon.Daemon) (string, func(net.Conn)) {
		return d.Telnet, writeEach("\xff\xfb\x27", "\xff\xfa\x27\x00\x00USER\x01rforth\xff\xf0", "1 .\r\n", menu+"w", "\xff\xf3")
	},
	func(d *testdaemon.Daemon) (string, func(net.Conn)) {
		return d.HTTP, writeEach("GET /metrics HTTP/1.1\r\n", "Host: localhost\r\n", "\r\n", "GET /healthz")
	},
}

func sshScript(login string, start func(*ssh.Session) error) func(*testdaemon.Daemon) (string, func(net.Conn)) {
	return func(d *testdaemon.Daemon) (string, func(net.Conn)) {
		return d.SSH, func(link net.Conn) {
			conn, channels, requests, err := ssh.NewClientConn(link, "", &ssh.ClientConfig{User: login, HostKeyCallback: ssh.InsecureIgnoreHostKey()})
			if err != nil {
				return
			}
			if session, err := ssh.NewClient(conn, channels, requests).NewSession(); err == nil {
				if keys, err := session.StdinPipe(); err == nil && start(session) == nil {
					writeAll(keys, "\x00\x00\x00\x05\x01\x00\x00\x00\x03", "1 .\n", "2")
				}
			}
		}
	}
}

func writeEach(pieces ...string) func(net.Conn) { return func(c net.Conn) { writeAll(c, pieces...) } }

func writeAll(w io.Writer, pieces ...string) {
	for _, piece := range pieces {
		_, _ = io.WriteString(w, piece) // the cut is the point
	}
}

func TestCutConnectionsLeaveNothingBehind(t *testing.T) {
	const stages = 14 // more writes than any script makes
	connections := 1000
	if testing.Short() {
		connections = stages * len(scripts)
	}
	descriptors := func() int {
		entries, err := os.ReadDir("/dev/fd")
		testenv.Must(t, err)
		return len(entries)
	}
	d := testdaemon.Start(t, "[machines.rforth]\n[machines.cpm]")
	testdaemon.Eventually(t, "the machines have opened their journals", func() bool {
		journals, _ := filepath.Glob(filepath.Join(d.State, "machines", "*", "journal"))
		return len(journals) == 2
	})
	goroutines, open := goleak.IgnoreCurrent(), descriptors()
	for i := range connections {
		address, script := scripts[i%len(scripts)](d)
		link := &cutConn{Conn: d.Connect(address)}
		link.writes.Store(int64(i / len(scripts) % stages))
		script(link)
		link.Close()
	}
	testdaemon.Eventually(t, "no goroutine is left", func() bool { return goleak.Find(goroutines) == nil })
	testdaemon.Eventually(t, "no descriptor is left", func() bool { return descriptors() <= open })
	d.Ctl("break rforth")
	wantResult(t, d.Run("rforth", "6 7 * .", ""), 0, "42")
}

func TestStalledPipeSparesASharedConnection(t *testing.T) {
	t.Parallel()
	d := testdaemon.Start(t, shortStall+"[machines.rfo]")
	client := d.Login("rfo")
	watcher, session := client.Attach()
	watcher.Expect(" ok")
	_, _, keys := client.Shell(false)
	_, err := io.WriteString(keys, rfoFlood)
	testenv.Must(t, err)
	watcher.Expect("&Text")
	testdaemon.Eventually(t, "the pipe is cut off", func() bool { return strings.Count(d.Ctl("who"), "rfo") == 1 })
	d.Ctl("break rfo")
	// Another stalled client, which came later, is dropped first.
	later := d.Login("rfo")
	_, _, keys = later.Shell(false)
	_, err = io.WriteString(keys, rfoFlood)
	testenv.Must(t, err)
	d.Log.Expect(later.LocalAddr().String() + ` reason="the client does not read`)
	d.Ctl("break rfo")
	watcher.Type(menu + "q")
	testenv.Must(t, session.Wait())
	d.Log.Expect(client.LocalAddr().String() + ` reason="the client does not read`)
}

func TestOneUserCannotTakeEverySession(t *testing.T) {
	greedy, greedyLine := testdaemon.NewKey(t)
	other, otherLine := testdaemon.NewKey(t)
	const user = "[users.%s]\nkeys = [%q]\nroles = { rforth = \"use\" }\n"
	d := testdaemon.Start(t, "[limits]\nsessions_per_user = 1\n"+oneForth+
		fmt.Sprintf(user+user, "greedy", greedyLine, "other", otherLine))
	client := d.Login("rforth", greedy)
	_, session := client.Attach()
	wantResult(t, client.Run("1 .", ""), -1, "limits.sessions_per_user")
	wantResult(t, d.Login("rforth", other).Run("1 .", ""), 0, "1  ok")
	testenv.Must(t, session.Close())
	testdaemon.Eventually(t, "the place is free", func() bool { return client.Run("1 .", "").Status == 0 })
}

func TestImportEndsWithItsRole(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	file := d.Ctl("export rforth")
	session, err := d.Login("ctl").NewSession()
	testenv.Must(t, err)
	in, err := session.StdinPipe()
	testenv.Must(t, errors.Join(err, session.Start("import rforth")))
	_, err = io.WriteString(in, file)
	testenv.Must(t, errors.Join(err, d.Reload("anonymous_roles = { rforth = \"use\" }\n"+oneForth)))
	in.Close() // the refusal may have come first
	if status := testdaemon.Status(session.Wait()); status != 1 {
		t.Errorf("the import ended with status %d", status)
	}
}

func TestStalledExportIsCutOff(t *testing.T) {
	t.Parallel()
	d := testdaemon.Start(t, shortStall+"[machines.cpm]")
	noise := make([]byte, 3<<20) // more than an SSH client buffers, even packed
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	testenv.Must(t, upload(openDrives(t, d.Login("cpm")), "big", string(noise)))
	session, err := d.Login("ctl").NewSession()
	testenv.Must(t, err)
	_, err = session.StdoutPipe()
	testenv.Must(t, errors.Join(err, session.Start("export cpm")))
	d.Log.Expect("limits.stall")
}
