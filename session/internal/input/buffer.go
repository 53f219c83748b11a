package input

import (
	"iter"
	"slices"
)

// A buffer is text that knows who typed which part. A position in it counts
// bytes from the start of the daemon.
type buffer struct {
	data  []byte
	head  int64  // the position of data[0]
	spans []span // cover data exactly

	lastSource *Source // of the byte that the guest took last
	lastText   *Text   // likewise
	midLine    bool    // that byte was no line end
}

// A span is a stretch of input from one source.
type span struct {
	length int
	source *Source // nil for boot files and stored input
	text   *Text   // nil for single keys
	entry  bool    // it starts a line or a paste, where undo can return to
}

func isLineEnd(b byte) bool { return b == '\r' || b == '\n' }

func (b *buffer) end() int64 { return b.head + int64(len(b.data)) }

// endsMidLine reports whether more input would continue a line.
func (b *buffer) endsMidLine() bool {
	if len(b.data) == 0 {
		return b.midLine
	}
	return !isLineEnd(b.data[len(b.data)-1])
}

func (b *buffer) push(p []byte, s span) {
	if len(p) == 0 {
		return
	}
	b.data = append(b.data, p...)
	if last := len(b.spans) - 1; last >= 0 && !s.entry && b.spans[last].source == s.source && b.spans[last].text == s.text {
		b.spans[last].length += len(p)
	} else {
		s.length = len(p)
		b.spans = append(b.spans, s)
	}
}

// firstEntry returns the text up to the start of the next entry.
func (b *buffer) firstEntry() []byte {
	length := 0
	for i, s := range b.spans {
		if i > 0 && s.entry {
			break
		}
		length += s.length
	}
	return b.data[:length:length]
}

// take removes the bytes that the guest has read.
func (b *buffer) take(taken []byte, enter byte) {
	last := b.skip(len(taken), enter, true)
	b.lastSource, b.lastText, b.midLine = last.source, last.text, !isLineEnd(taken[len(taken)-1])
}

// skip removes n bytes, and returns the span that the last of them were in.
func (b *buffer) skip(n int, enter byte, taken bool) (last span) {
	b.head += int64(n)
	for n > 0 {
		first := &b.spans[0]
		part := min(n, first.length)
		first.text.pass(b.data[:part], enter, taken)
		last, b.data, n = *first, b.data[part:], n-part
		// An entry begins with the first byte that the guest reads.
		first.length, first.entry = first.length-part, first.entry && !taken
		if first.length == 0 {
			b.spans = b.spans[1:]
		}
	}
	if len(b.data) == 0 {
		b.data, b.spans = nil, nil
	}
	return last
}

// joinEntries makes the whole buffer one entry.
func (b *buffer) joinEntries() {
	for i := 1; i < len(b.spans); i++ {
		b.spans[i].entry = false
	}
}

func (b *buffer) holdsFrom(source *Source) bool {
	return slices.ContainsFunc(b.spans, func(s span) bool { return s.source == source })
}

// countAfter returns how many of a source's bytes lie beyond a position.
func (b *buffer) countAfter(position int64, source *Source) (count int64) {
	end := b.head
	for _, s := range b.spans {
		if end += int64(s.length); s.source == source {
			count += min(max(end-position, 0), int64(s.length))
		}
	}
	return count
}

// dropFrom removes one source's input. The end keeps its position, so nobody
// waits for a position that will never come, and what lay before moves up.
func (b *buffer) dropFrom(source *Source) {
	old := *b
	b.data, b.spans = nil, nil
	for s, data := range old.all() {
		if s.source != source {
			b.push(data, s)
		}
	}
	b.head = old.end() - int64(len(b.data))
	end := b.head
	for _, s := range b.spans {
		if end += int64(s.length); s.source != nil {
			s.source.end = end
		}
	}
}

// all gives each span with its bytes.
func (b *buffer) all() iter.Seq2[span, []byte] {
	return func(yield func(span, []byte) bool) {
		data := b.data
		for _, s := range b.spans {
			if !yield(s, data[:s.length]) {
				return
			}
			data = data[s.length:]
		}
	}
}
