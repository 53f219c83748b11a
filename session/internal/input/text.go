package input

import (
	"bytes"
	"time"

	"forthbay/emulator"
	"forthbay/internal/text"
)

const (
	// maxSkippedLine bounds how much of a line is awaited before it is skipped.
	maxSkippedLine = 4 << 10
	// pollerPatience is how long a program that never waits goes without an
	// ambiguous byte, where programs use control keys.
	pollerPatience = time.Second
)

// A Text is one pipe, paste or boot file, as opposed to single keys. It belongs
// to the queue's goroutine.
type Text struct {
	Name string

	lineEnds int // that have been taken or skipped
	line     int // of the byte that the guest took last
	// rest finds the end of a broken definition, while that is being skipped.
	rest    func(line []byte) (n int, ended bool)
	stopped bool // nothing more of it is to be read
}

// SkipDefinition discards what follows, as [emulator.Report.Rest] describes.
func (t *Text) SkipDefinition(rest func(line []byte) (n int, ended bool)) { t.rest = rest }

// Skipping reports whether the end of a broken definition has yet to come.
func (t *Text) Skipping() bool { return t.rest != nil }

// Stop discards the rest of the text, also what has not arrived.
func (t *Text) Stop() { t.stopped, t.rest = true, nil }

// pass counts the lines of bytes that leave the queue.
func (t *Text) pass(p []byte, enter byte, taken bool) {
	if t == nil || len(p) == 0 {
		return
	}
	if taken {
		t.line = t.lineOf(p, enter)
	}
	t.lineEnds += bytes.Count(p, []byte{enter})
}

// lineOf returns the line that the last of the next bytes is in.
func (t *Text) lineOf(next []byte, enter byte) int {
	return 1 + t.lineEnds + bytes.Count(next[:len(next)-1], []byte{enter})
}

// Reading returns the text and the place that the guest is reading once it has
// taken n bytes of an offer. The text is nil if it reads single keys.
func (q *Queue) Reading(o Offer, n int) (*Text, emulator.Place) {
	switch last := q.waiting.lastText; {
	case n > 0 && o.Text != nil:
		return o.Text, emulator.Place{File: o.Text.Name, Line: o.Text.lineOf(o.Bytes[:n], q.Settings.Enter)}
	case n == 0 && last != nil:
		return last, emulator.Place{File: last.Name, Line: last.line}
	}
	return nil, emulator.Place{}
}

// A Reader is what will take the next byte.
type Reader uint8

// The readers.
const (
	Unknown Reader = iota // the guest is busy
	Prompt
	Program
)

// Sift discards what is not to be read from the head of the queue. If it meets
// a byte that is a key to a program but layout to a prompt, it asks who reads.
func (q *Queue) Sift(reader func() Reader) {
	q.starved = false
	for q.Len() > 0 && q.siftHead(reader) {
	}
	q.forgetPassedCtrlC()
}

// siftHead reports whether it has made progress.
func (q *Queue) siftHead(reader func() Reader) bool {
	w := &q.waiting
	first := w.spans[0]
	t, head := first.text, w.data[:first.length]
	switch {
	case t == nil:
		return false
	case t.stopped:
		q.discard(len(head))
		return true
	case t.rest != nil:
		return q.skipLine(t, head)
	case q.clearedUpTo() > w.head || q.standIn != nil:
		return false
	}
	switch reader() {
	case Unknown:
		if q.doubtSince.IsZero() {
			q.doubtSince = time.Now()
		}
		if !q.Settings.CtrlCIsKey || time.Since(q.doubtSince) < pollerPatience {
			return false
		}
		fallthrough
	case Program:
		q.cleared = w.head + 1
		return false
	}
	plain, ends := text.AsSource(head[0])
	switch {
	case ends && w.midLine:
		q.standIn = []byte{q.Settings.Enter}
	case plain != "":
		q.standIn = []byte(plain)
	case ends:
		t.Stop()
	default:
		q.discard(1)
	}
	return q.standIn == nil
}

func (q *Queue) skipLine(t *Text, head []byte) bool {
	q.cleared = q.Head()
	end := bytes.IndexByte(head, q.Settings.Enter)
	if end < 0 && len(head) == q.Len() && len(head) < min(maxSkippedLine, q.Settings.Limit) {
		q.starved = true
		return false
	}
	line, whole := head, len(head)
	if end >= 0 {
		line, whole = head[:end], end+1
	}
	n, ended := t.rest(line)
	if ended {
		t.rest = nil
		if n = min(max(n, 0), len(line)); len(bytes.TrimSpace(line[n:])) > 0 {
			whole = n
		}
	}
	q.discard(whole)
	return true
}

func (q *Queue) discard(n int) {
	q.waiting.skip(n, q.Settings.Enter, false)
	q.standIn, q.doubtSince = nil, time.Time{}
}

// clearedUpTo returns how far the input can be offered as it stands: to the end
// of the text or the keys at the head, or to an ambiguous byte before that.
func (q *Queue) clearedUpTo() int64 {
	w := &q.waiting
	q.cleared = max(q.cleared, w.head)
	start := w.head
	for s, data := range w.all() {
		if t := s.text; t != w.spans[0].text || t != nil && (t.stopped || t.rest != nil) {
			break
		}
		if end := start + int64(len(data)); q.cleared < end {
			unchecked := data[q.cleared-start:]
			if s.text != nil && !q.isBinary(s.source) {
				if at := text.IndexAmbiguous(unchecked); at >= 0 {
					q.cleared += int64(at)
					break
				}
			}
			q.cleared = end
		}
		start += int64(len(data))
	}
	return q.cleared
}
