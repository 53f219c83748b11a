// Package output holds what a machine has printed, for readers that each go at
// their own pace. All of it may be used from any goroutine.
package output

import (
	"bytes"
	"slices"
	"sync"
	"time"

	"forthbay/session/internal/times"
)

const (
	// A machine waits while even its fastest reader is this far behind, so a
	// lone reader on a slow line sees everything.
	paceLag = 64 << 10
	// PaceGrace is how long a reader that reads nothing is waited for.
	PaceGrace = 500 * time.Millisecond
	// MaxLag is the most output that is kept for one reader.
	MaxLag = 4 << 20
	// A reader that has read nothing for this long keeps only the scrollback.
	lagGrace = 5 * time.Second
	// BlockGrace is how long a pipe at MaxLag may hold up other readers.
	BlockGrace = 2 * time.Second

	maxRead = 32 << 10
	// maxNotices is the most that wait for a terminal. A pipe with so many holds the machine up.
	maxNotices = 64
)

// A Buffer is one machine's output. A position in it counts bytes from the
// start of the daemon.
type Buffer struct {
	drained chan struct{}

	mu sync.Mutex
	// data is only appended to and cut at the front, so readers need no copy.
	data       []byte
	start      int64 // the position of data[0]
	cut        int   // bytes before data that may still be in memory
	replayFrom int64
	past       past
	scrollback int
	readers    []*Reader
	holding    bool // the machine waits for drained
	dropped    uint64
}

// New returns a buffer that keeps the given number of bytes for new readers.
func New(scrollback int) *Buffer {
	return &Buffer{drained: make(chan struct{}, 1), scrollback: scrollback}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// SetScrollback changes the number given to [New].
func (b *Buffer) SetScrollback(size int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.scrollback = size
}

func (b *Buffer) end() int64 { return b.start + int64(len(b.data)) }

// Append adds what the guest has printed.
func (b *Buffer) Append(p []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	now := time.Now()
	for _, r := range b.readers {
		if r.position == b.end() {
			r.readAt = now
		}
		signal(r.wake)
	}
	b.data = append(b.data, p...)
	b.trim(now)
}

// trim forgets what neither the scrollback nor a reader has a claim on.
func (b *Buffer) trim(now time.Time) {
	recent := max(b.start, b.replayFrom, b.end()-int64(b.scrollback))
	b.follow(recent)
	keep := recent
	for _, r := range b.readers {
		lag := b.end() - r.position
		if r.piped && r.ending != nil && lag > 2*MaxLag {
			// A finished pipe does not hold the machine, so it takes its rest along.
			r.replay = slices.Concat(r.replay, b.data[r.position-b.start:max(r.end, r.position)-b.start])
			r.position = b.end()
		} else if !r.piped && (lag > MaxLag || now.Sub(r.readAt) > lagGrace) {
			b.skip(r, max(b.start, b.end()-int64(b.scrollback)))
		}
		keep = min(keep, r.position)
	}
	b.cut += int(keep - b.start)
	b.data, b.start = b.data[keep-b.start:], keep
	if b.cut > len(b.data) {
		b.data, b.cut = bytes.Clone(b.data), 0
	}
}

func (b *Buffer) skip(r *Reader, to int64) {
	if lost := to - r.position; lost > 0 {
		r.position, r.lost, b.dropped = to, r.lost+lost, b.dropped+uint64(lost)
	}
}

// Drained is signalled when a reader that holds the machine up has moved on.
func (b *Buffer) Drained() <-chan struct{} { return b.drained }

// HoldsUntil returns until when the machine must wait for its readers, unless
// [Buffer.Drained] is signalled. In its place it may return a pipe that has to go.
// watched says that somebody is there beside a pipe.
func (b *Buffer) HoldsUntil(now time.Time, watched bool) (until time.Time, blocker *Reader) {
	b.mu.Lock()
	defer b.mu.Unlock()
	keepingUp := false
	var pipeUntil time.Time
	for _, r := range b.readers {
		lag := b.end() - r.position
		switch {
		case r.ending != nil:
		case lag <= paceLag && (!r.piped || len(r.notices) < maxNotices):
			keepingUp = true
		case !r.piped, lag < MaxLag && watched:
			until = times.Later(until, r.readAt.Add(PaceGrace))
		case watched && now.Sub(r.readAt) > BlockGrace:
			return time.Time{}, r
		default:
			pipeUntil = now.Add(PaceGrace)
		}
	}
	if keepingUp {
		until = time.Time{}
	}
	until = times.Later(until, pipeUntil)
	b.holding = until.After(now)
	return until, nil
}

// Recent returns the scrollback, which the caller must not change.
func (b *Buffer) Recent() []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	from := max(b.start, b.replayFrom, b.end()-int64(b.scrollback))
	return slices.Clip(b.data[from-b.start:])
}

// Restart begins the scrollback anew, without disturbing those who read.
func (b *Buffer) Restart() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.replayFrom, b.past = b.end(), past{end: b.end(), size: b.past.size}
	b.trim(time.Now())
}

func (b *Buffer) tell(r *Reader, item Item) {
	if r.ending == nil && (r.piped || len(r.notices) < maxNotices) {
		r.notices = append(r.notices, notice{b.end(), item})
		signal(r.wake)
	}
}

// Dropped returns how many bytes readers have missed because they fell behind.
func (b *Buffer) Dropped() uint64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.dropped
}
