package web

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/coder/websocket"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
	"forthbay/console/internal/picture"
	"forthbay/console/internal/terminal"
	"forthbay/session"
)

// How often a console looks at its machine.
const (
	drawingPeriod = 40 * time.Millisecond // while its screen may be changing
	busyPeriod    = 250 * time.Millisecond
	quietPeriod   = time.Second // and whenever the line has carried something
)

// An event is a text message to the client. Its JSON names are part of the interface.
type event struct {
	Machine   description `json:"machine"`
	MenuKey   config.Key  `json:"menuKey"`
	Keepalive float64     `json:"keepalive"`     // seconds
	PNG       []byte      `json:"png,omitempty"` // the screen, if it has changed
}

// overSocket serves a session at a machine over a WebSocket. The context that
// serve gets also ends when the peer is gone.
func (s *server) overSocket(w http.ResponseWriter, r *http.Request, caller *access.Caller, need config.Role,
	resize func(columns, rows int), serve func(context.Context, stay, *socket),
) {
	sock, err := accept(w, r, resize)
	if err != nil {
		return
	}
	defer sock.abort()
	// A browser hides a refused handshake's answer from the page, but not this.
	ctx, stay, err := s.beginStay(r, caller, need)
	if err != nil {
		sock.close(websocket.StatusTryAgainLater, err.Error())
		return
	}
	defer stay.end()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		defer cancel()
		if err := sock.keepAlive(s.keepalive()); err != nil {
			caller.Log.Warn("connection closed", "reason", err)
			sock.abort()
		}
	}()
	serve(ctx, stay, sock)
}

func (s *server) keepalive() time.Duration { return time.Duration(s.gate.Config().Limits.Keepalive) }

// console attaches a WebSocket to a machine.
func (s *server) console(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	t := &terminal.Terminal{Machine: m}
	s.overSocket(w, r, caller, config.View, t.Resize, func(ctx context.Context, stay stay, sock *socket) {
		line := &watcher{socket: sock, machine: m, caller: caller, keepalive: s.keepalive(), stirred: make(chan struct{}, 1)}
		go func() {
			defer listen.Recover(caller.Log)
			if line.watch(ctx) != nil {
				sock.abort()
			}
		}()

		t.Operator, t.Line = stay, line
		switch err := t.Run(ctx); {
		case err == nil:
			sock.close(websocket.StatusNormalClosure, "")
		case !errors.Is(err, terminal.ErrStuck):
			sock.close(websocket.StatusGoingAway, err.Error())
		}
	})
}

// A watcher is a console's line that also sends the machine's state and screen.
type watcher struct {
	*socket
	machine   *session.Machine
	caller    *access.Caller
	keepalive time.Duration
	stirred   chan struct{} // the line has carried something

	told   description
	toldAt time.Time
	pixels []byte
}

func (w *watcher) Read(p []byte) (int, error) {
	defer signal(w.stirred)
	return w.socket.Read(p)
}

func (w *watcher) Write(p []byte) (int, error) {
	defer signal(w.stirred)
	return w.socket.Write(p)
}

// watch fails only if the client cannot be written to.
func (w *watcher) watch(ctx context.Context) error {
	for ctx.Err() == nil {
		now, ok := w.look()
		if !ok {
			return nil
		}
		if err := w.tell(now); err != nil {
			return err
		}
		period := quietPeriod
		if state := now.Machine.State; state == session.Running || state == session.Sleeping || state == session.Stopped {
			if period = busyPeriod; now.Machine.Screen {
				period = drawingPeriod
			}
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(period, w.keepalive)):
		case <-w.stirred:
			time.Sleep(drawingPeriod) // lets the guest answer, and bounds the rate
		}
	}
	return nil
}

// look fails if the machine or the caller's role is gone, which the terminal is
// about to report.
func (w *watcher) look() (now event, ok bool) {
	d, err := describe(w.machine, w.caller)
	if err != nil || w.caller.Role(d.Name) == config.NoRole {
		return event{}, false
	}
	now = event{Machine: d, Keepalive: w.keepalive.Seconds()}
	if settings := w.machine.Settings(); !settings.Binary {
		now.MenuKey = settings.MenuKey
	}
	if d.Screen {
		frame, err := w.machine.Frame()
		if err == nil && !bytes.Equal(frame.Pix, w.pixels) {
			w.pixels, now.PNG = frame.Pix, picture.PNG(frame, 1)
		}
	}
	return now, true
}

// tell sends what is news. It also sends once in each keepalive period, since a
// page cannot see pings.
func (w *watcher) tell(now event) error {
	w.told.Cycles = now.Machine.Cycles
	if now.Machine == w.told && now.PNG == nil && time.Since(w.toldAt) < w.keepalive {
		return nil
	}
	w.told, w.toldAt = now.Machine, time.Now()
	return sendText(w.socket, now)
}
