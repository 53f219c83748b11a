// Package terminal is an attached session, the same on every transport: keys
// in, output and notices out, and the menu between them.
package terminal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"sync/atomic"
	"time"

	"forthbay/config"
	"forthbay/internal/panics"
	"forthbay/session"
)

// farewellTime is how long a client that is being sent away has to take the reason.
const farewellTime = 2 * time.Second

// ErrStuck means that the session is over, but a write to the client still
// blocks. Only closing the connection ends that.
var ErrStuck = errors.New("the client does not read")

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

	size    atomic.Pointer[image.Point]
	viewer  *session.Viewer
	display display
	menuKey config.Key
	// next takes the next key in place of the guest, while the menu is open.
	next        func(ctx context.Context, key byte) error
	warned      time.Time
	stopDrawing func() // not nil while the screen is shown
}

// Run returns nil when the operator leaves, the line ends or the guest hangs
// up. Any other end has been explained to the client, if it reads.
//
// A Read of the line may still be in progress; the caller closes the line.
func (t *Terminal) Run(ctx context.Context) (err error) {
	client := t.Operator.Client()
	if t.Standing {
		client = nil
	}
	t.display.out = t.Line
	if t.viewer, err = t.Machine.Attach(client); err != nil {
		t.display.notice(err.Error())
		return err
	}
	defer t.viewer.Close()
	if !t.binary() {
		t.menuKey = *cmp.Or(t.MenuKey, new(t.Machine.Settings().MenuKey))
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	shown := make(chan error, 1)
	go func() {
		err := panics.Catch(func() error {
			t.greet()
			go func() {
				if err := panics.Catch(func() error { return t.readKeys(ctx) }); err != nil {
					cancel(err)
				}
			}()
			return t.showOutput(ctx)
		})
		cancel(err)
		shown <- panics.Catch(func() error { return t.farewell(err) })
	}()
	<-ctx.Done()
	select {
	case err := <-shown:
		return err
	case <-time.After(farewellTime):
		return ErrStuck
	}
}

// Resize says how large the client's terminal is. It may be called at any time.
func (t *Terminal) Resize(columns, rows int) { t.size.Store(&image.Point{columns, rows}) }

func (t *Terminal) binary() bool { return t.Machine.Settings().Binary || t.Operator.Client().Binary }

func (t *Terminal) greet() {
	if t.Standing || t.binary() {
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

func (t *Terminal) farewell(why error) error {
	t.display.closePicture()
	switch {
	case errors.Is(why, io.EOF):
		if t.menuKey != 0 {
			t.display.endLine()
		}
		return nil
	case !errors.Is(why, context.Canceled):
		t.display.notice(why.Error())
	}
	return why
}

func (t *Terminal) showOutput(ctx context.Context) error {
	for {
		next, err := t.viewer.Next(ctx)
		switch {
		case err != nil:
			return err
		case next.Lost > 0:
			t.display.notice(fmt.Sprintf("this terminal fell behind and missed %d bytes of output", next.Lost))
		case next.Notice != "":
			t.display.notice(next.Notice)
		default:
			if n, err := t.display.print(next.Data); errors.Is(err, os.ErrDeadlineExceeded) {
				t.viewer.Skip(len(next.Data) - n)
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

// readKeys returns an error if the client leaves. If it is the machine that
// ends the session, showOutput finds that out, after the last of the output.
func (t *Terminal) readKeys(ctx context.Context) error {
	buffer := make([]byte, 4<<10)
	for {
		n, err := t.Line.Read(buffer)
		switch refusal := t.handleKeys(ctx, buffer[:n]); {
		case errors.Is(refusal, errLeave):
			return io.EOF
		case refusal != nil:
			return nil //nolint:nilerr // the machine has ended the session
		case errors.Is(err, io.EOF):
			_ = t.viewer.Finish() // it fails only if the session is over anyway
			return nil
		case err != nil:
			return err
		}
	}
}

func (t *Terminal) typeKeys(keys []byte) error {
	if len(keys) == 0 {
		return nil
	}
	if t.Operator.MayType() {
		_, err := t.viewer.Write(keys)
		return err
	}
	if time.Since(t.warned) > 5*time.Second {
		t.warned = time.Now()
		t.display.reply("you may only watch this machine")
	}
	return nil
}
