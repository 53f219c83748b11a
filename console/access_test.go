package console_test

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	"forthbay/config"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const classMachines = "[machines.cpm]\n[machines.salad]\n[machines.rforth]\n[machines.secret]\ntype = \"rfo\"\n"

// rolesFor gives a role on all of classMachines but the secret one, and on new ones.
func rolesFor(role config.Role) string {
	if role == config.NoRole {
		return "{}"
	}
	return fmt.Sprintf(`{ cpm = "%v", salad = "%[1]v", rforth = "%[1]v", "new*" = "%[1]v" }`, role)
}

func user(name, key, roles string) string {
	return fmt.Sprintf("[users.%s]\nkeys = [%q]\nroles = %s\n", name, key, roles)
}

// forEachRole gives a test each role, as a user's and as that of anonymous clients.
func forEachRole(t *testing.T, test func(t *testing.T, d *testdaemon.Daemon, role config.Role, keys []ssh.Signer, root *testdaemon.Client)) {
	rootKey, rootLine := testdaemon.NewKey(t)
	key, line := testdaemon.NewKey(t)
	for role := config.NoRole; role <= config.Admin; role++ {
		for who, tt := range map[string]struct {
			toml string
			keys []ssh.Signer
		}{
			"user":      {user("pupil", line, rolesFor(role)), []ssh.Signer{key}},
			"anonymous": {"allow_anonymous = true\nanonymous_roles = " + rolesFor(role) + "\n", nil},
		} {
			t.Run(fmt.Sprint(who, " with ", role), func(t *testing.T) {
				d := testdaemon.Start(t, tt.toml+user("root", rootLine, `{ "*" = "admin" }`)+classMachines)
				test(t, d, role, tt.keys, d.Login("ctl", rootKey))
			})
		}
	}
}

func TestRolesOnCommands(t *testing.T) {
	// In this order each one works for an admin.
	commands := []struct {
		line string
		need config.Role
	}{
		{"help", config.NoRole}, {"list", config.NoRole}, {"who", config.NoRole}, {"types", config.NoRole},
		{"log rforth", config.View}, {"screen salad", config.View}, {"snapshots rforth", config.View},
		{"break rforth", config.Use}, {"reset rforth", config.Use}, {"undo rforth", config.Use},
		{"redo rforth", config.Use}, {"rewind rforth 1", config.Use}, {"history rforth", config.View}, {"cast rforth", config.View},
		{"rescued rforth", config.Use}, {"debug rforth", config.Use}, {"dap rforth", config.Use},
		{"snapshot rforth a", config.Use}, {"restore rforth a", config.Use}, {"forget rforth a", config.Use},
		{"export rforth", config.Use}, {"import rforth", config.Admin}, {"import new1", config.Admin},
		{"create new2 rfo", config.Admin}, {"fork rforth new3", config.Admin}, {"delete new0", config.Admin},
		{"examples", config.NoRole}, {"example rforth primes", config.Use},
		{"send rforth", config.Use}, {"say rforth hello", config.Use}, {"collect rforth", config.Use},
		{"send r*", config.Use}, {"say r* hello", config.Use}, {"collect r*", config.Use}, {"snapshots r*", config.View},
		{"snapshot rforth kept --keep", config.Admin}, {"create new4 --template rforth", config.Admin},
		{"reset rforth --template rforth", config.Admin}, {"delete new[0-9] --force", config.Admin},
		{"users", config.NoRole}, {"invite new", config.Admin}, {"revoke new-bob", config.Admin}, {"renew new-bob", config.Admin},
		{"pause rforth", config.Admin}, {"resume rforth", config.Admin},
	}
	forEachRole(t, func(t *testing.T, d *testdaemon.Daemon, role config.Role, keys []ssh.Signer, root *testdaemon.Client) {
		wantResult(t, root.Run("create new0 rfo", ""), 0, "")
		wantResult(t, root.Run("invite new --type rfo", "Bob"), 0, "")
		wantResult(t, root.Run("invite secret --type rfo", "Eve"), 0, "")
		files := map[string]string{"import": root.Run("export rforth", "").Out, "send": "1 .", "invite": "Ada"}
		client := d.Login("ctl", keys...)
		// No role on some machines is enough to reload, and none is needed for a link.
		wantResult(t, client.Run("reload", ""), 1, "permission denied")
		wantResult(t, root.Run("reload", ""), 0, "reloaded")
		if r := client.Run("link", ""); (r.Status == 0) != (keys != nil) {
			t.Errorf("link: %+v", r)
		}
		covered := map[string]bool{"COMMAND": true, "reload": true, "link": true}
		for _, c := range commands {
			covered[strings.Fields(c.line)[0]] = true
			file := files[strings.Fields(c.line)[0]]
			r := client.Run(c.line, file)
			refused := strings.Contains(r.Err, "permission denied") || strings.Contains(r.Err, "there is no machine")
			if refused != (role < c.need) || (r.Status == 0) == refused || strings.Contains(r.Out+r.Err, "secret") {
				t.Errorf("%s: status %d, %.80q, %q", c.line, r.Status, r.Out, r.Err)
			}
			// A hidden machine looks exactly like one that does not exist.
			if fields := strings.Fields(c.line); len(fields) > 1 {
				hidden := client.Run(strings.Replace(c.line, fields[1], "secret", 1), file)
				missing := client.Run(strings.Replace(c.line, fields[1], "absent", 1), file)
				if hidden.Status != 1 || strings.ReplaceAll(hidden.Err, "secret", "absent") != missing.Err {
					t.Errorf("%s: %q for a hidden machine, %q for none", c.line, hidden.Err, missing.Err)
				}
			}
		}
		for line := range strings.Lines(root.Run("help", "").Out) {
			if name := strings.Fields(line)[0]; !covered[name] {
				t.Errorf("this test does not try %s", name)
			}
		}
	})
}

