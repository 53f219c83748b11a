// Package terminal is an attached session, the same on every transport: keys
// in, output and notices out, and the menu between them.
package terminal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"forthbay/config"
	"forthbay/console/internal/monitor"
	"forthbay/internal/panics"
	"forthbay/internal/screen"
	"forthbay/session"
)

// farewellTime is how long a client that is being sent away has to take the reason.
const farewellTime = 2 * time.Second

// ErrStuck means that the session is over, but a write to the client still
// blocks. Only closing the connection ends that.
var ErrStuck = errors.New("the client does not read")

// ErrHandover is what a standing port's Read returns when its user has left. The
// next one finds the menu as it was at the start.
var ErrHandover = errors.New("the port is free again")

// An Operator is the person at a terminal, and what they may do.
type Operator interface {
	Client() *session.Client
	MayType() bool
	// Control calls do if the operator may use the machine.
	Control(command string, do func() error) error
}

// An Owner is an [Operator] who may do everything.
type Owner struct{ Is *session.Client }

func (o Owner) Client() *session.Client               { return o.Is }
func (Owner) MayType() bool                           { return true }
func (Owner) Control(_ string, do func() error) error { return do() }

// A Terminal joins a client's line to a machine's console.
type Terminal struct {
	Machine  *session.Machine
	Operator Operator
	// Line may fail a Write with [os.ErrDeadlineExceeded] to say that nobody
	// reads, which loses that output but does not end the session.
	Line io.ReadWriter
	// Standing marks a port that is there whether or not anybody uses it.
	Standing bool
	// MenuKey, unless it is nil, replaces the machine's setting.
	MenuKey *config.Key
	// Command, unless it is empty, is typed first. The session then ends when the
	// guest is back at its prompt, with [session.ErrReported] after an error.
	Command string
	// Monitor, unless it is nil, holds a new machine, and starts it.
	Monitor *monitor.Monitor

	// present says that there is someone to answer the guest, and not just a port.
	present atomic.Bool
	viewer  *session.Viewer
	display display
	menuKey config.Key
	// next takes the next key in place of the guest, while the menu is open.
	next        func(ctx context.Context, key byte) error
	warned      time.Time
	debugging   atomic.Pointer[debugging] // nil without a monitor
	typing      sync.Mutex                // since a monitor passes on the keys that it has not used
	stopDrawing func()                    // not nil while the screen is shown
}

// Run returns nil when the operator leaves, the line ends or the guest hangs
// up. Any other end has been explained to the client, if it reads.
//
// A Read of the line may still be in progress; the caller closes the line.
func (t *Terminal) Run(ctx context.Context) error {
	t.display.out = t.Line
	if err := t.attach(ctx); err != nil {
		t.display.lastWords(err.Error())
		return err
	}
	defer t.viewer.Close()
	defer func() { t.debugging.Load().close() }()
	endLine := t.menuKey != 0 && t.Command == ""

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	shown := make(chan error, 1)
	go func() {
		err := panics.Catch(func() error {
			if t.greet(); t.Monitor != nil {
				t.startMonitor(ctx, t.Monitor, t.Monitor.Start)
			}
			go func() {
				if err := panics.Catch(func() error { return t.takeInput(ctx) }); err != nil {
					cancel(err)
				}
			}()
			return t.showOutput(ctx)
		})
		cancel(err)
		shown <- panics.Catch(func() error { return t.farewell(err, endLine) })
	}()
	<-ctx.Done()
	select {
	case err := <-shown:
		if err == nil && t.Command != "" {
			return t.verdict()
		}
		return err
	case <-time.After(farewellTime):
		return ErrStuck
	}
}

func (t *Terminal) attach(ctx context.Context) (err error) {
	switch client := t.Operator.Client(); {
	case t.Standing:
		t.viewer, err = t.Machine.Attach(nil)
	case t.Command != "":
		t.viewer, err = t.Machine.AttachForCommand(ctx, client)
	default:
		t.viewer, err = t.Machine.Attach(client)
	}
	if err != nil {
		return err
	}
	if !t.binary() {
		t.display.screen = screen.New(t.display.knownSize())
	}
	if t.resetMenu(); !t.Standing && t.Operator.MayType() {
		t.lead()
	}
	return nil
}

func (t *Terminal) verdict() error {
	err := t.viewer.Verdict()
	if err != nil && !errors.Is(err, session.ErrReported) {
		t.display.lastWords(err.Error())
	}
	return err
}

// Resize says how large the client's terminal is. It may be called at any time.
func (t *Terminal) Resize(columns, rows int) {
	t.display.size.Store(&screen.Size{Columns: columns, Rows: rows})
}

func (t *Terminal) binary() bool { return t.Machine.Settings().Binary || t.Operator.Client().Binary }

func (t *Terminal) greet() {
	if t.Standing || t.Command != "" {
		return
	}
	greeting := t.Machine.Name()
	if !t.Operator.MayType() {
		greeting += ", to watch only"
	}
	if status, err := t.Machine.Status(); err == nil && (status.State == session.Paused || status.State == session.Wrecked) {
		greeting += ", " + string(status.State)
	}
	if t.menuKey != 0 {
		greeting += fmt.Sprintf("; %v ? for help, %[1]v q to leave", t.menuKey)
	}
	t.display.notice(greeting)
}

func (t *Terminal) farewell(why error, endLine bool) error {
	left := errors.Is(why, io.EOF)
	if t.display.restore(left && endLine); left {
		return nil
	}
	if !errors.Is(why, context.Canceled) {
		t.display.lastWords(why.Error())
	}
	return why
}

func (t *Terminal) showOutput(ctx context.Context) error {
	asks := func() bool { return t.present.Load() && t.viewer.Leads() && t.Operator.MayType() }
	for {
		next, err := t.viewer.Next(ctx)
		switch {
		case err != nil:
			return err
		case next.Lost > 0:
			t.display.forgetModes() // what comes next sets those that hold now
			t.display.lastWords(fmt.Sprintf("this terminal fell behind and missed %d bytes of output", next.Lost))
		case next.Notice == caughtUp:
			t.debugging.Load().hasCaughtUp()
		case next.Notice != "":
			t.display.notice(next.Notice)
		default:
			if undelivered, err := t.display.print(next.Data, asks); errors.Is(err, os.ErrDeadlineExceeded) {
				t.viewer.Skip(undelivered)
			} else if err != nil {
				t.awaitLastKeys(ctx)
				return err
			}
		}
	}
}

// awaitLastKeys is for a client that sends its input and leaves without reading.
// What has arrived by then is still typed.
func (t *Terminal) awaitLastKeys(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, farewellTime/2)
	defer cancel()
	for {
		if _, err := t.viewer.Next(ctx); err != nil {
			return
		}
	}
}
