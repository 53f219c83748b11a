// Package input holds what has been typed at a machine until the guest takes
// it, and knows of pastes, boot files and Ctrl-C.
package input

import (
	"bytes"
	"slices"
	"time"

	"forthbay/internal/text"
)

// A Source is one session's input. It belongs to the queue's goroutine.
type Source struct {
	Transport string
	User      string
	Piped     bool // it has no terminal
	Binary    bool // it has asked for a pure line
	Partial   bool // a later session may go on with its text

	end       int64 // the position after the last that it typed
	overtaken bool  // the last of its input was discarded unread
}

// End returns the position after the last byte that s has typed.
func (s *Source) End() int64 { return s.end }

func (s *Source) isPipe() bool { return s != nil && s.Piped }

// Settings are what a [Queue] needs to know of its machine.
type Settings struct {
	Limit      int // bytes
	Enter      byte
	Binary     bool
	CtrlCIsKey bool
}

// A Queue holds the input that the guest has not taken. One goroutine uses it.
type Queue struct {
	Settings Settings

	waiting   buffer
	typeAhead buffer // keys that must not get among boot files or into a transfer
	boot      boot
	transfer  *Source
	ctrlC     ctrlC
	deaf      bool // the guest waits, yet leaves its input unread
	discards  int  // how often input was thrown away

	cleared    int64     // the position up to which input is known to be fit to offer
	standIn    []byte    // what a prompt is to read in place of the byte at the head
	doubtSince time.Time // since when that byte has waited to see who reads
	starved    bool      // the head is the start of a line that is to be skipped
}

func (q *Queue) isBinary(s *Source) bool { return q.Settings.Binary || s != nil && s.Binary }

// An Offer is the input that the guest may see in its next run. It ends before
// the next line or paste, so that the guest stops there.
type Offer struct {
	Bytes  []byte
	At     int64   // the position of the first byte
	Entry  bool    // that byte starts a line or a paste
	Source *Source // of that byte, or else of the last one taken; nil for boot files and stored input
	Text   *Text   // likewise; nil for single keys
}

// Offer returns the input for the next run.
func (q *Queue) Offer() Offer {
	w := &q.waiting
	o := Offer{Bytes: w.firstEntry(), At: w.head, Source: w.lastSource, Text: w.lastText}
	if o.Bytes = slices.Clip(o.Bytes[:min(int64(len(o.Bytes)), q.clearedUpTo()-w.head)]); q.standIn != nil {
		o.Bytes = q.standIn
	}
	if len(o.Bytes) > 0 {
		o.Entry, o.Source, o.Text = w.spans[0].entry, w.spans[0].source, w.spans[0].text
	}
	return o
}

// Took records that the guest has read n bytes of an offer. waits says that it
// has stopped to wait for input.
func (q *Queue) Took(o Offer, n int, waits bool) {
	q.deaf = n == 0 && len(o.Bytes) > 0 && waits
	if q.deaf && len(o.Bytes) < q.Len() {
		q.waiting.joinEntries() // it may be waiting for more before it reads any
		q.deaf, q.cleared, q.standIn = false, q.End(), nil
	}
	if n == 0 {
		return
	}
	if q.standIn != nil && q.waiting.data[0] == text.CtrlZ {
		o.Text.Stop()
	}
	q.waiting.take(o.Bytes[:n], q.Settings.Enter)
	q.standIn, q.doubtSince = nil, time.Time{}
	if o.Bytes[n-1] == text.CtrlC {
		q.waiting.midLine = false
	}
	q.ExtendCtrlC()
	q.forgetPassedCtrlC()
}

// A Piece is input on its way into the queue.
type Piece struct {
	Bytes  []byte
	Source *Source
	Text   *Text // nil for single keys
	// Continues says that it goes on with a large paste or a pipe.
	Continues bool
	// Keys says that it is no paste, pipe or transfer, and that nobody changes its bytes.
	Keys bool

	waits    bool // it has been refused for lack of room
	discards int  // the queue's count at that time
}

// A Verdict is what the queue did with a [Piece].
type Verdict uint8

// The verdicts.
const (
	Queued  Verdict = iota
	NoRoom          // it has to be added again later
	Dropped         // a break has overtaken the paste that it belongs to
)

