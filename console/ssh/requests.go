package ssh

import (
	"context"
	"fmt"
	"strings"

	"golang.org/x/crypto/ssh"

	"forthbay/config"
	"forthbay/console/internal/terminal"
)

// answer replies to the channel's requests until it is closed, and passes on
// the job that one of them starts. If it blocked, so would the connection.
func (ch *channel) answer(requests <-chan *ssh.Request, started chan<- func(context.Context) error) {
	var job func(context.Context) error
	for r := range requests {
		ok, starting := false, job == nil
		switch {
		case r.Type == "window-change":
			ok = ch.resize(r.Payload)
		case r.Type == "break":
			ok = ch.entered.Load() && ch.session.Break() == nil
		case !starting:
		case r.Type == "pty-req":
			ok = ch.openTerminal(r.Payload)
		case r.Type == "env":
			ok = ch.setVariable(r.Payload)
		default:
			job = ch.jobFor(r)
			ok = job != nil
		}
		_ = r.Reply(ok, nil) // a dead connection needs no answer
		if starting && job != nil {
			started <- job
		}
	}
}

func (ch *channel) openTerminal(payload []byte) bool {
	if !ch.session.MayHaveTerminal() {
		return false
	}
	ch.terminal = &terminal.Terminal{Operator: ch.session, Line: ch.Channel}
	var request struct {
		Name string
		Size []byte `ssh:"rest"`
	}
	if ssh.Unmarshal(payload, &request) == nil {
		ch.resize(request.Size)
	}
	return true
}

func (ch *channel) resize(payload []byte) bool {
	var size struct {
		Columns, Rows uint32
		Rest          []byte `ssh:"rest"`
	}
	if ch.terminal == nil || ssh.Unmarshal(payload, &size) != nil {
		return false
	}
	ch.terminal.Resize(int(size.Columns), int(size.Rows))
	return true
}

// setVariable takes the session's own options. Clients show no refusal of a
// variable, so a mistake in one fails the session.
func (ch *channel) setVariable(payload []byte) bool {
	var variable struct{ Name, Value string }
	if ssh.Unmarshal(payload, &variable) != nil {
		return false
	}
	var err error
	switch client := ch.session.Client(); variable.Name {
	case "FORTHBAY_STRICT":
		client.Strict, err = parseSwitch(variable.Value)
	case "FORTHBAY_BINARY":
		client.Binary, err = parseSwitch(variable.Value)
	case "FORTHBAY_MENU_KEY":
		ch.menuKey = new(config.Key)
		err = ch.menuKey.UnmarshalText([]byte(variable.Value))
	default:
		return false
	}
	if err != nil {
		ch.mistake = fmt.Errorf("%s: %w", variable.Name, err)
	}
	return err == nil
}

func parseSwitch(value string) (bool, error) {
	switch strings.ToLower(value) {
	case "1", "true", "yes", "on":
		return true, nil
	case "0", "false", "no", "off", "":
		return false, nil
	}
	return false, fmt.Errorf("%.80q is neither 1 nor 0", value)
}

// jobFor returns nil if the request starts nothing.
func (ch *channel) jobFor(r *ssh.Request) func(context.Context) error {
	var payload struct{ Text string }
	switch {
	case r.Type == "shell":
	case r.Type != "exec" && r.Type != "subsystem", ssh.Unmarshal(r.Payload, &payload) != nil:
		return nil
	case r.Type == "subsystem" && payload.Text == "sftp", sftpServer.MatchString(payload.Text):
		return ch.serveFiles
	case r.Type == "subsystem":
		return nil
	}
	switch refusal := refuseTool(payload.Text); {
	case ch.mistake != nil:
		return func(context.Context) error { return ch.mistake }
	case refusal != nil:
		return func(context.Context) error { return refusal }
	case ch.login == config.ControlName:
		return func(ctx context.Context) error { return ch.control(ctx, payload.Text) }
	case r.Type == "shell" && ch.terminal != nil:
		return ch.attach
	case ch.terminal != nil && strings.TrimSpace(payload.Text) != "":
		return func(ctx context.Context) error { return ch.command(ctx, payload.Text) }
	}
	return func(ctx context.Context) error { return ch.pipe(ctx, payload.Text, r.Type == "exec") }
}
