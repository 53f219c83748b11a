package ssh

import (
	"io"
	"sync"

	"golang.org/x/crypto/ssh"

	"forthbay/console/internal/access"
)

const (
	// channelWindow is how much the SSH library buffers for a channel that is not read.
	channelWindow = 2 << 20
	backlogStep   = 64 << 10
)

// A backlog charges a connection's user with the input that the SSH library may
// hold. The library does not say, so this is an upper bound: what has arrived,
// up to a window for each channel that is not waiting in Read.
type backlog struct {
	mu      sync.Mutex
	holding *access.Holding // nil while no user is known
	unread  int             // channels
	size    int
}

func (b *backlog) chargeTo(caller *access.Caller) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.holding = caller.Holding()
}

func (b *backlog) release() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.holding.Release()
	b.holding = nil
}

// arrived fails if the user has no room for n more bytes.
func (b *backlog) arrived(n int) error { return b.update(n, 0) }

func (b *backlog) update(arrived, unread int) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.unread += unread
	b.size = min(b.size+arrived, max(b.unread, 0)*channelWindow)
	if b.holding == nil {
		return nil
	}
	return b.holding.Resize(b.size / backlogStep * backlogStep)
}

// accept opens a channel, and counts it until its end is called. It counts from
// before the client is answered, who may then send a whole window at once.
func (b *backlog) accept(offer ssh.NewChannel) (c *followedChannel, requests <-chan *ssh.Request, err error) {
	c = &followedChannel{backlog: b}
	c.change(func() {})
	if c.Channel, requests, err = offer.Accept(); err != nil {
		c.end()
		return nil, nil, err
	}
	// Nothing reads what a client sends as standard error, which shares the window.
	go func() { _, _ = io.Copy(io.Discard, c.Stderr()) }()
	return c, requests, nil
}

type followedChannel struct {
	ssh.Channel
	backlog *backlog

	mu              sync.Mutex
	reading, closed bool
	counted         int // 1 while it counts as unread
}

func (c *followedChannel) change(f func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	f()
	was := c.counted
	if c.counted = 1; c.reading || c.closed {
		c.counted = 0
	}
	_ = c.backlog.update(0, c.counted-was) // nothing has arrived, so nothing grows
}

func (c *followedChannel) end() { c.change(func() { c.closed = true }) }

func (c *followedChannel) Read(p []byte) (int, error) {
	c.change(func() { c.reading = true })
	defer c.change(func() { c.reading = false })
	return c.Channel.Read(p)
}
