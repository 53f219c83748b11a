package console_test

import (
	"encoding/csv"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/crypto/ssh"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// A course is a daemon with a teacher who is an admin of everything.
type course struct {
	*testdaemon.Daemon
	t       *testing.T
	toml    string
	key     ssh.Signer
	teacher *testdaemon.Client
}

func openCourse(t *testing.T, limits string) *course {
	key, line := testdaemon.NewKey(t)
	s := &course{t: t, key: key, toml: user("teacher", line, `{ "*" = "admin" }`) + "[machines.rforth]\n[limits]\n" + limits}
	s.Daemon = testdaemon.Start(t, s.toml)
	s.teacher = s.Login("ctl", key)
	return s
}

func (s *course) restart() {
	s.Stop()
	s.Daemon = s.Start()
	s.teacher = s.Login("ctl", s.key)
}

func (s *course) want(command, input string, status int, text string) string {
	s.t.Helper()
	r := s.teacher.Run(command, input)
	wantResult(s.t, r, status, text)
	return r.Out
}

// codes runs a command that prints links, and returns their codes by machine.
func (s *course) codes(command, roster string) map[string]string {
	s.t.Helper()
	rows, err := csv.NewReader(strings.NewReader(s.want(command, roster, 0, "name,machine,link"))).ReadAll()
	testenv.Must(s.t, err)
	codes := map[string]string{}
	for _, row := range rows[1:] {
		codes[row[1]] = codeOf(row[2])
	}
	return codes
}

func codeOf(link string) string { return strings.TrimSpace(link[strings.LastIndex(link, "/")+1:]) }

// steadyHost keeps a cookie's name when a restart changes the port.
const steadyHost = "localhost"

// join returns the cookie that a browser gets, or "".
func (s *course) join(code, cookie string) string {
	request, _ := http.NewRequest(http.MethodPost, "http://"+s.HTTP+"/join", strings.NewReader(code))
	request.Header.Set("Cookie", cookie)
	request.Host = steadyHost
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		s.t.Error(err)
		return ""
	}
	defer response.Body.Close()
	cookie, _, _ = strings.Cut(response.Header.Get("Set-Cookie"), ";")
	return cookie
}

func (s *course) wantSees(cookie, machine string, status int) {
	s.t.Helper()
	if response, _ := s.Request(http.MethodGet, "/machines/"+machine, "Cookie", cookie, "Host", steadyHost); response.StatusCode != status {
		s.t.Errorf("the browser gets %s for %s, want %d", response.Status, machine, status)
	}
}

func (s *course) enrol(code string) ssh.Signer {
	s.t.Helper()
	key, _ := testdaemon.NewKey(s.t)
	s.Login(code, key)
	return key
}

func (s *course) wantRefused(login string, keys ...ssh.Signer) {
	s.t.Helper()
	if _, err := s.Dial(login, keys...); err == nil {
		s.t.Errorf("the login %s got in", login)
	}
}

func TestLinkWorksOnce(t *testing.T) {
	s := openCourse(t, "")
	codes := s.codes("invite g --type rfo", "Ada\nBob\nCy")
	var joined atomic.Int64
	var racing sync.WaitGroup
	for range 8 {
		racing.Go(func() {
			if s.join(codes["g-ada"], "") != "" {
				joined.Add(1)
			}
		})
	}
	if racing.Wait(); joined.Load() != 1 {
		t.Errorf("one link let %d browsers in", joined.Load())
	}
	stranger, _ := testdaemon.NewKey(t)
	s.wantRefused(codes["g-ada"], stranger)

	// None of these uses Bob's link up.
	s.wantRefused(codes["g-bob"])
	s.wantRefused(codes["g-bob"], quitter{stranger})
	s.wantRefused(codes["g-bob"], s.key)
	bob := s.enrol(codes["g-bob"])
	wantResult(t, s.Login(codes["g-bob"], bob).Run(":Main #42 print halt", ""), 0, "42")

	late := s.codes("renew g-cy --expires 1ns", "")["g-cy"]
	for name, code := range map[string]string{"used": codes["g-bob"], "replaced": codes["g-cy"], "expired": late} {
		if s.join(code, "") != "" {
			t.Errorf("a link that is %s works", name)
		}
	}
	s.want("users g-cy", "", 0, "expired")
}

func TestSecretsAreStoredOnlyAsHashes(t *testing.T) {
	s := openCourse(t, "")
	codes := s.codes("invite g --type rfo", "Ada\nBob")
	cookie := s.join(codes["g-ada"], "")
	log := s.Log.String()
	s.restart()
	s.wantSees(cookie, "g-ada", http.StatusOK)
	s.wantSees(cookie, "g-bob", http.StatusNotFound)
	stored := testenv.Text(t, filepath.Join(s.State, "users.json"))
	for _, secret := range []string{codes["g-ada"], codes["g-bob"], cookie[strings.LastIndex(cookie, ".")+1:]} {
		if strings.Contains(stored+log, secret) {
			t.Errorf("%s is stored or logged", secret)
		}
	}
	s.Request(http.MethodDelete, "/session", "Cookie", cookie, "Host", steadyHost)
	s.restart()
	s.wantSees(cookie, "g-ada", http.StatusUnauthorized)
}