// Add puts a piece at the end of the queue.
func (q *Queue) Add(p *Piece) Verdict {
	if q.isOvertaken(p) {
		return Dropped
	}
	p.waits, p.discards, p.Source.overtaken = true, q.discards, false
	ctrlC := -1
	if !q.isBinary(p.Source) && q.transfer == nil {
		ctrlC = bytes.LastIndexByte(p.Bytes, text.CtrlC)
	}
	s := span{source: p.Source, text: p.Text}
	switch {
	case q.transfer != p.Source && q.Len()+len(q.typeAhead.data) >= q.limitFor(p, ctrlC >= 0),
		q.Len() >= q.limitFor(p, ctrlC >= 0):
		return NoRoom
	case ctrlC >= 0:
		q.noteCtrlC(p.Source, q.End()+int64(ctrlC)+1)
	case q.reserved(p.Source) && p.Source.Piped:
		return NoRoom
	case q.reserved(p.Source):
		s.entry = !p.Continues && !q.typeAhead.endsMidLine()
		q.typeAhead.push(p.Bytes, s)
		return Queued
	case p.Source.Binary && !q.Settings.Binary:
		q.transfer = p.Source
	}
	s.entry = !p.Continues && (p.Source.Piped || !q.waiting.endsMidLine())
	q.waiting.push(p.Bytes, s)
	p.Source.end, q.deaf = q.End(), false
	return Queued
}

// isOvertaken reports whether p is what still comes of a discarded paste. A pipe
// that goes on after a break has sent that itself, and means its rest to run.
func (q *Queue) isOvertaken(p *Piece) bool {
	waitedThrough := p.waits && p.discards != q.discards
	samePaste := p.Continues && len(p.Bytes) >= PasteSize
	return !p.Source.Piped && (waitedThrough || samePaste && p.Source.overtaken)
}

// limitFor lets a Ctrl-C get past the very input that it is meant to stop. So
// must single keys, since a typist who waits cannot press Ctrl-C either.
func (q *Queue) limitFor(p *Piece, hasCtrlC bool) int {
	limit := q.Settings.Limit
	switch {
	case hasCtrlC:
		return 2 * limit
	case !p.Source.Piped && !p.Continues && len(p.Bytes) < PasteSize:
		return limit + limit/2
	}
	return limit
}

// Len returns how many bytes wait.
func (q *Queue) Len() int { return len(q.waiting.data) }

// Head returns the position of the next byte for the guest.
func (q *Queue) Head() int64 { return q.waiting.head }

// End returns the position after the last byte.
func (q *Queue) End() int64 { return q.waiting.end() }

// Reached reports whether the guest has read all that it will up to position.
func (q *Queue) Reached(position int64) bool { return q.Head() >= position || q.deaf || q.starved }

// Last returns who typed the byte that the guest took last, and whether that
// left it in the middle of a line.
func (q *Queue) Last() (source *Source, midLine bool) { return q.waiting.lastSource, q.waiting.midLine }

// EndLine is for a guest that has been made to give up the line that it was reading.
func (q *Queue) EndLine() { q.waiting.midLine = false }

// Holds reports whether any input of a source waits.
func (q *Queue) Holds(s *Source) bool { return q.waiting.holdsFrom(s) || q.typeAhead.holdsFrom(s) }

// Drop removes the input of one source.
func (q *Queue) Drop(s *Source) {
	if q.waiting.holdsFrom(s) {
		if c := &q.ctrlC; c.End > q.Head() {
			c.End += q.waiting.countAfter(c.End, s)
		}
		q.waiting.dropFrom(s)
		q.cleared, q.standIn, q.starved = 0, nil, false
	}
}

// Clear removes all input, which no guest will read, and returns it.
func (q *Queue) Clear() []byte {
	data := q.waiting.data
	q.discard(len(data))
	return data
}

// Abandon is for a guest that leaves what it was doing. It discards the boot
// files, and the input before position with the rest of a paste that ends there.
func (q *Queue) Abandon(position int64) {
	if t := q.waiting.lastText; t != nil {
		t.rest = nil
	}
	last := q.waiting.skip(int(max(position-q.Head(), 0)), q.Settings.Enter, false).source
	if last != nil && last.end <= position {
		last.overtaken = true
	}
	q.discards++
	q.boot, q.typeAhead, q.transfer, q.ctrlC = boot{}, buffer{}, nil, ctrlC{}
	q.deaf, q.starved, q.standIn, q.waiting.midLine = false, false, nil, false
}

// Lasting returns the input that is to outlast the daemon. Half a line from a
// pipe does not, since the next session's text must not complete it. halfLine
// says that the guest has read the start of such a line already.
func (q *Queue) Lasting() (data []byte, halfLine bool) {
	w := &q.waiting
	data, source := slices.Clip(w.data), w.lastSource
	if len(w.spans) > 0 {
		source = w.spans[len(w.spans)-1].source
	}
	if q.standIn != nil {
		data = slices.Concat(q.standIn, data[1:])
	}
	if !q.isBinary(source) && source.isPipe() && w.endsMidLine() {
		data = data[:bytes.LastIndexAny(data, "\r\n")+1]
		halfLine = len(data) == 0 && w.midLine && w.lastSource == source
	}
	for _, file := range q.boot.files {
		data = append(slices.Clip(data), file.Bytes...)
	}
	return data, halfLine
}

// Restore adds what [Queue.Lasting] returned.
func (q *Queue) Restore(data []byte) { q.waiting.push(data, span{text: &Text{Name: "input"}}) }
