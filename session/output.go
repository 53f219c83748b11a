package session

import (
	"bytes"
	"slices"
	"sync"
	"time"
)

const (
	// A machine waits while even its fastest reader is this far behind, so a
	// lone viewer on a slow line sees everything.
	paceLag = 64 << 10
	// A viewer that has read nothing for this long is not waited for.
	paceGrace = 500 * time.Millisecond
	// maxLag is the most output that is kept for one reader.
	maxLag = 4 << 20
	// A viewer that has read nothing for this long keeps only the scrollback.
	lagGrace = 5 * time.Second
	// A pipe at maxLag holds up the machine's other viewers only this long.
	blockGrace = 2 * time.Second

	maxRead    = 32 << 10
	maxNotices = 16
)

// An output holds what a machine has printed, for viewers that each read at
// their own pace. A position in it counts bytes from the start of the daemon.
type output struct {
	// drained tells the loop that a reader has moved on.
	drained chan struct{}

	mu sync.Mutex
	// data is only appended to and cut at the front, so readers need no copy.
	data       []byte
	start      int64 // the position of data[0]
	cut        int   // bytes before data that may still be in memory
	replayFrom int64
	scrollback int
	viewers    []*Viewer
	holding    bool // the loop waits for drained
	dropped    uint64
}

// A cursor is a viewer's place in the output, which guards it.
type cursor struct {
	position int64
	readAt   time.Time // when it last read, or last had nothing to read
	replay   []byte
	lost     int64 // bytes skipped since it last read
	notices  []notice
	ending   error // not nil once end is fixed
	end      int64
	wake     chan struct{}
}

type notice struct {
	position int64
	text     string
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (o *output) init(scrollback int) {
	o.drained, o.scrollback = make(chan struct{}, 1), scrollback
}

func (o *output) setScrollback(size int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.scrollback = size
}

func (o *output) end() int64 { return o.start + int64(len(o.data)) }

func (o *output) append(p []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	now := time.Now()
	for _, v := range o.viewers {
		if v.position == o.end() {
			v.readAt = now
		}
		signal(v.wake)
	}
	o.data = append(o.data, p...)
	o.trim(now)
}

// trim forgets what neither the scrollback nor a reader has a claim on.
func (o *output) trim(now time.Time) {
	recent := max(o.start, o.end()-int64(o.scrollback))
	keep := recent
	for _, v := range o.viewers {
		lag := o.end() - v.position
		if v.piped && v.ending != nil && lag > 2*maxLag {
			// A finished pipe does not hold the machine, so it takes its rest along.
			v.replay = slices.Concat(v.replay, o.data[v.position-o.start:max(v.end, v.position)-o.start])
			v.position = o.end()
		} else if !v.piped && (lag > maxLag || now.Sub(v.readAt) > lagGrace) {
			o.skip(v, recent)
		}
		keep = min(keep, v.position)
	}
	o.cut += int(keep - o.start)
	o.data, o.start = o.data[keep-o.start:], keep
	if o.cut > len(o.data) {
		o.data, o.cut = bytes.Clone(o.data), 0
	}
}

func (o *output) skip(v *Viewer, to int64) {
	if lost := to - v.position; lost > 0 {
		v.position, v.lost, o.dropped = to, v.lost+lost, o.dropped+uint64(lost)
	}
}

// catchUp spares whoever has sent a break a long wait for the prompt.
func (o *output) catchUp(client *Client) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, v := range o.viewers {
		if client != nil && v.client == client && !v.piped && o.end()-v.position > 2*paceLag {
			o.skip(v, o.end())
		}
	}
}

// holdsUntil returns until when the machine must wait for its readers, unless
// drained is signalled. In its place it may return a pipe that has to go.
func (o *output) holdsUntil(now time.Time, watched bool) (until time.Time, blocker *Viewer) {
	o.mu.Lock()
	defer o.mu.Unlock()
	keepingUp := false
	var pipeUntil time.Time
	for _, v := range o.viewers {
		lag := o.end() - v.position
		switch {
		case v.ending != nil:
		case lag <= paceLag:
			keepingUp = true
		case !v.piped:
			until = later(until, v.readAt.Add(paceGrace))
		case lag < maxLag && watched:
			until = later(until, v.readAt.Add(paceGrace))
		case watched && now.Sub(v.readAt) > blockGrace:
			return time.Time{}, v
		default:
			pipeUntil = now.Add(paceGrace)
		}
	}
	if keepingUp {
		until = time.Time{}
	}
	until = later(until, pipeUntil)
	o.holding = until.After(now)
	return until, nil
}

// recent returns the scrollback, which the caller must not change.
func (o *output) recent() []byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	from := max(o.start, o.replayFrom, o.end()-int64(o.scrollback))
	return slices.Clip(o.data[from-o.start:])
}

// restart begins the scrollback anew, without disturbing those who read.
func (o *output) restart() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.replayFrom = o.end()
}

func (o *output) add(v *Viewer, replay []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	v.cursor = cursor{position: o.end(), readAt: time.Now(), replay: replay, wake: make(chan struct{}, 1)}
	o.viewers = append(o.viewers, v)
}

func (o *output) remove(v *Viewer) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.viewers = slices.DeleteFunc(o.viewers, func(other *Viewer) bool { return other == v })
	v.end = min(v.end, v.position)
	o.trim(time.Now())
}

// finish lets a viewer read up to here, and then gives it why.
func (o *output) finish(v *Viewer, why error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	v.ending, v.end = why, o.end()
	signal(v.wake)
}

func (o *output) attached() []*Viewer {
	o.mu.Lock()
	defer o.mu.Unlock()
	return slices.Clone(o.viewers)
}

// announce gives a line to each viewer with a terminal.
func (o *output) announce(text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, v := range o.viewers {
		if !v.piped && v.ending == nil && len(v.notices) < maxNotices {
			v.notices = append(v.notices, notice{o.end(), text})
			signal(v.wake)
		}
	}
}

// read returns what is next for a viewer, which may be nothing yet.
func (o *output) read(v *Viewer) (Output, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	limit := o.end()
	if v.ending != nil {
		limit = v.end
	}
	if len(v.notices) > 0 {
		limit = min(limit, v.notices[0].position)
	}
	var next Output
	switch {
	case len(v.replay) > 0:
		n := min(len(v.replay), maxRead)
		next.Data, v.replay = v.replay[:n], v.replay[n:]
	case v.lost > 0:
		next.Lost, v.lost = v.lost, 0
	case v.position < limit:
		limit = min(limit, v.position+maxRead)
		next.Data, v.position = slices.Clip(o.data[v.position-o.start:limit-o.start]), limit
		v.readAt = time.Now()
		if o.holding {
			signal(o.drained)
		} else if v.position == o.end() {
			o.trim(v.readAt)
		}
	case len(v.notices) > 0:
		next.Notice, v.notices = v.notices[0].text, v.notices[1:]
	default:
		return next, v.ending
	}
	return next, nil
}

func (o *output) droppedBytes() uint64 {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.dropped
}
