package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"forthbay/internal/panics"
)

// ErrReported means that the machine reported an error or a fault, in its own
// output or in a [Remark], during a session without a terminal.
var ErrReported = errors.New("the machine reported an error")

var (
	errInterrupted = errors.New("a break discarded the rest of the input")
	errBlocking    = errors.New("the session was cut off: it did not read its output, and held up other viewers")
	errPaused      = errors.New("the machine is paused; `resume` lets it go on")
	errWrecked     = errors.New("the machine is wrecked and reads nothing; try `undo`, `break` or `reset`")
)

// scriptPatience is how long a script waits before it says what for, and how
// long a strict one gives the guest to reach its prompt after an error.
const scriptPatience = 1200 * time.Millisecond

// A Script is the text of a session without a terminal.
type Script struct {
	// Name stands for the text in remarks. The default is "stdin".
	Name string
	In   io.Reader
	Out  io.Writer
	// Remark, unless it is nil, gets what the host has to say, in order with the
	// writes to Out. It belongs on standard error.
	Remark func(Remark)
	// Partial says that this is a piece of a paste, so the guest is not told that
	// the text has ended, and nothing is said of what it leaves open.
	Partial bool
	// Attended says that someone at a terminal takes over when the text ends, so a
	// program that waits for input then is left running, even in strict mode.
	Attended bool
}

// Pipe is [Machine.Script] without remarks.
func (m *Machine) Pipe(ctx context.Context, client *Client, in io.Reader, out io.Writer) error {
	return m.Script(ctx, client, Script{In: in, Out: out})
}

// Script is a session without a terminal. It waits for its turn, types all of
// s.In, copies to s.Out what the machine prints until it wants more, and saves.
//
// After an error, a Read of s.In or a Write to s.Out may still be in progress;
// the caller ends them by closing its connection.
func (m *Machine) Script(ctx context.Context, client *Client, s Script) error {
	if s.Remark == nil {
		s.Remark = func(Remark) {}
	}
	v, err := m.awaitTurn(ctx, client, s)
	if err != nil {
		return err
	}
	defer v.Close()
	go func() {
		if why := panics.Catch(func() error { return v.typeAll(s.In) }); why != nil {
			_ = m.do(func() { m.dismiss(v, why) }) // a machine that is gone has dismissed everyone
		}
	}()
	go func() {
		if why := m.until(v.gone, func() bool { return m.advancePipe(v) }); errors.Is(why, panics.ErrInternal) {
			_ = m.do(func() { m.dismiss(v, why) })
		}
	}()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() { cancel(panics.Catch(func() error { return v.copyTo(ctx, cancel, s) })) }()
	<-ctx.Done()
	switch err := context.Cause(ctx); {
	case errors.Is(err, io.EOF):
		return m.save()
	case errors.Is(err, ErrReported):
		if err := m.save(); err != nil {
			return err
		}
		fallthrough
	default:
		return err
	}
}

// awaitTurn says what it waits for, if that takes long.
func (m *Machine) awaitTurn(ctx context.Context, client *Client, s Script) (*Viewer, error) {
	said := make(chan struct{})
	nag := time.AfterFunc(scriptPatience, func() {
		defer close(said)
		var why string
		if m.do(func() { why = m.obstacle(client) }) == nil && why != "" {
			s.Remark(Remark{Message: why})
		}
	})
	defer func() {
		if !nag.Stop() {
			select {
			case <-said:
			case <-ctx.Done():
			}
		}
	}()
	return m.takeTurn(ctx, client, s)
}

func (m *Machine) takeTurn(ctx context.Context, client *Client, s Script) (v *Viewer, err error) {
	// The boot banner is no answer to this session's input.
	if err := m.awaitBoot(ctx); err != nil {
		return nil, err
	}
	waitErr := m.until(ctx, func() bool {
		switch {
		case m.closing != nil:
			err = m.closing
		case m.timeline.Paused():
			err = errPaused
		case m.piping != nil:
			return false
		case m.timeline.Kicked() && !m.held:
			return false // nor is the prompt after a break
		default:
			v = m.startPipe(client, s)
		}
		return true
	})
	if waitErr != nil {
		return nil, waitErr
	}
	return v, err
}

func (v *Viewer) typeAll(in io.Reader) error {
	if _, err := io.Copy(v, in); err != nil {
		return err
	}
	if !v.source.Partial {
		if err := v.keyboard.EndText(); err != nil {
			return err
		}
	} else if err := v.keyboard.Flush(); err != nil {
		return err
	}
	return v.machine.do(func() { v.pipe.phase = max(v.pipe.phase, typed) })
}

// copyTo returns why the session ended. It calls cutOff if a write stalls.
func (v *Viewer) copyTo(ctx context.Context, cutOff func(error), s Script) error {
	limit := time.Duration(v.machine.host.config.Load().Limits.Stall)
	for {
		next, err := v.machine.output.Next(ctx, v.reader)
		if err != nil {
			return err
		}
		watchdog := time.AfterFunc(limit, func() {
			cutOff(fmt.Errorf("the session was cut off: it read no output for %v (limits.stall)", limit))
		})
		switch {
		case next.Remark != nil:
			s.Remark(*next.Remark)
		case next.Notice != "":
			s.Remark(Remark{Message: next.Notice})
		default:
			_, err = s.Out.Write(next.Data)
		}
		watchdog.Stop()
		if err != nil {
			return err
		}
	}
}
