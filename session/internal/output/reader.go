package output

import (
	"context"
	"slices"
	"time"

	"forthbay/session/internal/remark"
)

// A Reader is one place in a [Buffer], whose lock guards it.
type Reader struct {
	piped    bool // it must miss nothing
	terminal bool // see AddTerminal
	leads    bool
	wake     chan struct{}

	position int64
	readAt   time.Time // when it last read, or last had nothing to read
	replay   []byte
	lost     int64 // bytes skipped since it last read
	notices  []notice
	ending   error // not nil once end is fixed
	end      int64
}

type notice struct {
	position int64
	item     Item
}

// An Item is the next thing to show. One of its fields is set.
type Item struct {
	Data   []byte
	Notice string
	Remark *remark.Remark
	Lost   int64
}

// Add returns a reader that gets replay, and then all new output.
func (b *Buffer) Add(piped bool, replay []byte) *Reader {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.add(piped, replay)
}

func (b *Buffer) add(piped bool, replay []byte) *Reader {
	r := &Reader{piped: piped, position: b.end(), readAt: time.Now(), replay: replay, wake: make(chan struct{}, 1)}
	b.readers = append(b.readers, r)
	return r
}

// SkipReplay makes a new reader start with new output.
func (b *Buffer) SkipReplay(r *Reader) {
	b.mu.Lock()
	defer b.mu.Unlock()
	r.replay = nil
}

// Remove keeps nothing more for a reader.
func (b *Buffer) Remove(r *Reader) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.readers = slices.DeleteFunc(b.readers, func(other *Reader) bool { return other == r })
	r.end = min(r.end, r.position)
	b.trim(time.Now())
}

// Finish lets a reader read up to here, and then gives it why.
func (b *Buffer) Finish(r *Reader, why error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	r.ending, r.end = why, b.end()
	signal(r.wake)
}

// Tell gives a line to one reader.
func (b *Buffer) Tell(r *Reader, text string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.tell(r, Item{Notice: text})
}

// Remark gives a remark to one reader.
func (b *Buffer) Remark(r *Reader, what remark.Remark) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.tell(r, Item{Remark: &what})
}

// CatchUp spares a reader that is far behind a long wait for what comes next.
func (b *Buffer) CatchUp(r *Reader) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !r.piped && b.end()-r.position > 2*paceLag {
		b.skip(r, b.end())
	}
}

// Skip gives up all that a reader has not read, and the given number of bytes
// that it read but could not deliver.
func (b *Buffer) Skip(r *Reader, undelivered int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	r.replay, r.lost, b.dropped = nil, r.lost+int64(undelivered), b.dropped+uint64(undelivered)
	b.skip(r, b.end())
}

// Next waits for a reader's next item, or for the error given to [Buffer.Finish].
func (b *Buffer) Next(ctx context.Context, r *Reader) (Item, error) {
	for ctx.Err() == nil {
		next, err := b.read(r)
		if err != nil || len(next.Data) > 0 || next.Notice != "" || next.Remark != nil || next.Lost > 0 {
			return next, err
		}
		select {
		case <-r.wake:
		case <-ctx.Done():
		}
	}
	return Item{}, context.Cause(ctx)
}

// read returns what is next for a reader, which may be nothing yet.
func (b *Buffer) read(r *Reader) (Item, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	limit := b.end()
	if r.ending != nil {
		limit = r.end
	}
	if len(r.notices) > 0 {
		limit = min(limit, r.notices[0].position)
	}
	var next Item
	switch {
	case len(r.replay) > 0:
		n := min(len(r.replay), maxRead)
		next.Data, r.replay = r.replay[:n], r.replay[n:]
	case r.lost > 0:
		if r.terminal {
			b.skip(r, b.past.end)
			r.replay = b.screenAt(r.position).Resume()
		}
		next.Lost, r.lost = r.lost, 0
	case r.position < limit:
		limit = min(limit, r.position+maxRead)
		next.Data, r.position = slices.Clip(b.data[r.position-b.start:limit-b.start]), limit
		r.readAt = time.Now()
		if b.holding {
			signal(b.drained)
		} else if r.position == b.end() {
			b.trim(r.readAt)
		}
	case len(r.notices) > 0:
		next, r.notices = r.notices[0].item, r.notices[1:]
		if b.holding {
			signal(b.drained)
		}
	default:
		return next, r.ending
	}
	return next, nil
}
