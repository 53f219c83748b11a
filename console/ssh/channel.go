package ssh

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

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

	terminal *terminal.Terminal // nil unless the client has asked for one
	menuKey  *config.Key        // nil unless the client has chosen one
	mistake  error              // in a variable that the client has set
	entered  atomic.Bool        // there is a machine to break
}

// openChannel refuses a channel at once, so that a client that floods waits for
// its answers.
func (c *connection) openChannel(offer ssh.NewChannel) {
	if offer.ChannelType() != "session" {
		_ = offer.Reject(ssh.UnknownChannelType, "unsupported channel type") // a dead connection needs no answer
		return
	}
	closed, markClosed := context.WithCancel(context.Background())
	ctx, s, err := c.caller.Begin(closed)
	if err != nil {
		markClosed()
		_ = offer.Reject(ssh.ResourceShortage, err.Error())
		return
	}
	ch := &channel{conn: c, session: s, login: c.login}
	go func() {
		defer listen.Recover(c.gate.Log)
		defer markClosed()
		defer s.End()
		ch.serve(ctx, offer, markClosed)
	}()
}

func (ch *channel) serve(ctx context.Context, offer ssh.NewChannel, markClosed func()) {
	followed, requests, err := ch.conn.backlog.accept(offer)
	if err != nil {
		return
	}
	ch.Channel = followed
	started := make(chan func(context.Context) error, 1)
	go func() {
		defer followed.end() // the library holds the input until the client has closed too
		defer markClosed()
		defer listen.Recover(ch.conn.gate.Log)
		ch.answer(requests, started)
	}()
	defer followed.Close()
	select {
	case job := <-started:
		ch.exit(ch.conn.work(ctx, job))
	case <-ctx.Done():
	}
}

// work runs a channel's job.
func (c *connection) work(ctx context.Context, job func(context.Context) error) error {
	c.jobs.Add(1)
	defer c.jobs.Add(-1)
	return panics.Catch(func() error { return job(ctx) })
}

func (ch *channel) enter(name string, need config.Role) (*session.Machine, error) {
	m, err := ch.session.Enter(name, need)
	ch.entered.Store(err == nil)
	return m, err
}

// errExplained ends a session whose client has been told why.
var errExplained = errors.New("the session has ended")

// choose offers the list of machines to someone whose login names none.
func (ch *channel) choose(ctx context.Context) (*session.Machine, error) {
	if ch.session.Sees(ch.login) || len(ch.session.Machines()) == 0 {
		return ch.enter(ch.login, config.View)
	}
	defer context.AfterFunc(ctx, func() { ch.Close() })() // nothing else ends a Read
	return terminal.Chooser{
		Line: ch.Channel, Directory: ch.session.Directory,
		Enter: func(name string) (*session.Machine, error) { return ch.enter(name, config.View) },
	}.Choose(ch.login)
}

func (ch *channel) attach(ctx context.Context) (err error) {
	t := ch.terminal
	if t.Machine, err = ch.choose(ctx); err != nil {
		return err
	}
	return ch.runTerminal(ctx)
}

// command is `ssh -t NAME@host LINE`.
func (ch *channel) command(ctx context.Context, line string) (err error) {
	t := ch.terminal
	if t.Machine, err = ch.enter(ch.login, config.Use); err != nil {
		return err
	}
	t.Command = strings.TrimSuffix(line, "\n")
	return ch.runTerminal(ctx)
}

func (ch *channel) runTerminal(ctx context.Context) error {
	t := ch.terminal
	t.MenuKey = ch.menuKey
	if err := t.Run(ctx); err == nil || errors.Is(err, terminal.ErrStuck) {
		return err
	}
	return errExplained
}

func (ch *channel) pipe(ctx context.Context, line string, oneLine bool) error {
	m, err := ch.enter(ch.login, config.Use)
	if err != nil {
		return err
	}
	var in io.Reader = wholeInput{ch.Channel}
	if oneLine {
		in = strings.NewReader(strings.TrimSuffix(line, "\n") + string(rune(m.Enter())))
	}
	return m.Script(ctx, ch.session.Client(), session.Script{In: in, Out: ch.Channel, Remark: func(r session.Remark) {
		fmt.Fprintln(ch.messages(), r)
	}})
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
	case errors.Is(err, terminal.ErrNoChoice):
		status = statusNoMachine
	case errors.Is(err, access.ErrNoMachine) && ch.login != config.ControlName:
		status, message = statusNoMachine, "forthbay: "+err.Error()+". "+ch.session.Directory()
	default:
		message = "forthbay: " + err.Error() + "\n"
	}
	// A dead connection needs neither.
	_, _ = io.WriteString(ch.messages(), message)
	_, _ = ch.SendRequest("exit-status", false, ssh.Marshal(struct{ Status uint32 }{status}))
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
