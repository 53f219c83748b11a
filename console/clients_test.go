package console_test

import (
	"io"
	"net"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"

	forthbayssh "forthbay/console/ssh"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestOtherProtocolsTypeNothing(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	const (
		body   = "\r\n\r\nrforth\n: PLANTED 1 ;\n"
		byName = "\r\n\r\n\xff\xfb\x27\xff\xfa\x27\x00\x00USER\x01rforth\xff\xf0\n: PLANTED 1 ;\n"
	)
	for _, request := range []string{
		"POST / HTTP/1.1\r\nHost: localhost" + body,
		"POST / HTTP/1.1\r\nHost: localhost" + byName,
		"POST /" + strings.Repeat("a", 8<<10) + " HTTP/1.1" + byName,
		"PROPFIND / HTTP/1.1" + byName,
		"\x16\x03\x01\x02\x00" + byName,
		"\x00\x03\x00\x08\x21\x12\xa4\x42" + byName,
		"EHLO example" + body,
	} {
		for _, address := range []string{d.Telnet, d.SSH} {
			conn := d.Connect(address)
			_, err := io.WriteString(conn, request)
			testenv.Must(t, err)
			if answer := testdaemon.Record(t, conn).Rest(); strings.Contains(answer, "PLANTED") {
				t.Errorf("%.30q was answered with %q", request, answer)
			}
		}
	}
	if log := d.Ctl("log rforth"); strings.Contains(log, "PLANTED") {
		t.Errorf("the machine was typed at: %q", log)
	}
}

func TestKeyThatForbidsATerminalGetsNone(t *testing.T) {
	for options, want := range map[string]bool{"no-pty": false, "restrict": false, "restrict,pty": true} {
		key, line := testdaemon.NewKey(t)
		d := testdaemon.Start(t, user("a", options+" "+line, `{ rforth = "use" }`)+oneForth)
		session, err := d.Login("rforth", key).NewSession()
		testenv.Must(t, err)
		if err := session.RequestPty("xterm", 24, 80, nil); (err == nil) != want {
			t.Errorf("%s: the request for a terminal gave %v", options, err)
		}
	}
}

func TestEachClientGetsAHostKeyThatSuitsIt(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	keys, err := forthbayssh.HostKeys(d.State)
	testenv.Must(t, err)
	for want, algorithms := range [][]string{{ssh.KeyAlgoECDSA256, ssh.KeyAlgoED25519}, {ssh.KeyAlgoECDSA256, ssh.KeyAlgoRSASHA256}} {
		conn, err := ssh.Dial("tcp", d.SSH, &ssh.ClientConfig{
			User: "rforth", HostKeyAlgorithms: algorithms, HostKeyCallback: ssh.FixedHostKey(keys[want].PublicKey()),
		})
		if err != nil {
			t.Fatalf("a client with %v: %v", algorithms, err)
		}
		conn.Close()
	}
}

const paramikoScript = `
import paramiko, sys
for login in {"password": "any"}, {"pkey": paramiko.ECDSAKey.generate()}:
    client = paramiko.SSHClient()
    client.set_missing_host_key_policy(paramiko.AutoAddPolicy())
    client.connect(sys.argv[1], int(sys.argv[2]), "rforth", allow_agent=False, look_for_keys=False, **login)
    print(client.exec_command("6 7 * .")[1].read().decode())
    client.close()
`

func TestOtherSSHClients(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	host, port, _ := net.SplitHostPort(d.SSH)
	key, err := forthbayssh.HostKey(d.State)
	testenv.Must(t, err)
	for name, arguments := range map[string][]string{
		"paramiko": {"/usr/bin/python3", "-c", paramikoScript, host, port},
		"plink":    {"plink", "-batch", "-noagent", "-hostkey", ssh.FingerprintSHA256(key.PublicKey()), "-P", port, "rforth@" + host, "6 7 * ."},
		"dbclient": {"dbclient", "-y", "-y", "-p", port, "rforth@" + host, "6 7 * ."},
	} {
		t.Run(name, func(t *testing.T) {
			command := exec.Command(testenv.Program(t, arguments[0]), arguments[1:]...)
			command.Env = []string{"HOME=" + t.TempDir()}
			output, err := command.CombinedOutput()
			if strings.Contains(string(output), "No module named") {
				testenv.Missing(t, "Python's "+name)
			}
			if err != nil || !strings.Contains(string(output), "42  ok") {
				t.Errorf("%v: %s", err, output)
			}
		})
	}
}

func TestToolsCommandsAreNotTyped(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	client := d.Login("rforth")
	for _, command := range []string{
		"rsync --server -vlogDtpre.iLsfxCIvu . .", "/usr/bin/scp -r -t -- .", "git-upload-pack 'repo'", "md5sum /A.TXT",
		"unison -server __new-rpc-mode", "echo FISH:;/bin/bash", "mosh-server new -c 256", "exec sh -c 'cd; umask 077'",
		"/usr/lib/openssh/sftp-server", "LC_ALL=C tar xf -",
	} {
		before := d.Ctl("log rforth")
		if r := client.Run(command, ""); r.Status != 1 || r.Err == "" || d.Ctl("log rforth") != before {
			t.Errorf("%s: %+v", command, r)
		}
	}
	wantResult(t, client.Run(": df 1 ; df 2 + .", ""), 0, "3  ok")
}

func TestSSHAsksForAName(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	line := attachSSH(t, d, "nope")
	line.Expect("there is no machine \"nope\". Machines:\r\n  rforth  (rforth)\r\nWhich machine? ")
	line.Type("rforth\r6 7 * .\r")
	line.Expect("42  ok")

	line, session := d.Login("nope").Attach()
	line.Type("\x03")
	if status := testdaemon.Status(session.Wait()); status != 2 {
		t.Errorf("leaving the question gave status %d", status)
	}
}
