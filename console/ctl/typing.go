package ctl

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"forthbay/internal/screen"
	"forthbay/internal/text"
	"forthbay/session"
)

const (
	sendTime        = 30 * time.Second
	maxNoticeLength = 500
)

func checkFile(_ context.Context, c *call) error {
	switch limit := c.Caller.Limits().ImportSize; {
	case len(c.received) > int(limit):
		return fmt.Errorf("the file is larger than %v (limits.import_size)", limit)
	case len(c.received) == 0:
		return errors.New("the file is empty; give one with < FILE")
	}
	if slices.ContainsFunc(c.matches, func(m *session.Machine) bool { return !m.Settings().Binary }) {
		if _, err := text.DecodeKeys(c.received); err != nil {
			return fmt.Errorf("nothing was sent: %w", err)
		}
	}
	_, err := c.duration(timeoutFlag, sendTime)
	return err
}

func typeFile(ctx context.Context, c *call) error {
	limit, _ := c.duration(timeoutFlag, sendTime) // checkFile has accepted it
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf(
		"it was still busy after %v, and what it had not read was dropped; `break %s` stops its program, and --timeout waits longer", limit, c.args[0]))
	defer cancel()
	var answer, remarks excerpt
	err := c.machine.Script(ctx, c.Caller.Client(), session.Script{
		Name: c.args[0], In: c.In, Out: &answer, Polite: !c.has(anywayFlag),
		Remark: func(r session.Remark) { fmt.Fprintln(&remarks, r) },
	})
	if errors.Is(err, session.ErrOccupied) {
		return fmt.Errorf("%w; send it again later, or after `break %s`", err, c.args[0])
	}
	if c.has(showFlag) {
		if _, err := fmt.Fprintf(c.Out, "==> %s <==\n%s", c.args[0], screen.Transcript(answer.taken())); err != nil {
			return err
		}
	}
	_, _ = c.Err.Write(remarks.taken()) // the output meets the same error
	return c.done(err, "sent the file to "+c.args[0])
}

// An excerpt keeps the start of what is written to it, which may go on after a script has been given up.
type excerpt struct {
	mu   sync.Mutex
	text []byte
	cut  bool
}

func (e *excerpt) Write(p []byte) (int, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	room := smallAnswer - len(e.text)
	e.text, e.cut = append(e.text, p[:min(len(p), room)]...), len(p) > room || e.cut
	return len(p), nil
}

func (e *excerpt) taken() []byte {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.cut {
		return append(bytes.Clone(e.text), "\n[forthbay: the rest is left out]\n"...)
	}
	return e.text
}

func say(_ context.Context, c *call) error {
	notice := screen.Printable(strings.Join(strings.Fields(c.args[1]), " "))
	if len([]rune(notice)) > maxNoticeLength {
		return fmt.Errorf("a notice has at most %d characters", maxNoticeLength)
	}
	terminals, err := c.machine.Say(c.Caller.User + " says: " + notice)
	if terminals == 0 {
		return c.done(err, "nobody is at "+c.args[0])
	}
	return c.done(err, "told "+counted(terminals, "terminal")+" at "+c.args[0])
}