// The browser's roles are tested beside its code.
func TestRolesOnTransports(t *testing.T) {
	forEachRole(t, func(t *testing.T, d *testdaemon.Daemon, role config.Role, keys []ssh.Signer, root *testdaemon.Client) {
		client := d.Login("rforth", keys...)
		if r := client.Run("6 7 * .", ""); (r.Status == 0) != (role >= config.Use) || (r.Status == 2) != (role == config.NoRole) {
			t.Errorf("a pipe: %+v", r)
		}
		if r := d.Login("secret", keys...).Run("", ""); r.Status != 2 || strings.Count(r.Err, "secret") != 1 {
			t.Errorf("a hidden machine: %+v", r)
		}
		files, err := sftp.NewClient(d.Login("cpm", keys...).Client)
		if err == nil {
			err = upload(files, "a.txt", "text")
		}
		if (err == nil) != (role >= config.Use) {
			t.Errorf("an upload: %v", err)
		}

		line, session := client.Attach()
		if role == config.NoRole {
			if status := testdaemon.Status(session.Wait()); status != 2 || line.Rest() != "" {
				t.Errorf("a terminal: status %d", status)
			}
		} else {
			tryTerminal(t, line, role, root, func() {
				_, err := session.SendRequest("break", true, make([]byte, 4))
				testenv.Must(t, err)
			})
		}

		line = attachTelnet(t, d, "rforth")
		switch {
		case keys != nil:
			line.Expect("use SSH")
		case role == config.NoRole:
			line.Expect("No machine is open to you")
		default:
			tryTerminal(t, line, role, root, func() {
				_, err := io.WriteString(line.Keys.(telnetData).wire, "\xff\xf3")
				testenv.Must(t, err)
			})
		}
	})
}

