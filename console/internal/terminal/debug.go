package terminal

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"forthbay/console/internal/monitor"
	"forthbay/internal/panics"
	"forthbay/internal/screen"
)

const (
	// caughtUp is a notice that the monitor sends itself, behind the guest's output.
	caughtUp = "\x00"
	// catchUpTime is how long the monitor waits for that output to be shown.
	catchUpTime = time.Second
)

// debugging is a monitor that shares the terminal with the guest.
type debugging struct {
	terminal *Terminal
	monitor  *monitor.Monitor
	prompt   *monitor.Prompt
	wayBack  string // tells how to come back from `continue`
	// guestHasKeys is set while `continue` lets the machine run.
	guestHasKeys atomic.Bool
	shown        chan struct{} // gets a signal for each caughtUp
	idle         chan struct{} // has a signal while the monitor takes no keys
}

// debug opens the monitor, or comes back to it from `continue`.
func (t *Terminal) debug(ctx context.Context) error {
	if d := t.debugging.Load(); d != nil {
		d.prompt.Interrupt()
		return nil
	}
	t.control("debug", func() error {
		m, err := monitor.Open(ctx, t.Machine, t.Operator.Client())
		if err == nil {
			t.startMonitor(ctx, m, m.Greet)
		}
		return err
	})
	return nil
}

func (t *Terminal) startMonitor(ctx context.Context, m *monitor.Monitor, first func(context.Context, io.Writer) error) {
	d := &debugging{terminal: t, monitor: m, shown: make(chan struct{}, 1), idle: make(chan struct{}, 1)}
	if d.wayBack = "running"; t.menuKey != 0 {
		d.wayBack += fmt.Sprintf("; %v d comes back to the debugger", t.menuKey)
	}
	m.Allow = t.mayDebug
	d.prompt = monitor.NewPrompt(m, d, d.handOver)
	d.prompt.Resize(t.display.knownSize())
	t.hidePicture()
	t.debugging.Store(d)
	t.display.leaveGuest()
	go func() {
		err := panics.Catch(func() error { return d.prompt.Serve(ctx, first) })
		if ctx.Err() == nil && err != nil {
			t.display.notice(err.Error())
		} else if ctx.Err() == nil {
			t.display.notice("back at the console")
		}
		t.display.returnToGuest()
		m.Close()
		d.giveKeysToGuest()
		t.debugging.Store(nil)
	}()
}

// mayDebug is asked before each command, since a role can be taken away.
func (t *Terminal) mayDebug() error {
	if t.Operator.MayType() {
		return nil
	}
	return t.Operator.Control("debug", func() error { return nil })
}

func (d *debugging) handOver() (takeBack func()) {
	t := d.terminal
	t.display.notice(d.wayBack)
	t.display.returnToGuest()
	d.giveKeysToGuest()
	return func() {
		d.guestHasKeys.Store(false)
		select {
		case <-d.idle:
		default:
		}
		d.catchUp()
		t.display.leaveGuest()
	}
}

func (d *debugging) giveKeysToGuest() {
	t := d.terminal
	t.typing.Lock()
	defer t.typing.Unlock()
	d.guestHasKeys.Store(true)
	if keys := d.prompt.Unread(); len(keys) > 0 && t.Operator.MayType() {
		_, _ = t.viewer.Write(keys) // it fails only if the session is over anyway
	}
	select {
	case d.idle <- struct{}{}:
	default:
	}
}

// takes reports whether there is a monitor that wanted the keys.
func (d *debugging) takes(keys []byte) bool {
	if d == nil || d.guestHasKeys.Load() {
		return false
	}
	d.prompt.Resize(d.terminal.display.knownSize())
	_, _ = d.prompt.Write(keys) // which never fails
	return true
}

// finish lets any monitor use up the last keys.
func (d *debugging) finish(ctx context.Context) {
	if d == nil {
		return
	}
	d.prompt.End()
	select {
	case <-d.idle:
	case <-ctx.Done():
	}
}

// close ends any monitor at once.
func (d *debugging) close() {
	if d != nil {
		d.prompt.Unread()
		d.monitor.Close()
	}
}

// catchUp waits until what the guest has printed is on the terminal.
func (d *debugging) catchUp() {
	d.terminal.viewer.Tell(caughtUp)
	select {
	case <-d.shown:
	case <-d.monitor.Done():
	case <-time.After(catchUpTime):
	}
}

func (d *debugging) hasCaughtUp() {
	if d == nil {
		return
	}
	select {
	case d.shown <- struct{}{}:
	default:
	}
}

// Write shows the monitor's words.
func (d *debugging) Write(text []byte) (int, error) {
	d.catchUp()
	display := &d.terminal.display
	display.show(func(s *screen.Screen) (out []byte) {
		if display.guestWasLast {
			out = s.Say(nil, false)
		}
		display.guestWasLast = false
		return s.Pass(out, text)
	})
	return len(text), nil
}

// leaveGuest makes room for the monitor, and remembers what the guest has drawn.
func (d *display) leaveGuest() {
	d.closePicture()
	d.show(func(s *screen.Screen) (out []byte) {
		d.behind, d.guestWasLast = copyOf(s), true
		if s.Full() {
			out = s.Pass(s.Leave(), []byte("\x1b[999;1H\r\n"))
		}
		return out
	})
}

// returnToGuest shows again the line that the guest was on, or its whole screen.
func (d *display) returnToGuest() {
	d.show(func(s *screen.Screen) []byte {
		behind := d.behind
		if d.behind = nil; behind == nil {
			return nil
		} else if behind.Full() {
			return s.Pass(nil, append([]byte(clearScreen), behind.Redraw()...))
		}
		x, y := behind.Cursor()
		out := []byte(behind.Row(y) + "\r")
		if x > 0 {
			out = fmt.Appendf(out, "\x1b[%dC", x)
		}
		return s.Pass(nil, out)
	})
}
