package web

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"

	"github.com/coder/websocket"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
	"forthbay/console/internal/monitor"
	"forthbay/internal/text"
	"forthbay/session"
)

// commandsAhead is how many commands may wait, so that a Ctrl-C behind them is still seen.
const commandsAhead = 64

// A debugMessage is a text message to a debugger's client. Its JSON names are part of the interface.
type debugMessage struct {
	Started string `json:"started,omitempty"`
	Output  string `json:"output,omitempty"`
	Error   string `json:"error,omitempty"`
	// Stop comes at the start, and ends each command's answer.
	Stop *monitor.State `json:"stop,omitempty"`
}

// debug keeps a machine stopped for as long as its WebSocket is open.
func (s *server) debug(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	s.overSocket(w, r, caller, config.Use, func(int, int) {}, func(ctx context.Context, stay stay, sock *socket) {
		mon, err := monitor.Open(ctx, m, stay.Client())
		if caller.Audit("debug "+m.Name(), err); err == nil {
			err = (&debugger{sock, mon}).serve(ctx, caller)
			mon.Close()
		}
		if errors.Is(err, monitor.ErrQuit) {
			sock.close(websocket.StatusNormalClosure, "")
		} else {
			sock.close(websocket.StatusGoingAway, err.Error())
		}
	})
}

type debugger struct {
	socket  *socket
	monitor *monitor.Monitor
}

// A debugCommand is a line, and what ends if a Ctrl-C follows it.
type debugCommand struct {
	line string
	ctx  context.Context
}

// serve returns why the session is over.
func (d *debugger) serve(ctx context.Context, caller *access.Caller) error {
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	commands := make(chan debugCommand, commandsAhead)
	go func() {
		defer listen.Recover(caller.Log)
		end(d.read(ctx, commands))
	}()

	d.monitor.Progress = func(text string) { _, _ = fmt.Fprintln(d, text) } // the command's answer meets the same error
	for last := (debugMessage{}); ; {
		state, err := d.monitor.State(ctx)
		if err != nil {
			return cmp.Or(context.Cause(ctx), err)
		}
		last.Stop = &state
		if err := sendText(d.socket, last); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-d.monitor.Done():
			return d.monitor.Err()
		case c := <-commands:
			if last, err = d.run(c); err != nil {
				return err
			}
		}
	}
}

// run returns the start of the command's last message. It fails only if the session is over.
func (d *debugger) run(c debugCommand) (debugMessage, error) {
	if c.line == "" { // the client only wants to look again
		return debugMessage{}, nil
	}
	if err := sendText(d.socket, debugMessage{Started: c.line}); err != nil {
		return debugMessage{}, err
	}
	switch err := d.monitor.Run(c.ctx, c.line, d); {
	case errors.Is(err, monitor.ErrQuit):
		return debugMessage{}, err
	case err != nil && c.ctx.Err() == nil:
		return debugMessage{Error: err.Error()}, nil
	}
	return debugMessage{}, nil
}

// Write sends what a command prints.
func (d *debugger) Write(p []byte) (int, error) {
	return len(p), sendText(d.socket, debugMessage{Output: string(p)})
}

// read passes on the client's lines. One that is only a Ctrl-C cancels all before it.
func (d *debugger) read(ctx context.Context, commands chan<- debugCommand) error {
	lines := bufio.NewScanner(d.socket)
	for {
		if err := readUntilInterrupt(ctx, lines, commands); err != nil {
			return err
		}
	}
}

func readUntilInterrupt(ctx context.Context, lines *bufio.Scanner, commands chan<- debugCommand) error {
	ctx, interrupt := context.WithCancel(ctx)
	defer interrupt()
	for lines.Scan() {
		line := strings.TrimSpace(lines.Text())
		if line == string(rune(text.CtrlC)) {
			return nil
		}
		select {
		case commands <- debugCommand{line, ctx}:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return cmp.Or(lines.Err(), net.ErrClosed)
}
