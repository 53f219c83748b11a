package session

import (
	"bytes"
	"iter"
	"slices"
)

// A queue holds the input that the guest has not taken. A position in it
// counts bytes from the start of the daemon.
type queue struct {
	data  []byte
	head  int64  // the position of data[0]
	spans []span // cover data exactly

	lastTypist *Viewer // of the byte that the guest took last
	midLine    bool    // that byte was no line end
	discards   int     // how often input was thrown away
}

// A span is a stretch of input from one source.
type span struct {
	length int
	typist *Viewer // nil for boot files and stored input
	entry  bool    // it starts a line or a paste, where undo can return to
}

func isLineEnd(b byte) bool { return b == '\r' || b == '\n' }

func (q *queue) end() int64 { return q.head + int64(len(q.data)) }

// endsMidLine reports whether more input would continue a line.
func (q *queue) endsMidLine() bool {
	if len(q.data) == 0 {
		return q.midLine
	}
	return !isLineEnd(q.data[len(q.data)-1])
}

func (q *queue) push(p []byte, typist *Viewer, entry bool) {
	if len(p) == 0 {
		return
	}
	q.data = append(q.data, p...)
	if last := len(q.spans) - 1; last >= 0 && !entry && q.spans[last].typist == typist {
		q.spans[last].length += len(p)
	} else {
		q.spans = append(q.spans, span{len(p), typist, entry})
	}
}

func (q *queue) atEntry() bool { return len(q.spans) > 0 && q.spans[0].entry }

// offer returns the input up to the next entry, so that the guest stops there.
func (q *queue) offer() []byte {
	length := 0
	for i, s := range q.spans {
		if i > 0 && s.entry {
			break
		}
		length += s.length
	}
	return q.data[:length:length]
}

// take removes the n bytes that the guest has read.
func (q *queue) take(n int) {
	q.midLine = !isLineEnd(q.data[n-1])
	q.lastTypist = q.skip(n)
}

// skip removes n bytes, and returns who typed the last of them.
func (q *queue) skip(n int) (typist *Viewer) {
	q.data, q.head = q.data[n:], q.head+int64(n)
	for n > 0 {
		first := &q.spans[0]
		part := min(n, first.length)
		typist, first.length, first.entry, n = first.typist, first.length-part, false, n-part
		if first.length == 0 {
			q.spans = q.spans[1:]
		}
	}
	if len(q.data) == 0 {
		q.data, q.spans = nil, nil
	}
	return typist
}

// joinEntries makes the whole queue one entry.
func (q *queue) joinEntries() {
	for i := 1; i < len(q.spans); i++ {
		q.spans[i].entry = false
	}
}

func (q *queue) holdsFrom(typist *Viewer) bool {
	return slices.ContainsFunc(q.spans, func(s span) bool { return s.typist == typist })
}

// dropFrom removes one typist's input. The end keeps its position, so nobody
// waits for a position that will never come.
func (q *queue) dropFrom(typist *Viewer) {
	if !q.holdsFrom(typist) {
		return
	}
	old := *q
	q.data, q.spans = nil, nil
	for s, data := range old.all() {
		if s.typist != typist {
			q.push(data, s.typist, s.entry)
		}
	}
	q.head = old.end() - int64(len(q.data))
}

// all gives each span with its bytes.
func (q *queue) all() iter.Seq2[span, []byte] {
	return func(yield func(span, []byte) bool) {
		data := q.data
		for _, s := range q.spans {
			if !yield(s, data[:s.length]) {
				return
			}
			data = data[s.length:]
		}
	}
}

// wholeLines returns the queue without half a line that a pipe has sent last.
// cut says that the guest has read the start of that line already.
func (q *queue) wholeLines() (data []byte, cut bool) {
	typist := q.lastTypist
	if len(q.spans) > 0 {
		typist = q.spans[len(q.spans)-1].typist
	}
	if typist == nil || !typist.piped || !q.endsMidLine() {
		return q.data, false
	}
	end := bytes.LastIndexAny(q.data, "\r\n") + 1
	return q.data[:end], end == 0 && q.midLine && q.lastTypist == typist
}
