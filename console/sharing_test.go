package console_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const bossToken = "the-token-of-the-boss"

// A school has two pupils and a boss, who is the only admin of everything.
type school struct {
	*testdaemon.Daemon
	toml             string
	ada, grace, boss ssh.Signer
}

func startSchool(t *testing.T, top, limits string) school {
	var s school
	var lines [3]string
	s.ada, lines[0] = testdaemon.NewKey(t)
	s.grace, lines[1] = testdaemon.NewKey(t)
	s.boss, lines[2] = testdaemon.NewKey(t)
	const pupil = `{ "*" = "use" }`
	s.toml = top + "\n[limits]\n" + limits + "\n[machines.rforth]\n[machines.cpm]\n" + user("ada", lines[0], pupil) +
		user("grace", lines[1], pupil) + user("boss", lines[2], `{ "*" = "admin" }`) + fmt.Sprintf("token = %q\n", bossToken)
	s.Daemon = testdaemon.Start(t, s.toml)
	return s
}

// refusalOf returns what the daemon says to a login that it must refuse.
func (s school) refusalOf(t *testing.T, key ssh.Signer) (banner string) {
	t.Helper()
	conn, err := ssh.Dial("tcp", s.SSH, &ssh.ClientConfig{
		User: "rforth", Auth: []ssh.AuthMethod{ssh.PublicKeys(key)}, HostKeyCallback: ssh.InsecureIgnoreHostKey(),
		BannerCallback: func(message string) error { banner = message; return nil },
	})
	if err == nil {
		conn.Close()
		t.Error("the login succeeded")
	}
	return banner
}

func TestAdminGetsIntoAFullDaemon(t *testing.T) {
	s := startSchool(t, "", "connections = 2\nsessions = 2")
	for range 2 {
		line, _ := s.Login("rforth", s.ada).Attach()
		line.Expect(" ok")
	}
	for range 100 { // more than can wait to be heard
		s.Connect(s.SSH)
	}
	if got := s.refusalOf(t, s.grace); !strings.Contains(got, "(limits.connections)") {
		t.Errorf("a pupil was told %q", got)
	}
	wantResult(t, s.Login("ctl", s.boss).Run("who", ""), 0, "ada")
	for _, path := range []string{"/healthz", "/machines"} {
		if response, body := s.Request("GET", path, "Authorization", "Bearer "+bossToken); response.StatusCode != http.StatusOK {
			t.Errorf("%s: %s, %q", path, response.Status, body)
		}
	}
}

func TestIdleConnectionBelongsToItsUser(t *testing.T) {
	t.Parallel()
	s := startSchool(t, "", "connections_per_user = 1")
	idle := s.Login("rforth", s.ada)
	s.Log.Expect("msg=login user=ada")
	if got := s.refusalOf(t, s.ada); !strings.Contains(got, "(limits.connections_per_user)") {
		t.Errorf("a second connection was told %q", got)
	}
	other := s.Login("rforth", s.grace)
	testenv.Must(t, s.Reload(strings.Replace(s.toml, "users.ada", "users.eve", 1)))
	s.Log.Expect(idle.LocalAddr().String() + ` reason="your access was withdrawn"`)
	if idle.Wait() == nil {
		t.Error("the connection ended as if all were well")
	}
	wantResult(t, other.Run("1 .", ""), 0, "1  ok")
}

func TestIdleHTTPConnectionsGiveWay(t *testing.T) {
	for _, limit := range []string{"connections", "connections_per_address"} {
		s := startSchool(t, "", limit+" = 2")
		for range 2 {
			conn := s.Connect(s.HTTP)
			_, err := io.WriteString(conn, "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")
			testenv.Must(t, err)
			testdaemon.Record(t, conn).Expect("ok\n")
		}
		for range 2 {
			testdaemon.Eventually(t, "a pupil gets in", func() bool {
				client, err := s.Dial("rforth", s.ada)
				if err == nil {
					t.Cleanup(func() { client.Close() })
				}
				return err == nil
			})
		}
		if got := s.refusalOf(t, s.grace); !strings.Contains(got, "(limits."+limit+")") {
			t.Errorf("with no idle connection left, a pupil was told %q", got)
		}
	}
}

func TestAnonymousClientsShareOneUsersLimits(t *testing.T) {
	s := startSchool(t, "allow_anonymous = true", "sessions_per_user = 1")
	attachTelnet(t, s.Daemon, "rforth").Expect(" ok")
	wantResult(t, s.Run("ctl", "list", ""), -1, "limits.sessions_per_user")
	wantResult(t, s.Login("ctl", s.ada).Run("list", ""), 0, "rforth")
}

func TestCreatedMachinesAreChargedAcrossRestarts(t *testing.T) {
	d := testdaemon.Start(t, "[limits]\nmachines_per_user = 2\n"+oneForth)
	d.Ctl("create a rfo")
	d.Ctl("fork a b")
	file := d.Ctl("export a")
	d.Stop()
	d = d.Start()
	for _, command := range []string{"create c rfo", "fork a c", "import c"} {
		wantResult(t, d.Run("ctl", command, file), 1, "limits.machines_per_user")
	}
	wantResult(t, d.Run("ctl", "import b", file), 0, "imported")
	d.Ctl("delete b")
	d.Ctl("create c rfo")
}

func TestImportIsCharged(t *testing.T) {
	s := startSchool(t, "", `transfers_per_user = "1MiB"`)
	const header = "Authorization"
	request, err := http.NewRequest(http.MethodPost, "http://"+s.HTTP+"/machines/new/import", strings.NewReader(strings.Repeat("x", 1<<20)))
	testenv.Must(t, err)
	request.Header.Set(header, "Bearer "+bossToken)
	response, err := http.DefaultClient.Do(request)
	testenv.Must(t, err)
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); !strings.Contains(string(body), "limits.transfers_per_user") {
		t.Errorf("got %s, %q", response.Status, body)
	}
}

func TestUnreadInputIsCharged(t *testing.T) {
	s := startSchool(t, "", `transfers_per_user = "3MiB"`)
	client := s.Login("rforth", s.ada)
	for range 2 { // neither channel starts anything that would read
		channel, requests, err := client.OpenChannel("session", nil)
		testenv.Must(t, err)
		go ssh.DiscardRequests(requests)
		_, _ = channel.Write(make([]byte, 2<<20)) // the second may be cut short
	}
	s.Log.Expect("limits.transfers_per_user")
	testdaemon.Eventually(t, "the memory is free", func() bool {
		client, err := s.Dial("rforth", s.ada)
		return err == nil && client.Run("", strings.Repeat("\n", 128<<10)).Status == 0
	})
}

func TestRefusalsDoNotFloodTheLog(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	requests := 0
	testdaemon.Eventually(t, "the log counts what it left out", func() bool {
		requests++
		d.Request("GET", "/machines", "Origin", "http://other.example")
		return strings.Contains(d.Log.String(), "omitted=")
	})
	if lines := strings.Count(d.Log.String(), "msg=refused"); lines >= requests {
		t.Errorf("%d requests gave %d lines", requests, lines)
	}
}
