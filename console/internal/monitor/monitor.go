// Package monitor is the debugger's commands, as people type them.
// docs/debugger.md describes them.
package monitor

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"forthbay/internal/panics"
	"forthbay/internal/screen"
	"forthbay/session"
)

// ErrQuit is what [Monitor.Run] returns for the command that ends a session.
var ErrQuit = errors.New("quit")

// A Monitor runs commands on a machine that it has stopped. Its methods may be
// called from any goroutine, and all but Close, Done and Err take turns.
type Monitor struct {
	// ShowsOutput makes a command that runs the machine copy what that prints.
	ShowsOutput bool
	// Progress, unless it is nil, gets a line now and then during a long search.
	Progress func(text string)
	// Allow, unless it is nil, is asked before each command. A refusal closes the monitor.
	Allow func() error
	// FirstLines are typed by [Monitor.Start], which stops at FirstStop unless that is zero.
	FirstLines []string
	FirstStop  uint32

	machine *session.Machine
	client  *session.Client

	mu       sync.Mutex
	debugger *session.Debugger
	// handOver, unless it is nil, gives the keyboard to the guest during `continue`.
	handOver func() (takeBack func())
	// started says that the monitor has run the machine from its birth, and stays until `quit`.
	started bool
}

// Open stops a machine. The caller has checked that the client may use it.
func Open(ctx context.Context, machine *session.Machine, client *session.Client) (*Monitor, error) {
	d, err := machine.Debug(ctx, client)
	if err != nil {
		return nil, err
	}
	m := &Monitor{machine: machine, client: client, debugger: d}
	d.Progress = func(done, total int64) {
		if m.Progress != nil {
			m.Progress(fmt.Sprintf("searching: %s of %s", count(done), cycles(total)))
		}
	}
	return m, nil
}

// Close lets the machine run on from the present, and ends any command.
func (m *Monitor) Close() { m.debugger.Close() }

// Done is closed when the monitor is, or when the machine is taken away from it.
func (m *Monitor) Done() <-chan struct{} { return m.debugger.Context().Done() }

// Err says why Done is closed.
func (m *Monitor) Err() error { return context.Cause(m.debugger.Context()) }

// Use calls f with the debugger, between two commands.
func (m *Monitor) Use(f func(*session.Debugger) error) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.Allow != nil {
		if err := m.Allow(); err != nil {
			m.debugger.CloseWith(err)
			return err
		}
	}
	return panics.Catch(func() error { return f(m.debugger) })
}

// Run carries out one line, and writes its answer to out. Cancelling ctx interrupts it.
func (m *Monitor) Run(ctx context.Context, line string, out io.Writer) error {
	cmd, args, err := parse(line)
	if cmd == nil {
		return err
	}
	return m.perform(ctx, out, func(c *call) error {
		c.args, c.line = args, strings.TrimSpace(line)
		return cmd.run(c)
	})
}

func (m *Monitor) perform(ctx context.Context, out io.Writer, run func(*call) error) error {
	return m.Use(func(d *session.Debugger) (err error) {
		c := &call{ctx: ctx, monitor: m, d: d, out: &lineWriter{to: out}}
		if m.ShowsOutput {
			d.Output = c.out
			defer func() { d.Output = nil }()
		}
		if c.view, err = d.View(ctx); err == nil {
			err = run(c)
		}
		if errors.Is(err, context.Canceled) {
			return errors.New("interrupted")
		}
		return errors.Join(err, c.out.err)
	})
}

// parse returns no command and no error for an empty line or a comment.
func parse(line string) (*command, []string, error) {
	words := strings.Fields(line)
	if len(words) == 0 || strings.HasPrefix(words[0], "#") {
		return nil, nil, nil
	}
	cmd, err := find(words[0])
	if err != nil {
		return nil, nil, err
	}
	if least, most := cmd.arity(); len(words)-1 < least || len(words)-1 > most {
		return nil, nil, fmt.Errorf("usage: %s", cmd.usage())
	}
	return cmd, words[1:], nil
}

func find(name string) (*command, error) {
	table, wanted := commands(), strings.ToLower(name)
	at := slices.IndexFunc(table, func(c command) bool { return c.name == wanted || slices.Contains(c.aliases, wanted) })
	if at < 0 {
		return nil, fmt.Errorf("there is no command %.80q; `help` lists them", name)
	}
	return &table[at], nil
}

// A lineWriter keeps the monitor's words apart from a guest's unfinished line.
type lineWriter struct {
	to      io.Writer
	midLine bool
	err     error // the first
}

func (w *lineWriter) Write(p []byte) (n int, err error) {
	if len(p) > 0 && w.err == nil {
		w.midLine = p[len(p)-1] != '\n'
		n, w.err = w.to.Write(p)
	}
	return n, w.err
}

// say writes a line, in which a guest's names cannot act on a terminal.
func (w *lineWriter) say(format string, arguments ...any) {
	text := screen.Printable(strings.TrimRight(fmt.Sprintf(format, arguments...), " ")) + "\n"
	if w.midLine {
		text = "\n" + text
	}
	_, _ = io.WriteString(w, text) // err keeps a failure
}
