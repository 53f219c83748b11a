package testdaemon

import (
	"crypto/ed25519"
	"errors"
	"io"
	"net"
	"net/http"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"

	"forthbay/internal/testenv"
)

// NewKey returns a new SSH key, and its line for a configuration.
func NewKey(t testing.TB) (ssh.Signer, string) {
	t.Helper()
	_, private, _ := ed25519.GenerateKey(nil)
	signer, err := ssh.NewSignerFromKey(private)
	if err != nil {
		t.Fatal(err)
	}
	return signer, strings.TrimSpace(string(ssh.MarshalAuthorizedKey(signer.PublicKey())))
}

// Dial logs in over SSH as OpenSSH does: with no proof, then with the keys, then
// by keyboard.
func (s *Site) Dial(login string, keys ...ssh.Signer) (*Client, error) {
	silent := func(_, _ string, _ []string, _ []bool) ([]string, error) { return nil, nil }
	conn, err := ssh.Dial("tcp", s.SSH, &ssh.ClientConfig{
		User: login, Auth: []ssh.AuthMethod{ssh.PublicKeys(keys...), ssh.KeyboardInteractive(silent)},
		HostKeyCallback: ssh.InsecureIgnoreHostKey(), Timeout: Patience,
	})
	if err != nil {
		return nil, err
	}
	return s.Wrap(conn), nil
}

// Wrap takes over a connection that a test has made in its own way.
func (s *Site) Wrap(conn *ssh.Client) *Client {
	s.t.Cleanup(func() { conn.Close() })
	return &Client{conn, s}
}

// Login is Dial that must succeed.
func (s *Site) Login(login string, keys ...ssh.Signer) *Client {
	s.t.Helper()
	client, err := s.Dial(login, keys...)
	s.must(err)
	return client
}

// A Client is an SSH connection.
type Client struct {
	*ssh.Client
	site *Site
}

// A Result is how a session without a terminal went.
type Result struct {
	Out, Err string
	Status   int // -1 if the session ended without one
}

// Status returns the exit status in what an SSH session's Wait has returned.
func Status(err error) int {
	if exit, ok := errors.AsType[*ssh.ExitError](err); ok {
		return exit.ExitStatus()
	} else if err != nil {
		return -1
	}
	return 0
}

// Run is `ssh -T LOGIN@host COMMAND < input`. The command may be empty. Any
// goroutine may call it.
func (c *Client) Run(command, input string) Result {
	session, err := c.NewSession()
	if err != nil {
		return Result{Err: err.Error(), Status: -1}
	}
	defer session.Close()
	var out, errs strings.Builder
	session.Stdout, session.Stderr = &out, &errs
	keys, err := session.StdinPipe()
	if err == nil && command != "" {
		err = session.Start(command)
	} else if err == nil {
		err = session.Shell()
	}
	if err == nil {
		go func() {
			_, _ = io.WriteString(keys, input) // the daemon need not read it all
			keys.Close()
		}()
		err = session.Wait()
	}
	return Result{out.String(), errs.String(), Status(err)}
}

// Run is [Client.Run] on an anonymous connection of its own.
func (s *Site) Run(login, command, input string) Result {
	s.t.Helper()
	client := s.Login(login)
	defer client.Close()
	return client.Run(command, input)
}

// Pipe types input at a machine, which must report no error, and returns the output.
func (s *Site) Pipe(machine, input string) string {
	s.t.Helper()
	return s.succeeded(s.Run(machine, "", input))
}

// Ctl runs a control command that must succeed, and returns its output.
func (s *Site) Ctl(command string) string {
	s.t.Helper()
	return s.succeeded(s.Run("ctl", command, ""))
}

func (s *Site) succeeded(r Result) string {
	s.t.Helper()
	if r.Status != 0 {
		s.t.Fatalf("status %d: %s%q", r.Status, r.Err, r.Out[max(0, len(r.Out)-300):])
	}
	return r.Out
}

// A Line is a client's end of an attached session.
type Line struct {
	*Transcript
	Keys io.Writer
}

// NewLine starts to record what a connection gives.
func NewLine(t testing.TB, conn io.ReadWriter) *Line { return &Line{Record(t, conn), conn} }

// Type sends keys.
func (l *Line) Type(keys string) {
	l.t.Helper()
	if _, err := io.WriteString(l.Keys, keys); err != nil {
		l.t.Fatal(err)
	}
}

// Shell opens a session, with a terminal or without, that nobody reads yet.
func (c *Client) Shell(terminal bool) (*ssh.Session, io.Reader, io.WriteCloser) {
	c.site.t.Helper()
	session, err := c.NewSession()
	c.site.must(err)
	out, outErr := session.StdoutPipe()
	keys, keysErr := session.StdinPipe()
	c.site.must(errors.Join(outErr, keysErr))
	if terminal {
		c.site.must(session.RequestPty("xterm", 40, 80, nil))
	}
	c.site.must(session.Shell())
	return session, out, keys
}

// Attach is `ssh -tt`.
func (c *Client) Attach() (*Line, *ssh.Session) {
	c.site.t.Helper()
	session, out, keys := c.Shell(true)
	return &Line{Record(c.site.t, out), keys}, session
}

// Connect opens a plain connection to one of the site's addresses.
func (s *Site) Connect(address string) *net.TCPConn {
	s.t.Helper()
	conn, err := net.Dial("tcp", address)
	s.must(err)
	s.t.Cleanup(func() { conn.Close() })
	return conn.(*net.TCPConn)
}

// OpenSSH returns a command for ssh, scp or sftp that reaches the site and
// reads no file of the user's.
func (s *Site) OpenSSH(program string, arguments ...string) *exec.Cmd {
	s.t.Helper()
	_, port, _ := net.SplitHostPort(s.SSH)
	return exec.Command(testenv.Program(s.t, program), append([]string{
		"-F", "none", "-o", "Port=" + port, "-o", "BatchMode=yes", "-o", "LogLevel=ERROR", "-o", "IdentityAgent=none",
		"-o", "IdentitiesOnly=yes", "-o", "IdentityFile=" + filepath.Join(s.Dir, "id"), "-o", "HostKeyAlias=forthbay",
		"-o", "StrictHostKeyChecking=accept-new", "-o", "UserKnownHostsFile=" + filepath.Join(s.Dir, "known_hosts"),
	}, arguments...)...)
}

// Request makes an HTTP request. headers are names and values in turn.
func (s *Site) Request(method, path string, headers ...string) (*http.Response, string) {
	s.t.Helper()
	request, err := http.NewRequest(method, "http://"+s.HTTP+path, nil)
	s.must(err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	s.must(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	s.must(err)
	return response, string(body)
}

// Metric returns the value of a series, written as /metrics has it.
func (s *Site) Metric(series string, headers ...string) float64 {
	s.t.Helper()
	_, page := s.Request(http.MethodGet, "/metrics", headers...)
	_, rest, found := strings.Cut(page, "\n"+series+" ")
	if !found {
		s.t.Fatalf("there is no series %s", series)
	}
	text, _, _ := strings.Cut(rest, "\n")
	value, err := strconv.ParseFloat(text, 64)
	s.must(err)
	return value
}
