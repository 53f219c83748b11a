package ssh

import (
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	glider "github.com/gliderlabs/ssh"
	"golang.org/x/crypto/ssh"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
	"forthbay/console/internal/terminal"
	"forthbay/internal/panics"
	"forthbay/session"
)

// Exit statuses.
const (
	statusFailed    = 1
	statusNoMachine = 2
)

// answerTime is how long a client has to take a last message, or to confirm
// the end of its input.
const answerTime = 2 * time.Second

// A channel is one session of a connection.
type channel struct {
	ssh.Channel
	conn    *connection
	session *access.Session
	login   string // the name of a machine, or of the control commands

	terminal bool        // the client has asked for one
	entered  atomic.Bool // there is a machine to break
}

func (c *connection) serveChannel(_ *glider.Server, conn *ssh.ServerConn, offer ssh.NewChannel, connCtx glider.Context) {
	defer listen.Recover(c.gate.Log)
	caller, err := c.identify(conn)
	if err != nil {
		_ = offer.Reject(ssh.Prohibited, err.Error()) // a dead connection needs no answer
		return
	}
	// The connection's context lives on when one of its channels is closed.
	closed, markClosed := context.WithCancel(context.WithoutCancel(connCtx))
	defer markClosed()
	ctx, s, err := caller.Begin(closed)
	if err != nil {
		_ = offer.Reject(ssh.ResourceShortage, err.Error())
		return
	}
	defer s.End()
	raw, requests, err := offer.Accept()
	if err != nil {
		return
	}
	defer raw.Close()

	// conn.User is the name that logged in; the context has the first one tried.
	ch := &channel{Channel: raw, conn: c, session: s, login: conn.User()}
	started := make(chan func(context.Context) error, 1)
	go func() {
		defer markClosed()
		defer listen.Recover(c.gate.Log)
		ch.answer(requests, started)
	}()
	select {
	case job := <-started:
		ch.exit(c.work(ctx, job))
	case <-ctx.Done():
	}
}

// work runs a channel's job.
func (c *connection) work(ctx context.Context, job func(context.Context) error) error {
	c.jobs.Add(1)
	defer c.jobs.Add(-1)
	return panics.Catch(func() error { return job(ctx) })
}

// answer replies to the channel's requests until it is closed, and passes on
// the job that one of them starts. If it blocked, so would the connection.
func (ch *channel) answer(requests <-chan *ssh.Request, started chan<- func(context.Context) error) {
	var job func(context.Context) error
	for r := range requests {
		ok, starting := false, job == nil
		switch {
		case r.Type == "pty-req" && starting:
			ch.terminal, ok = true, true
		case r.Type == "break":
			ok = ch.entered.Load() && ch.session.Break() == nil
		case starting:
			job = ch.jobFor(r)
			ok = job != nil
		}
		_ = r.Reply(ok, nil) // a dead connection needs no answer
		if starting && job != nil {
			started <- job
		}
	}
}

// legacyCopy matches what `scp -O` runs on the far side.
var legacyCopy = regexp.MustCompile(`^scp( -[a-z]+)* -[a-z]*[tf]( |$)`)

// jobFor returns nil if the request starts nothing.
func (ch *channel) jobFor(r *ssh.Request) func(context.Context) error {
	var payload struct{ Text string }
	switch {
	case r.Type == "shell":
	case r.Type != "exec" && r.Type != "subsystem", ssh.Unmarshal(r.Payload, &payload) != nil:
		return nil
	case r.Type == "subsystem" && payload.Text == "sftp":
		return ch.serveFiles
	case r.Type == "subsystem":
		return nil
	case legacyCopy.MatchString(payload.Text):
		return func(context.Context) error {
			return errors.New("files are copied by SFTP only; use sftp, or scp without -O (with -s before OpenSSH 9)")
		}
	}
	switch {
	case ch.login == config.ControlName:
		return func(ctx context.Context) error { return ch.control(ctx, payload.Text) }
	case r.Type == "shell" && ch.terminal:
		return ch.attach
	}
	return func(ctx context.Context) error { return ch.pipe(ctx, payload.Text, r.Type == "exec") }
}

func (ch *channel) enter(need config.Role) (*session.Machine, error) {
	m, err := ch.session.Enter(ch.login, need)
	ch.entered.Store(err == nil)
	return m, err
}

// errExplained ends a session whose client has been told why.
var errExplained = errors.New("the session has ended")

func (ch *channel) attach(ctx context.Context) error {
	m, err := ch.enter(config.View)
	if err != nil {
		return err
	}
	t := &terminal.Terminal{Machine: m, Operator: ch.session, Line: ch.Channel}
	if err := t.Run(ctx); err == nil || errors.Is(err, terminal.ErrStuck) {
		return err
	}
	return errExplained
}

func (ch *channel) pipe(ctx context.Context, line string, oneLine bool) error {
	m, err := ch.enter(config.Use)
	if err != nil {
		return err
	}
	var in io.Reader = wholeInput{ch.Channel}
	if oneLine {
		in = strings.NewReader(strings.TrimSuffix(line, "\n") + string(rune(m.Enter())))
	}
	return m.Pipe(ctx, ch.session.Client(), in, ch.Channel)
}

// exit tells the client how its session went.
func (ch *channel) exit(err error) {
	if err != nil {
		told := make(chan struct{})
		defer close(told)
		go ch.conn.dropUnless(told, "the client does not read: "+err.Error())
	}
	status, message := uint32(statusFailed), ""
	switch {
	case err == nil:
		status = 0
	case errors.Is(err, session.ErrReported), errors.Is(err, errExplained), errors.Is(err, context.Canceled):
	case errors.Is(err, access.ErrNoMachine) && ch.login != config.ControlName:
		status, message = statusNoMachine, "forthbay: "+err.Error()+". "+ch.session.Directory()
	default:
		message = "forthbay: " + err.Error() + "\n"
	}
	// A dead connection needs neither.
	_, _ = io.WriteString(ch.text(ch.Stderr()), message)
	_, _ = ch.SendRequest("exit-status", false, ssh.Marshal(struct{ Status uint32 }{status}))
}

// text returns a writer for the host's own lines, which a raw terminal needs
// to have ended with CR LF.
func (ch *channel) text(w io.Writer) io.Writer {
	if ch.terminal {
		return crlfWriter{w}
	}
	return w
}

type crlfWriter struct{ io.Writer }

func (w crlfWriter) Write(p []byte) (int, error) {
	if _, err := w.Writer.Write(bytes.ReplaceAll(p, []byte("\n"), []byte("\r\n"))); err != nil {
		return 0, err
	}
	return len(p), nil
}

// wholeInput tells the end of a client's input from the loss of the client,
// which a channel reports alike. Half a file must not run as if it were whole.
type wholeInput struct{ channel ssh.Channel }

func (in wholeInput) Read(p []byte) (int, error) {
	n, err := in.channel.Read(p)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	answered := make(chan error, 1)
	go func() {
		_, err := in.channel.SendRequest(keepaliveRequest, true, nil)
		answered <- err
	}()
	select {
	case err := <-answered:
		if err != nil {
			return n, io.ErrUnexpectedEOF
		}
	case <-time.After(answerTime): // still there, but not one to answer
	}
	return n, io.EOF
}
