package input

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// A typedByte is what the model knows of each byte that waits.
type typedByte struct {
	value  byte
	source *Source
	entry  bool
}

// A model is the plain list that a queue must behave as.
type model struct {
	waiting []typedByte
	midLine bool
	end     int64
}

func (m *model) add(p *Piece) {
	continued := m.midLine
	if n := len(m.waiting); n > 0 {
		continued = m.waiting[n-1].value != '\r'
	}
	for i, b := range p.Bytes {
		m.waiting = append(m.waiting, typedByte{b, p.Source, i == 0 && !p.Continues && (p.Source.Piped || !continued)})
	}
	m.end += int64(len(p.Bytes))
}

// abandon discards n bytes. What is left of an unread entry is still one.
func (m *model) abandon(n int) {
	for i := 1; i <= n && i < len(m.waiting); i++ {
		before, b := m.waiting[i-1], &m.waiting[i]
		b.entry = b.entry || before.entry && before.source == b.source
	}
	m.waiting, m.midLine = m.waiting[n:], false
}

func (m *model) bytes() (all []byte) {
	for _, b := range m.waiting {
		all = append(all, b.value)
	}
	return all
}

func (m *model) check(t *testing.T, seed uint64, q *Queue) {
	o := q.Offer()
	switch {
	case q.Len() != len(m.waiting) || q.End() != m.end || o.At != m.end-int64(len(m.waiting)):
		t.Fatalf("seed %d: the queue has %d bytes from %d to %d, want %d up to %d", seed, q.Len(), o.At, q.End(), len(m.waiting), m.end)
	case !bytes.HasPrefix(m.bytes(), o.Bytes) || (len(o.Bytes) == 0) != (len(m.waiting) == 0):
		t.Fatalf("seed %d: %q is offered of %q", seed, o.Bytes, m.bytes())
	case len(o.Bytes) == 0:
	case o.Source != m.waiting[0].source || o.Entry != m.waiting[0].entry:
		t.Fatalf("seed %d: the offer is %+v, and its first byte %+v", seed, o, m.waiting[0])
	case slices.ContainsFunc(m.waiting[1:len(o.Bytes)], func(b typedByte) bool { return b.entry }):
		t.Fatalf("seed %d: the offer %q runs into the next entry", seed, o.Bytes)
	}
}

func TestQueueKeepsOrderThroughRandomUse(t *testing.T) {
	const limit = 40
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		q, m := &Queue{Settings: Settings{Limit: limit, Enter: '\r'}}, &model{}
		sources, pipe := []*Source{{User: "ada"}, {User: "bob"}, {Piped: true}}, &Text{}
		for range 300 {
			source := sources[random.IntN(len(sources))]
			switch action := random.IntN(20); {
			case action < 10:
				p := &Piece{Bytes: make([]byte, 1+random.IntN(8)), Source: source}
				for i := range p.Bytes {
					p.Bytes[i] = "abcdefg \r\r"[random.IntN(10)]
				}
				if source.Piped {
					p.Text, p.Continues = pipe, random.IntN(2) == 0
				}
				switch waiting, verdict := q.Len(), q.Add(p); {
				case verdict == Queued && waiting < 2*limit:
					m.add(p)
				case verdict != NoRoom || waiting < limit:
					t.Fatalf("seed %d: with %d bytes waiting, the verdict is %d", seed, waiting, verdict)
				}
			case action < 18:
				o := q.Offer()
				n := random.IntN(len(o.Bytes) + 1)
				if q.Took(o, n, false); n > 0 {
					m.midLine, m.waiting = m.waiting[n-1].value != '\r', m.waiting[n:]
				}
			case action == 18:
				q.Drop(source)
				m.waiting = slices.DeleteFunc(m.waiting, func(b typedByte) bool { return b.source == source })
			default:
				n := random.IntN(q.Len() + 1)
				q.Abandon(q.Head() + int64(n))
				m.abandon(n)
			}
			q.Sift(func() Reader { return Prompt })
			m.check(t, seed, q)
		}
	}
}