// tryTerminal tries each way to change a machine from an attached session.
func tryTerminal(t *testing.T, line *testdaemon.Line, role config.Role, root *testdaemon.Client, sendBreak func()) {
	line.Expect(" ok")
	for name, action := range map[string]func(){
		"typing":       func() { line.Type("1 .\r") },
		"Ctrl-C":       func() { line.Type("\x03") },
		"menu break":   func() { line.Type(menu + "b") },
		"menu undo":    func() { line.Type(menu + "u") },
		"menu reset":   func() { line.Type(menu + "ry") },
		"line's break": sendBreak,
	} {
		wantResult(t, root.Run("reset rforth", ""), 0, "")
		line.Expect("reset by root")
		line.Expect(" ok\r\n")
		before := root.Run("list --json", "").Out
		action()
		if role >= config.Use {
			line.Match(regexp.MustCompile(` ok|undo by`))
			continue
		}
		// The menu answers in order, so by then the action has had its effect.
		line.Type(menu + "w")
		if seen := line.Expect("here are"); regexp.MustCompile(` ok| by `).MatchString(seen) || root.Run("list --json", "").Out != before {
			t.Errorf("%s had an effect: %q", name, seen)
		}
	}
}

// A pretender offers someone else's public key, which it cannot sign for.
type pretender struct {
	ssh.Signer
	claimed ssh.PublicKey
}

func (p pretender) PublicKey() ssh.PublicKey { return p.claimed }

// A quitter offers a key, and moves on to the next method without signing.
type quitter struct{ ssh.Signer }

func (quitter) Sign(io.Reader, []byte) (*ssh.Signature, error) {
	return nil, errors.New("no private key")
}

func TestOnlyAProvenKeyCounts(t *testing.T) {
	key, line := testdaemon.NewKey(t)
	other, _ := testdaemon.NewKey(t)
	toml := user("alice", line, `{ rforth = "use" }`) + oneForth
	d := testdaemon.Start(t, toml)
	for name, signers := range map[string][]ssh.Signer{
		"no key": nil, "an unknown key": {other}, "a false signature": {pretender{other, key.PublicKey()}}, "no signature": {quitter{key}},
	} {
		if _, err := d.Dial("rforth", signers...); err == nil {
			t.Errorf("%s got in", name)
		}
		d.Log.Expect(`msg="login refused" transport=ssh`)
	}
	wantResult(t, d.Login("rforth", other, key).Run("1 .", ""), 0, "ok")
	d.Log.Expect("msg=login user=alice")

	testenv.Must(t, d.Reload("allow_anonymous = true\n"+toml))
	wantResult(t, d.Login("rforth", quitter{key}).Run("1 .", ""), 1, "permission denied")
	wantResult(t, d.Login("rforth", other, key).Run("1 .", ""), 0, "ok")
	if got := d.Metric(`forthbay_auth_failures_total{transport="ssh"}`); got != 4 {
		t.Errorf("%v failures were counted", got)
	}
}

func TestReloadEndsOnlySessionsThatLostAccess(t *testing.T) {
	var signers [4]ssh.Signer
	var lines [4]string
	before, use := "", `{ rforth = "use" }`
	for i := range signers {
		signers[i], lines[i] = testdaemon.NewKey(t)
		before += user(fmt.Sprint("u", i), lines[i], use)
	}
	d := testdaemon.Start(t, before+oneForth)
	var sessions [4]*testdaemon.Line
	for i := range sessions {
		sessions[i], _ = d.Login("rforth", signers[i]).Attach()
		sessions[i].Expect(" ok")
	}
	removed := d.Login("rforth", signers[3])

	for want, bad := range map[string]string{"no such setting": "nonsense = 1", "cannot become": "[machines.rforth]\ntype = \"rfo\""} {
		if err := d.Reload(bad); err == nil || !strings.Contains(err.Error(), want) {
			t.Fatalf("reloading %q: %v", bad, err)
		}
	}
	wantResult(t, removed.Run("1 .", ""), 0, "ok")

	testenv.Must(t, d.Reload(user("u0", lines[0], use)+user("u1", lines[1], `{ rforth = "view" }`)+user("u2", lines[2], "{}")+oneForth))
	for _, line := range sessions[2:] {
		line.Expect("your access was withdrawn")
		line.Rest()
	}
	wantResult(t, removed.Run("1 .", ""), -1, "your access was withdrawn")
	sessions[1].Type("x")
	sessions[1].Expect("you may only watch")
	sessions[0].Type("6 7 * .\r")
	sessions[1].Expect("42  ok")
}