func TestInvitingAgainHarmsNobody(t *testing.T) {
	s := openCourse(t, "")
	s.want("send rforth", ": lesson 6 7 * . ;", 0, "sent")
	s.want("create g-dan rfo", "", 0, "")
	first := s.codes("invite g --template rforth", "Ada\nBob\nCy")
	ada := s.enrol(first["g-ada"])
	wantResult(t, s.Login("g-ada", ada).Run(": own 8 8 * . ;", ""), 0, "")
	s.want("revoke g-cy", "", 0, "revoked")

	second := s.codes("invite g", "name\nDan\nCy\nBOB\nAda")
	if len(second) != 4 || second["g-ada"]+second["g-cy"] != "" {
		t.Errorf("the second links are %v", second)
	}
	wantResult(t, s.Login("g-ada", ada).Run("own", ""), 0, "64")
	wantResult(t, s.Login("g-dan-2", s.enrol(second["g-dan-2"])).Run("lesson", ""), 0, "42")
	if s.join(first["g-bob"], "") == "" || s.join(second["g-bob"], "") != "" {
		t.Error("of two links for one person, not just the first that is used works")
	}
}

func TestTeachersSlipsAreExplained(t *testing.T) {
	s := openCourse(t, "")
	s.codes("invite g --type rfo", "name,email\nZoe Muller,z@x\nWei Li,w1@x\nWei Li,w2@x")
	s.want("invite g", "name,email\nZoë Müller,z@x", 0, "although there is a g-zoe-muller already; if they are the same, `delete g-zoe-muller-2`")
	s.want("collect g", "", 1, "for the whole group, write 'g-*'")
	s.want("renew Wei", "", 1, "did you mean g-wei-li or g-wei-li-2?")
	s.want("renew w2@x", "", 1, "did you mean g-wei-li-2?")
}

func TestFailedInvitationLeavesNothing(t *testing.T) {
	s := openCourse(t, "machines = 4")
	// Only making this machine shows that its name is not free.
	old := filepath.Join(s.State, "machines", "g-old")
	testenv.Must(t, os.Mkdir(old, 0o700))
	testenv.Must(t, os.WriteFile(filepath.Join(old, "rescued.txt"), nil, 0o600))
	for _, tt := range []struct{ command, roster, want string }{
		{"invite g", "Name,Email\nAda,a@x\n,b@x", "line 3"},
		{"invite g", "Ada\nBob\nCy\nDan", "limits.machines"},
		{"invite g", "Ada\nOld", "earlier machine g-old"},
		{"invite g --template lessen", "Ada", `no machine "lessen"`},
		{"invite g --type z81", "Ada", "z81"},
		{"invite g --expires soon", "Ada", "not a time"},
		{"invite g* ", "Ada", "not a valid name"},
	} {
		s.want(tt.command, tt.roster, 1, tt.want)
		if left := s.want("list", "", 0, "") + s.want("users", "", 0, ""); strings.Contains(left, "g-") {
			t.Fatalf("%q has left\n%s", tt.roster, left)
		}
	}
}

func TestRevokeRenewAndDelete(t *testing.T) {
	s := openCourse(t, "")
	codes := s.codes("invite g --type rforth", "Ada\nBob")
	key := s.enrol(codes["g-ada"])
	cookie := s.join(codeOf(s.Login("ctl", key).Run("link", "").Out), "")
	s.wantSees(cookie, "g-ada", http.StatusOK)
	line, _ := s.Login("g-ada", key).Attach()
	line.Type(": own 8 8 * . ; own\r")
	line.Expect("64")
	for _, command := range []string{"revoke g-ada", "renew g-ada", "revoke g-bob", "invite g", "delete g-ada", "snapshot g-ada a --keep"} {
		wantResult(t, s.Login("ctl", key).Run(command, "Eve"), 1, "permission denied")
	}

	s.want("revoke g-*", "", 1, "--force")
	s.want("revoke ada", "", 1, "did you mean g-ada?")
	s.want("revoke g-ada", "", 0, "revoked g-ada")
	line.Expect("your access was withdrawn")
	renewed := s.enrol(s.codes("renew g-ada", "")["g-ada"])
	s.wantRefused("g-ada", key)
	s.wantSees(cookie, "g-ada", http.StatusUnauthorized)
	wantResult(t, s.Login("g-ada", renewed).Run("own", ""), 0, "64")

	s.want("delete g-* --force", "", 0, "deleted g-ada, and its invited user")
	s.codes("invite g", "Ada")
	s.wantRefused("g-ada", renewed)
}

func TestOnePersonInTwoGroups(t *testing.T) {
	s := openCourse(t, "")
	g, h := s.codes("invite g --type rfo", "Ada\nBob\nCy"), s.codes("invite h --type rfo", "Ada\nBob")
	key := s.enrol(g["g-bob"])
	s.Login(h["h-bob"], key)
	if list := s.Login("ctl", key).Run("list", "").Out; strings.Count(list, "-bob") != 2 {
		t.Errorf("Bob's key sees %s", list)
	}
	cookie := s.join(h["h-ada"], s.join(g["g-ada"], ""))
	s.wantSees(cookie, "g-ada", http.StatusOK)
	s.wantSees(cookie, "h-ada", http.StatusOK)
	if s.join(g["g-cy"], cookie) != "" || s.join(g["g-cy"], "") == "" {
		t.Error("a link was used up in someone else's browser, unasked")
	}
}

func TestLinkedBrowserGoesWithItsKey(t *testing.T) {
	s := openCourse(t, "")
	code := codeOf(s.want("link", "", 0, "/#/join/"))
	stranger, line := testdaemon.NewKey(t)
	s.wantRefused(code, stranger)
	cookie := s.join(code, "")
	s.restart()
	s.wantSees(cookie, "rforth", http.StatusOK)
	for _, toml := range []string{user("teacher", line, `{ "*" = "admin" }`), s.toml} {
		testenv.Must(t, s.Reload(toml))
		s.wantSees(cookie, "rforth", http.StatusUnauthorized)
	}
}
