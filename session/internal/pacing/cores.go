package pacing

import (
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// MaxQueueTime is the longest that a machine can lose by being asked things.
	// Each request costs it its place in the line for a core.
	MaxQueueTime = 100 * time.Millisecond
	// For typingSpan after a key, another is likely.
	typingSpan = 2 * time.Second
)

// Cores shares the processors among a host's busy machines.
type Cores struct {
	tokens  chan struct{}
	lastKey atomic.Pointer[time.Time]
}

// NewCores leaves one processor over, so that a key never waits for a slice to end.
func NewCores() *Cores {
	c := &Cores{tokens: make(chan struct{}, max(1, runtime.GOMAXPROCS(0)-1))}
	for range cap(c.tokens) {
		c.tokens <- struct{}{}
	}
	return c
}

// NoteKey records that someone is typing, at any machine.
func (c *Cores) NoteKey() { c.lastKey.Store(new(time.Now())) }

// A Turn is ready to receive from when a slice may run. A nil one never is.
type Turn <-chan struct{}

// RightAway is a turn that needs no waiting.
var RightAway = func() Turn {
	c := make(chan struct{})
	close(c)
	return c
}()

// A Place is one machine's place in the line for a core.
type Place struct {
	since time.Time // zero if it does not wait
}

// Leave is for a machine that does not want a core just now.
func (p *Place) Leave() { p.since = time.Time{} }

// Queue returns the turn of a busy machine.
func (c *Cores) Queue(p *Place, now time.Time) Turn {
	if p.since.IsZero() {
		p.since = now
	} else if now.Sub(p.since) > MaxQueueTime {
		return RightAway
	}
	return c.tokens
}

// Done ends a turn that has been received from. It yields only while someone
// types, since a thread that always yields gets little of a crowded host.
func (c *Cores) Done(p *Place, turn Turn) {
	if p.Leave(); turn == RightAway {
		return
	}
	if last := c.lastKey.Load(); last != nil && time.Since(*last) < typingSpan {
		yieldCore()
	}
	c.tokens <- struct{}{}
}
