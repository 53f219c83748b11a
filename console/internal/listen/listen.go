// Package listen accepts connections within limits that all listeners share.
package listen

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net"
	"net/netip"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"forthbay/config"
)

const (
	// A refused client has this long to take the reason.
	refusalTime = time.Second
	// Beyond this many at once, refused clients are dropped without a reason.
	maxRefusals = 64
	acceptRetry = 50 * time.Millisecond
)

// A Pool counts and owns the connections of several listeners.
type Pool struct {
	limits   func() config.Limits
	log      *slog.Logger
	refusals chan struct{}

	mu        sync.Mutex
	closed    bool
	conns     map[*Conn]struct{}
	byAddress map[netip.Addr]int
}

// NewPool returns a pool that asks for the limits at each connection.
func NewPool(limits func() config.Limits, log *slog.Logger) *Pool {
	return &Pool{
		limits: limits, log: log, refusals: make(chan struct{}, maxRefusals),
		conns: map[*Conn]struct{}{}, byAddress: map[netip.Addr]int{},
	}
}

// Limit returns a listener that gives out each connection as a [Conn]. A client
// beyond a limit is sent what refusal makes of the reason.
func (p *Pool) Limit(l *net.TCPListener, refusal func(reason string) []byte) net.Listener {
	return &listener{l, p, refusal}
}

// Close closes every connection, and admits no more.
func (p *Pool) Close() {
	p.mu.Lock()
	p.closed = true
	conns := slices.Collect(maps.Keys(p.conns))
	p.mu.Unlock()
	for _, c := range conns {
		c.Close()
	}
}

func (p *Pool) admit(c *Conn) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch limits := p.limits(); {
	case p.closed:
		return errors.New("the daemon is stopping")
	case len(p.conns) >= limits.Connections:
		return fmt.Errorf("the limit of %d connections is reached (limits.connections)", limits.Connections)
	case p.byAddress[c.from] >= limits.ConnectionsPerAddress:
		return fmt.Errorf("the limit of %d connections from one address is reached (limits.connections_per_address)",
			limits.ConnectionsPerAddress)
	}
	p.conns[c] = struct{}{}
	p.byAddress[c.from]++
	return nil
}

// A Conn is a connection that counts against the limits until it is closed.
type Conn struct {
	*net.TCPConn
	pool *Pool
	from netip.Addr
}

// Close closes the connection and frees its place.
func (c *Conn) Close() error {
	p := c.pool
	p.mu.Lock()
	if _, counted := p.conns[c]; counted {
		delete(p.conns, c)
		if p.byAddress[c.from]--; p.byAddress[c.from] == 0 {
			delete(p.byAddress, c.from)
		}
	}
	p.mu.Unlock()
	return c.TCPConn.Close()
}

// Linger lets the client take what was sent last. Closing a socket that has
// unread input resets it, and the client may never see that.
func (c *Conn) Linger() {
	if c.CloseWrite() == nil && c.SetReadDeadline(time.Now().Add(refusalTime)) == nil {
		_, _ = io.Copy(io.Discard, c.TCPConn) // it ends in an error as often as not
	}
}

type listener struct {
	*net.TCPListener
	pool    *Pool
	refusal func(reason string) []byte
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
		c := &Conn{tcp, l.pool, tcp.RemoteAddr().(*net.TCPAddr).AddrPort().Addr()}
		if err := l.pool.admit(c); err != nil {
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
			if _, err := c.Write(l.refusal(why.Error())); err == nil {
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
