package web

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"forthbay/internal/panics"
	"forthbay/session"
)

const (
	progressPeriod = 50 * time.Millisecond
	// The guest has this long to answer a file's last line, which may start a
	// program that never asks for more. Strict mode waits, since it must give a verdict.
	lastLineTime = 250 * time.Millisecond
)

var (
	errTyped   = errors.New("the guest has read it all")
	errHungUp  = errors.New("the machine hung up")
	errWrecked = errors.New("the machine is wrecked and reads nothing; try undo, break or reset")
)

// A typing is a file on its way into a machine. It goes as a piped session
// does: in its turn, as one step to undo, and past the menu.
type typing struct {
	machine  *session.Machine
	file     []byte
	isPaste  bool // more may follow, so the guest is not told that the text has ended
	strict   bool
	attended bool // a person goes on with any program that it starts
	found    mistakes

	offset int
	queued atomic.Int64
	ending chan error // what Read returns after the file
}

// Read is called only once all that it gave before is in the machine's queue.
func (t *typing) Read(p []byte) (int, error) {
	if t.queued.Store(int64(t.offset)); t.offset == len(t.file) {
		return 0, <-t.ending
	}
	n := copy(p, t.file[t.offset:])
	t.offset += n
	return n, nil
}

// run reports how much the guest has read, and returns when that is everything.
// [session.ErrReported] means that too, or that strict mode has stopped at an error.
func (t *typing) run(request context.Context, by *session.Client, report func(typed int)) error {
	ctx, stop := context.WithCancelCause(request)
	defer stop(nil)
	t.ending = make(chan error, 2)
	defer func() { t.ending <- context.Canceled }()
	ended := make(chan error, 1)
	by.Strict = t.strict
	script := session.Script{Name: t.found.textName, In: t, Out: io.Discard, Remark: t.found.add, Partial: t.isPaste, Attended: t.attended}
	go func() { ended <- panics.Catch(func() error { return t.machine.Script(ctx, by, script) }) }()

	for typed, ticks := 0, time.Tick(progressPeriod); typed < len(t.file); {
		select {
		case err := <-ended:
			if err == nil || errors.Is(err, session.ErrReported) && !t.stopsAtErrors() {
				return errHungUp
			}
			return err
		case <-ticks:
		}
		queued := int(t.queued.Load())
		switch status, err := t.machine.Status(); {
		case err != nil:
			stop(err)
		case status.State == session.Wrecked:
			stop(errWrecked)
		case queued-status.Queued > typed:
			typed = queued - status.Queued
			report(typed)
		}
	}

	t.ending <- io.EOF
	if !t.strict {
		defer time.AfterFunc(lastLineTime, func() { stop(errTyped) }).Stop()
	}
	if err := <-ended; !errors.Is(err, errTyped) {
		return err
	}
	return t.machine.Sync(request)
}

func (t *typing) stopsAtErrors() bool { return t.strict || t.machine.Settings().Strict }
