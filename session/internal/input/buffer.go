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
	midLine    bool    // that byte was no line end
}

// A span is a stretch of input from one source.
type span struct {
	length int
	source *Source // nil for boot files and stored input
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

func (b *buffer) push(p []byte, source *Source, entry bool) {
	if len(p) == 0 {
		return
	}
	b.data = append(b.data, p...)
	if last := len(b.spans) - 1; last >= 0 && !entry && b.spans[last].source == source {
		b.spans[last].length += len(p)
	} else {
		b.spans = append(b.spans, span{len(p), source, entry})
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

// take removes the n bytes that the guest has read.
func (b *buffer) take(n int) {
	b.midLine = !isLineEnd(b.data[n-1])
	b.lastSource = b.skip(n)
}

// skip removes n bytes, and returns who typed the last of them.
func (b *buffer) skip(n int) (source *Source) {
	b.data, b.head = b.data[n:], b.head+int64(n)
	for n > 0 {
		first := &b.spans[0]
		part := min(n, first.length)
		source, first.length, first.entry, n = first.source, first.length-part, false, n-part
		if first.length == 0 {
			b.spans = b.spans[1:]
		}
	}
	if len(b.data) == 0 {
		b.data, b.spans = nil, nil
	}
	return source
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

// dropFrom removes one source's input. The end keeps its position, so nobody
// waits for a position that will never come.
func (b *buffer) dropFrom(source *Source) {
	if !b.holdsFrom(source) {
		return
	}
	old := *b
	b.data, b.spans = nil, nil
	for s, data := range old.all() {
		if s.source != source {
			b.push(data, s.source, s.entry)
		}
	}
	b.head = old.end() - int64(len(b.data))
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
