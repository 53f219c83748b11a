package access

import (
	"context"
	"sync"

	"forthbay/console/internal/listen"
)

// Connect charges a connection to the caller until leave is called. On a daemon
// that is full, it refuses everyone but admins. The context ends with ctx, with
// leave, or with [ErrRevoked] when the caller is no longer known.
func (c *Caller) Connect(ctx context.Context, conn *listen.Conn) (_ context.Context, leave func(), err error) {
	kind := connections
	crowded := conn.Crowded()
	if crowded != nil && !c.isAdmin() {
		return nil, nil, c.refused(crowded)
	} else if crowded != nil {
		kind = spareConnections
	}
	g := c.gate
	g.mu.Lock()
	defer g.mu.Unlock()
	if !c.known() {
		return nil, nil, c.refused(ErrRevoked)
	}
	if err := c.take(kind, 1); err != nil {
		if crowded != nil {
			err = crowded
		}
		return nil, nil, c.refused(err)
	}
	conn.Keep(true)
	held := &connection{Caller: c}
	ctx, held.cancel = context.WithCancelCause(ctx)
	g.connections[held] = struct{}{}
	return ctx, sync.OnceFunc(func() {
		held.cancel(nil)
		conn.Keep(false)
		c.giveBack(kind, 1)
		g.mu.Lock()
		defer g.mu.Unlock()
		delete(g.connections, held)
	}), nil
}

type connection struct {
	*Caller
	cancel context.CancelCauseFunc
}

// HasAdmin reports whether there is anyone whom a full daemon would let in.
func (g *Gate) HasAdmin() bool { return g.policy.Load().hasAdmin }
