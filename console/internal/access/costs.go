package access

import (
	"context"
	"errors"
	"io"
	"sync"
)

// A Holding is memory that the daemon holds for a caller's transfer. Its owner
// must not use it from two goroutines at once.
type Holding struct {
	caller *Caller
	size   int64
}

// Holding returns an empty holding, which has to be released.
func (c *Caller) Holding() *Holding { return &Holding{caller: c} }

// Resize changes what is held, if the limits allow it. Call it before allocating.
func (h *Holding) Resize(size int) error {
	if more := int64(size) - h.size; more < 0 {
		h.caller.giveBack(transferBytes, -more)
	} else if more > 0 {
		if err := h.caller.take(transferBytes, more); err != nil {
			return h.caller.refused(err)
		}
	}
	h.size = int64(size)
	return nil
}

// Release gives all of it back.
func (h *Holding) Release() { _ = h.Resize(0) } // only growth can fail

// Hold charges the caller with size bytes until release is called.
func (c *Caller) Hold(size int) (release func(), err error) {
	h := c.Holding()
	return h.Release, h.Resize(size)
}

// ReadAll is [io.ReadAll] that charges the caller until release is called.
func (c *Caller) ReadAll(r io.Reader) (data []byte, release func(), err error) {
	h := c.Holding()
	for err == nil {
		if len(data) == cap(data) {
			size := len(data) + max(len(data)/2, 4<<10)
			if err = h.Resize(size); err != nil {
				break
			}
			data = append(make([]byte, 0, size), data...)
		}
		var n int
		n, err = r.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
	}
	if !errors.Is(err, io.EOF) {
		h.Release()
		return nil, h.Release, err
	}
	return data, h.Release, nil
}

// maxTurns is how many costly requests run at once.
const maxTurns = 4

// turns queues costly requests. A user has one place in the queue, so a
// thousand requests of one user delay another's by one.
type turns struct {
	all    chan struct{}
	mu     sync.Mutex
	byUser map[string]chan struct{}
}

func (t *turns) of(user string) chan struct{} {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.byUser[user] == nil {
		t.byUser[user] = make(chan struct{}, 1)
	}
	return t.byUser[user]
}

// Turn waits until the caller may do work that takes much memory or processor
// time, such as packing a machine. That work must not wait for a client or a
// guest. done may be called more than once.
func (c *Caller) Turn(ctx context.Context) (done func(), err error) {
	own, all := c.gate.turns.of(c.User), c.gate.turns.all
	select {
	case own <- struct{}{}:
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	select {
	case all <- struct{}{}:
		return sync.OnceFunc(func() { <-all; <-own }), nil
	case <-ctx.Done():
		<-own
		return nil, context.Cause(ctx)
	}
}
