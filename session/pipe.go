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
// output, during a session without a terminal.
var ErrReported = errors.New("the machine reported an error")

var (
	errInterrupted = errors.New("a break discarded the rest of the input")
	errBlocking    = errors.New("the session was cut off: it did not read its output, and held up other viewers")
	errPaused      = errors.New("the machine is paused; `resume` lets it go on")
	errWrecked     = errors.New("the machine is wrecked and reads nothing; try `undo`, `break` or `reset`")
)

// Pipe is a session without a terminal. It waits for its turn, types all of in,
// copies to out what the machine prints until it wants more, and saves.
//
// After an error, a Read of in or a Write to out may still be in progress; the
// caller ends them by closing its connection.
func (m *Machine) Pipe(ctx context.Context, client *Client, in io.Reader, out io.Writer) error {
	v, err := m.takeTurn(ctx, client)
	if err != nil {
		return err
	}
	defer v.Close()
	go func() {
		why := panics.Catch(func() error { return v.typeAll(in) })
		_ = m.do(func() { m.dismiss(v, why) }) // a machine that is gone has dismissed everyone
	}()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() { cancel(panics.Catch(func() error { return v.copyTo(ctx, cancel, out) })) }()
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

func (m *Machine) takeTurn(ctx context.Context, client *Client) (v *Viewer, err error) {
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
			v = m.attach(client, true)
			m.piping = v
		}
		return true
	})
	if waitErr != nil {
		return nil, waitErr
	}
	return v, err
}

// typeAll returns [io.EOF] once the guest has answered all of in.
func (v *Viewer) typeAll(in io.Reader) error {
	if _, err := io.Copy(v, in); err != nil {
		return err
	}
	if err := v.keyboard.EndText(); err != nil {
		return err
	}
	m, told := v.machine, false
	if err := m.until(v.gone, func() bool {
		if !told && m.answered(v.source.End()) && !m.boot.active {
			told = true
			m.timeline.EndInput()
		}
		if told && m.answered(v.source.End()) {
			m.dismiss(v, io.EOF)
		}
		return v.gone.Err() != nil
	}); err != nil {
		return err
	}
	return io.EOF
}

// copyTo returns why the session ended. It calls cutOff if a write stalls.
func (v *Viewer) copyTo(ctx context.Context, cutOff func(error), out io.Writer) error {
	limit := time.Duration(v.machine.host.config.Load().Limits.Stall)
	for {
		next, err := v.Next(ctx)
		if err != nil {
			return err
		}
		watchdog := time.AfterFunc(limit, func() {
			cutOff(fmt.Errorf("the session was cut off: it read no output for %v (limits.stall)", limit))
		})
		_, err = out.Write(next.Data)
		watchdog.Stop()
		if err != nil {
			return err
		}
	}
}

// endPipe passes on the turn, and returns how the session went.
func (m *Machine) endPipe(v *Viewer, why error) error {
	m.piping = nil
	switch finished := errors.Is(why, io.EOF); {
	case m.closing != nil:
		// The whole lines are saved with the machine, which goes on with them.
	case !finished:
		m.input.Drop(v.source)
		if last, midLine := m.input.Last(); midLine && last == v.source && !m.settings.Binary {
			// The next session's text must not complete half a line.
			m.interrupt(nil, m.input.Head())
		}
	case m.troubles > v.troubles:
		return ErrReported
	case m.state() == Wrecked:
		return errWrecked
	}
	return why
}
