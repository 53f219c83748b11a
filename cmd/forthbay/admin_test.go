package main

import (
	"encoding/json"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/crypto/ssh"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestAdminFlag(t *testing.T) {
	var keys [3]ssh.Signer
	var lines [3]string
	for i := range keys {
		keys[i], lines[i] = testdaemon.NewKey(t)
	}
	// A configured user who is only called admin must not become one.
	site := testdaemon.NewSite(t, "[machines.rfo]\n[users.admin]\nkeys = [\""+lines[0]+"\"]\n[users.ada]\nkeys = [\""+lines[1]+"\"]")
	daemon := site.Spawn("--admin", site.WriteFile("admin.pub", lines[1]+"\r\n"+lines[2]))
	for i, isAdmin := range []bool{false, true, true} {
		if r := site.Login("ctl", keys[i]).Run("reload", ""); (r.Status == 0) != isAdmin {
			t.Errorf("key %d: %+v", i, r)
		}
	}
	site.WriteFile("admin.pub", lines[1])
	testenv.Must(t, daemon.Signal(syscall.SIGHUP))
	testdaemon.Eventually(t, "the removed key is out", func() bool {
		_, err := site.Dial("ctl", keys[2])
		return err != nil
	})

	for content, want := range map[string]string{
		"": "holds no public key", "-----BEGIN OPENSSH PRIVATE KEY-----\nsecret": "line 1: this is a private key; give the .pub file",
	} {
		wantRun(t, command(t, site, "check", "--admin", site.WriteFile("bad.pub", content)), 1, want)
	}
	check := command(t, site, "check", "--ssh", ":2222", "--http", ":2280")
	check.Env = append(check.Env, "FORTHBAY_ADMIN=admin.pub")
	wantRun(t, check, 0, "users: 1")
}

func TestJSONLogStartsWithTheHostKeys(t *testing.T) {
	site := testdaemon.NewSite(t, "")
	serve := command(t, site, "serve", "--state", site.State, "--ssh", "127.0.0.1:0", "--telnet", "off", "--http", "off", "--log-format", "json")
	log := testdaemon.NewTranscript(t)
	serve.Stderr = log
	testenv.Must(t, serve.Start())
	log.Expect("listening")
	testenv.Must(t, serve.Process.Signal(syscall.SIGTERM))
	testenv.Must(t, serve.Wait())

	key, err := ssh.ParsePrivateKey([]byte(testenv.Text(t, site.State+"/ssh_host_ed25519_key")))
	testenv.Must(t, err)
	found := false
	for line := range strings.Lines(log.String()) {
		var entry struct{ Fingerprint string }
		testenv.Must(t, json.Unmarshal([]byte(line), &entry))
		found = found || entry.Fingerprint == ssh.FingerprintSHA256(key.PublicKey())
	}
	if !found {
		t.Errorf("the log lacks the host key:\n%s", log)
	}
}
