package listen

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"forthbay/config"
)

// maxOnTrial bounds the connections beyond the limits that have yet to show
// that they are an admin's or a health check.
const maxOnTrial = 64

var errStopping = errors.New("the daemon is stopping")

// ErrLimit means that a limit is reached.
var ErrLimit = errors.New("the limit")

// A Pool counts and owns the connections of several listeners.
type Pool struct {
	limits   func() config.Limits
	log      *slog.Logger
	refusals chan struct{}

	mu        sync.Mutex
	closed    bool
	conns     map[*Conn]struct{}
	counted   int
	byAddress map[netip.Addr]int
	onTrial   []*Conn // oldest first
	idle      []*Conn // likewise; see Conn.SetIdle
}

// NewPool returns a pool that asks for the limits at each connection.
func NewPool(limits func() config.Limits, log *slog.Logger) *Pool {
	return &Pool{
		limits: limits, log: log, refusals: make(chan struct{}, maxRefusals),
		conns: map[*Conn]struct{}{}, byAddress: map[netip.Addr]int{},
	}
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

// admit returns why c is refused, if it is.
func (p *Pool) admit(c *Conn, trial bool) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return errStopping
	}
	if err := p.count(c); err != nil && !trial {
		return err
	} else if err != nil {
		p.try(c)
	}
	p.conns[c] = struct{}{}
	return nil
}

// count gives c a place within the limits, if one is free or an idle connection has it.
func (p *Pool) count(c *Conn) error {
	limits := p.limits()
	if addressFull := p.byAddress[c.from] >= limits.ConnectionsPerAddress; addressFull || p.counted >= limits.Connections {
		if at := slices.IndexFunc(p.idle, func(idle *Conn) bool { return !addressFull || idle.from == c.from }); at >= 0 {
			idle := p.idle[at]
			p.forget(idle)
			idle.TCPConn.Close()
		}
	}
	switch {
	case p.counted >= limits.Connections:
		return fmt.Errorf("%w of %d connections is reached (limits.connections)", ErrLimit, limits.Connections)
	case p.byAddress[c.from] >= limits.ConnectionsPerAddress:
		return fmt.Errorf("%w of %d connections from one address is reached (limits.connections_per_address)",
			ErrLimit, limits.ConnectionsPerAddress)
	}
	c.counted = true
	p.counted++
	p.byAddress[c.from]++
	return nil
}

// try puts c on trial. To make room, it drops the oldest connection of the
// address that has the most, so a flood pushes out only its own.
func (p *Pool) try(c *Conn) {
	if p.onTrial = append(p.onTrial, c); len(p.onTrial) <= maxOnTrial {
		return
	}
	held := map[netip.Addr]int{}
	for _, other := range p.onTrial {
		held[other.from]++
	}
	dropped := slices.MaxFunc(p.onTrial, func(a, b *Conn) int { return held[a.from] - held[b.from] })
	p.endTrial(dropped)
	dropped.TCPConn.Close()
}

func (p *Pool) endTrial(c *Conn) { p.onTrial = without(p.onTrial, c) }

func (p *Pool) forget(c *Conn) {
	delete(p.conns, c)
	p.endTrial(c)
	if c.counted {
		c.counted, p.idle = false, without(p.idle, c)
		p.counted--
		if p.byAddress[c.from]--; p.byAddress[c.from] == 0 {
			delete(p.byAddress, c.from)
		}
	}
}

func without(conns []*Conn, c *Conn) []*Conn {
	return slices.DeleteFunc(conns, func(other *Conn) bool { return other == c })
}

// A Conn is a connection that counts against the limits until it is closed.
type Conn struct {
	*net.TCPConn
	pool    *Pool
	from    netip.Addr
	counted bool // or else it is beyond the limits
}

// Crowded returns the limit that the connection is beyond, if there is still no
// place for it.
func (c *Conn) Crowded() error {
	p := c.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, open := p.conns[c]; !open {
		return net.ErrClosed
	} else if c.counted {
		return nil
	}
	err := p.count(c)
	if err == nil {
		p.endTrial(c)
	}
	return err
}

// Keep says whether a connection beyond the limits is safe from newer ones.
func (c *Conn) Keep(safe bool) {
	p := c.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, open := p.conns[c]; open && !c.counted {
		if p.endTrial(c); !safe {
			p.try(c)
		}
	}
}

// SetIdle says whether the connection only waits for another request. It is
// charged to no user then, so it gives way to any that needs its place.
func (c *Conn) SetIdle(idle bool) {
	p := c.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.idle = without(p.idle, c); idle && c.counted {
		p.idle = append(p.idle, c)
	}
}

// Close closes the connection and frees its place.
func (c *Conn) Close() error {
	c.pool.mu.Lock()
	c.pool.forget(c)
	c.pool.mu.Unlock()
	return c.TCPConn.Close()
}

// Linger lets the client take what was sent last. Closing a socket that has
// unread input resets it, and the client may never see that.
func (c *Conn) Linger() {
	if c.CloseWrite() == nil && c.SetReadDeadline(time.Now().Add(refusalTime)) == nil {
		_, _ = io.Copy(io.Discard, c.TCPConn) // it ends in an error as often as not
	}
}
