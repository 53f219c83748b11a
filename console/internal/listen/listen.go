// Package listen accepts connections within limits that all listeners share.
package listen

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"runtime/debug"
	"time"
)

const (
	// A refused client has this long to take the reason.
	refusalTime = time.Second
	// Beyond this many at once, refused clients are dropped without a reason.
	maxRefusals = 64
	acceptRetry = 50 * time.Millisecond
)

// A Protocol says what happens to a client that is beyond a limit.
type Protocol struct {
	// Refusal returns what tells the client the reason.
	Refusal func(reason string) []byte
	// Trial, unless it is nil, says whether the client is heard first. The
	// server then asks [Conn.Crowded] once it knows who that is.
	Trial func() bool
}

// Limit returns a listener that gives out each connection as a [Conn].
func (p *Pool) Limit(l *net.TCPListener, protocol Protocol) net.Listener {
	return &listener{l, p, protocol}
}

type listener struct {
	*net.TCPListener
	pool *Pool
	Protocol
}

// Accept fails only once the listener is closed.
func (l *listener) Accept() (net.Conn, error) {
	for {
		tcp, err := l.AcceptTCP()
		if errors.Is(err, net.ErrClosed) {
			return nil, err
		} else if err != nil {
			l.pool.log.Error("cannot accept a connection", "error", err)
			time.Sleep(acceptRetry)
			continue
		}
		c := &Conn{TCPConn: tcp, pool: l.pool, from: tcp.RemoteAddr().(*net.TCPAddr).AddrPort().Addr()}
		if err := l.pool.admit(c, l.Trial != nil && l.Trial()); err != nil {
			l.refuse(c, err)
			continue
		}
		interval := time.Duration(l.pool.limits().Keepalive)
		// This fails only on a connection that is dead already.
		_ = tcp.SetKeepAliveConfig(net.KeepAliveConfig{Enable: true, Idle: interval, Interval: interval, Count: 3})
		return c, nil
	}
}

func (l *listener) refuse(c *Conn, why error) {
	l.pool.log.Warn("connection refused", "from", c.RemoteAddr().String(), "reason", why)
	select {
	case l.pool.refusals <- struct{}{}:
		go func() {
			defer func() { <-l.pool.refusals }()
			defer c.Close()
			if _, err := c.Write(l.Refusal(why.Error())); err == nil {
				c.Linger()
			}
		}()
	default:
		c.Close()
	}
}

// Serve calls handle for each connection of a listener from [Pool.Limit], in a
// goroutine of its own, until that listener is closed.
func Serve(l net.Listener, log *slog.Logger, handle func(*Conn)) {
	for {
		conn, err := l.Accept()
		if err != nil {
			return
		}
		go func() {
			defer conn.Close()
			defer Recover(log)
			handle(conn.(*Conn))
		}()
	}
}

// Recover, deferred, keeps a bug that one client runs into from ending the daemon.
func Recover(log *slog.Logger) {
	if cause := recover(); cause != nil {
		log.Error("a session failed", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
	}
}
