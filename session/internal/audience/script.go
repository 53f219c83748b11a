package audience

import (
	"bytes"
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

// ErrOccupied means that a polite script was given up before its turn came.
var ErrOccupied = errors.New("nothing was typed")

// ErrWrecked ends a session at a guest that cannot go on.
var ErrWrecked = errors.New("the machine is wrecked and reads nothing; try `undo`, `break` or `reset`")

var (
	errInterrupted = errors.New("a break discarded the rest of the input")
	errBlocking    = errors.New("the session was cut off: it did not read its output, and held up other viewers")
	errPaused      = errors.New("the machine is paused; `resume` lets it go on")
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
	// Polite makes the text wait for a clean prompt, so that it does not join a line
	// that someone has begun, or feed their program.
	Polite bool
}

// Script runs a session without a terminal. It is for other goroutines than the machine's.
func (a *Audience) Script(ctx context.Context, client *Client, s Script) error {
	if s.Remark == nil {
		s.Remark = func(Remark) {}
	}
	v, err := a.awaitTurn(ctx, client, s)
	if err != nil {
		var why string
		if s.Polite && ctx.Err() != nil && a.door.Do(func() { why = a.occupation() }) == nil && why != "" {
			return fmt.Errorf("%w, since %s", ErrOccupied, why)
		}
		return err
	}
	defer v.Close()
	go func() {
		if why := panics.Catch(func() error { return v.typeAll(s.In) }); why != nil {
			v.leave(why)
		}
	}()
	go func() {
		if why := a.door.Until(v.gone, v.pipe.advance); errors.Is(why, panics.ErrInternal) {
			v.leave(why)
		}
	}()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() { cancel(panics.Catch(func() error { return v.copyTo(ctx, cancel, s) })) }()
	<-ctx.Done()
	switch err := context.Cause(ctx); {
	case errors.Is(err, io.EOF):
		return a.host.Save()
	case errors.Is(err, ErrReported):
		if err := a.host.Save(); err != nil {
			return err
		}
		fallthrough
	default:
		return err
	}
}

// awaitTurn says what it waits for, if that takes long.
func (a *Audience) awaitTurn(ctx context.Context, client *Client, s Script) (*Viewer, error) {
	said := make(chan struct{})
	nag := time.AfterFunc(scriptPatience, func() {
		defer close(said)
		var why string
		if a.door.Do(func() { why = a.obstacle(client) }) == nil && why != "" {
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
	return a.takeTurn(ctx, client, s)
}

func (a *Audience) takeTurn(ctx context.Context, client *Client, s Script) (v *Viewer, err error) {
	// The boot banner is no answer to this session's input.
	if err := a.AwaitBoot(ctx); err != nil {
		return nil, err
	}
	madeWay := false
	waitErr := a.door.Until(ctx, func() bool {
		if !madeWay && a.room.piping == nil && !a.guest.Paused() && !a.guest.Kicked() {
			madeWay = true
			a.makeWayFor(client)
		}
		switch {
		case a.door.Closing() != nil:
			err = a.door.Closing()
		case a.guest.Paused():
			err = errPaused
		case a.room.piping != nil:
			return false
		case a.guest.Kicked() && !a.held:
			return false // nor is the prompt after a break
		case s.Polite && a.occupation() != "":
			return false
		default:
			v = a.startPipe(client, s)
		}
		return true
	})
	if waitErr != nil {
		return nil, waitErr
	}
	return v, err
}

// occupation says what keeps the guest from a clean prompt, or "".
func (a *Audience) occupation() string {
	_, midLine := a.input.Last()
	switch open := a.guest.prompt().Open; {
	case a.guest.Halted():
		return "" // the script will say so
	case !a.guest.mayBeAtPrompt() || !a.guest.WantsInput() || a.input.Len() > 0:
		return "it is running a program"
	case open != "":
		return open + " is still open"
	case midLine && !bytes.HasSuffix(a.room.output.Recent(), []byte("\n")):
		return "someone has begun a line"
	}
	return ""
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
	return v.audience.door.Do(func() { v.pipe.phase = max(v.pipe.phase, typed) })
}

// copyTo returns why the session ended. It calls cutOff if a write stalls.
func (v *Viewer) copyTo(ctx context.Context, cutOff func(error), s Script) error {
	limit := v.pipe.stall
	for {
		next, err := v.output().Next(ctx, v.reader)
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
