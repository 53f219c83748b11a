package output

import (
	"bytes"
	"fmt"
	"slices"

	"forthbay/internal/screen"
)

// A past is the screen as it was where the scrollback starts. The two together
// redraw a program exactly, however long it has run.
type past struct {
	screen *screen.Screen // nil until output has left the scrollback
	end    int64          // the position up to which it has followed
	size   screen.Size    // of the terminal that the guest draws for
}

// follow gives the past what is about to leave the scrollback.
func (b *Buffer) follow(position int64) {
	p := &b.past
	if position <= p.end {
		return
	}
	if p.screen == nil {
		p.screen = screen.New(p.size)
	}
	p.screen.Resize(p.size)
	p.screen.Follow(b.data[p.end-b.start : position-b.start])
	p.end = position
}

// screenAt returns a copy of the screen at a position in the scrollback.
func (b *Buffer) screenAt(position int64) *screen.Screen {
	s := screen.New(b.past.size)
	if b.past.screen != nil {
		s.Follow(b.past.screen.Redraw())
	}
	s.Follow(b.data[b.past.end-b.start : position-b.start])
	return s
}

// replay returns what a terminal that attaches gets first. It rings no bell and
// asks nothing, since the answer would be typed into a guest that asked long ago.
func (b *Buffer) replay() (out []byte) {
	recent := b.data[b.past.end-b.start:]
	s := screen.New(b.past.size)
	if b.past.screen != nil {
		// Text is best begun at a line, and needs the lines above it only if a
		// code goes back to them.
		text, _, hasCodes := bytes.Cut(recent, []byte("\x1b"))
		begun := bytes.IndexByte(text[:min(len(text), len(recent)/2)], '\n') + 1
		s, recent = b.screenAt(b.past.end+int64(begun)), recent[begun:]
		if out = s.Resume(); hasCodes && bytes.Count(text, []byte("\n")) <= s.Size().Rows {
			out = s.Redraw()
		}
		out = out[:len(out)-len(s.Unfinished())]
	}
	out = s.Pass(out, recent)
	return append(out, s.Unfinished()...)
}

// AddTerminal is [Buffer.Add] for a reader that keeps a screen. It gets what
// brings that up to date, at the start and after each loss.
func (b *Buffer) AddTerminal() *Reader {
	b.mu.Lock()
	defer b.mu.Unlock()
	r := b.add(false, b.replay())
	r.terminal = true
	return r
}

// Lead makes a reader the one whose terminal the guest draws for and asks, until
// another leads.
func (b *Buffer) Lead(r *Reader, size screen.Size) {
	b.mu.Lock()
	defer b.mu.Unlock()
	r.leads, b.past.size = true, size.Modelled()
	if i := slices.Index(b.readers, r); i >= 0 {
		b.readers = append(slices.Delete(b.readers, i, i+1), r)
	}
}

// Leads reports whether, of the readers that are left, r was the last to lead.
func (b *Buffer) Leads(r *Reader) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, other := range slices.Backward(b.readers) {
		if other.leads || other == r {
			return other == r && r.leads
		}
	}
	return false
}

// sizeCode starts saved output that has a past. It is a stored format.
const sizeCode = "\x1b[8;%d;%dt"

// Saved returns the scrollback, after output that redraws its past.
func (b *Buffer) Saved() []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	recent := slices.Clip(b.data[b.past.end-b.start:])
	if b.past.screen == nil {
		return recent
	}
	size := b.past.size.Modelled()
	return slices.Concat(fmt.Appendf(nil, sizeCode, size.Rows, size.Columns), b.past.screen.Redraw(), recent)
}

// Load appends what [Buffer.Saved] has returned.
func (b *Buffer) Load(saved []byte) {
	var size screen.Size
	if _, err := fmt.Fscanf(bytes.NewReader(saved), sizeCode, &size.Rows, &size.Columns); err == nil {
		_, saved, _ = bytes.Cut(saved, []byte("t"))
		b.mu.Lock()
		b.past.size = size
		b.mu.Unlock()
	}
	b.Append(saved)
}
