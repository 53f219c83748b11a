package listen

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

// A peer that is silent through this many checks is dead.
const missedChecks = 4

// ErrSilent means that a peer has stopped answering.
var ErrSilent = errors.New("the peer does not answer (limits.keepalive)")

// A Pulse tells a dead peer from a quiet one. It counts checks and not time: a
// daemon whose host stood still has asked nothing, so nobody has failed to answer.
type Pulse struct{ missed atomic.Int32 }

// Heard notes a sign of life. Any goroutine may call it.
func (p *Pulse) Heard() { p.missed.Store(0) }

// Watch calls ask, which must not wait, once in each period. It returns
// [ErrSilent] if the peer is dead, or nil when ctx ends.
func (p *Pulse) Watch(ctx context.Context, period time.Duration, ask func()) error {
	for ticks := time.Tick(period); ; ask() {
		select {
		case <-ctx.Done():
			return nil
		case <-ticks:
		}
		if p.missed.Add(1) > missedChecks {
			return ErrSilent
		}
	}
}
