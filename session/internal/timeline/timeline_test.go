package timeline

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/internal/testenv"
)

// A mixer is a guest whose state depends on everything that it can see, and on when.
type mixer struct {
	sum, steps uint64
	salt       uint64 // another version of the emulator has another
	file       []byte
}

const mixerStep = 3_000_000 // cycles

func (m *mixer) mix(v uint64) { m.sum = (m.sum ^ v ^ m.salt) * 0x100000001b3 }

func (m *mixer) Run(l *emulator.Line, now time.Duration, budget int64) (r emulator.Result) {
	for ; r.Cycles < budget; r.Cycles += mixerStep {
		m.steps++
		m.mix(uint64(len(l.In)+len(m.file)) + uint64(l.Epoch))
		if l.Scripted {
			m.mix(1)
		}
		if m.steps%7 == 0 {
			m.mix(uint64(now))
			r.SawTime = true
		}
		if key, ok := l.Recv(); ok {
			l.Send(key ^ byte(m.sum>>32))
		}
	}
	return r
}

func (m *mixer) Break()    { m.mix(2) }
func (m *mixer) EndInput() { m.mix(3) }

func (m *mixer) Snapshot() emulator.Snapshot {
	return emulator.Snapshot{"sum": binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, m.sum), m.steps), "file": m.file}
}

func (m *mixer) Restore(s emulator.Snapshot) error {
	m.sum, m.steps, m.file = binary.BigEndian.Uint64(s["sum"]), binary.BigEndian.Uint64(s["sum"][8:]), s["file"]
	return nil
}

func newMixer(t testing.TB, salt uint64, state emulator.Snapshot) Guest {
	typ := emulator.Type{New: func(emulator.Options) (emulator.Machine, error) { return &mixer{salt: salt}, nil }}
	g, err := NewGuest(typ, emulator.Options{}, state)
	testenv.Must(t, err)
	return g
}

// A host does random things to a timeline.
type host struct {
	Timeline
	random  *rand.Rand
	input   Input
	printed []byte
}

func newHost(t testing.TB) *host {
	h := &host{random: rand.New(rand.NewPCG(1, 2))}
	h.Install(newMixer(t, 0, nil), time.Hour)
	return h
}

func (h *host) act() {
	switch in := &h.input; h.random.IntN(8) {
	case 0, 1:
		in.Bytes = append(slices.Clip(in.Bytes), "some words\rand more\r"[h.random.IntN(20):]...)
	case 2:
		n := h.random.IntN(len(in.Bytes) + 1)
		in.Bytes, in.At = in.Bytes[n:], in.At+int64(n*h.random.IntN(2))
	case 3:
		in.Scripted = !in.Scripted
	case 4:
		h.Break()
	case 5:
		h.EndInput()
	}
}

func (h *host) slice() {
	o := h.Run(h.input, 1+h.random.Int64N(4*mixerStep))
	h.input.Bytes, h.input.At = h.input.Bytes[len(o.Taken):], h.input.At+int64(len(o.Taken))
	h.printed = append(h.printed, o.Printed...)
}

func TestEveryMomentOfThePastCanBeRebuilt(t *testing.T) {
	h, states := newHost(t), map[int64]emulator.Snapshot{}
	for i := range 3000 {
		if h.act(); i%100 == 50 {
			testenv.Must(t, h.Change(func(m emulator.Machine) error { m.(*mixer).file = make([]byte, i); return nil }))
		}
		if i%13 == 0 {
			states[h.cycle] = h.Snapshot()
		}
		h.slice()
	}
	past := h.Past()
	states[past.End()] = h.Snapshot()
	h.slice() // which the past must not notice
	for cycle, want := range states {
		c, err := past.At(t.Context(), cycle)
		if err != nil || !reflect.DeepEqual(c.Moment().State, want) {
			t.Fatalf("cycle %d is not as it was: %v", cycle, err)
		}
	}
	cycles := past.Checkpoints()
	if n := len(cycles); n > 40 || cycles[n-1]-cycles[n-2] > 2*checkpointCycles {
		t.Errorf("%d cycles have the checkpoints %v", past.End(), cycles)
	}
}

func TestPastStaysWithinItsLimits(t *testing.T) {
	h := newHost(t)
	for i := range 40 {
		h.slice()
		testenv.Must(t, h.Change(func(m emulator.Machine) error { m.(*mixer).file = make([]byte, 1<<20+i); return nil }))
	}
	past := h.Past()
	if past.Start() == 0 || len(past.patches)<<20 > maxStateBytes {
		t.Fatalf("the past starts at %d and has %d patches", past.Start(), len(past.patches))
	}
	c, err := past.At(t.Context(), 0)
	testenv.Must(t, err)
	if err := c.RunTo(t.Context(), never); err != nil || !reflect.DeepEqual(c.Moment().State, h.Snapshot()) {
		t.Errorf("its start does not lead to the present: %v", err)
	}
}

// journal returns a stretch that begins with input on the line.
func (h *host) journal() Stretch {
	h.input.Bytes = []byte("waiting since before the checkpoint")
	h.slice()
	h.StartJournal()
	s := Stretch{Moment: Moment{h.Snapshot(), h.Age(), h.cycle}}
	h.printed = nil
	for range 100 {
		h.act()
		h.slice()
		s.Events = append(s.Events, h.Events()...)
	}
	return s
}

func TestJournalReplaysOnlyOnTheSameEmulator(t *testing.T) {
	h := newHost(t)
	s := h.journal()
	var printed []byte
	c := Replay(newMixer(t, 0, s.State), s.Age, s.Cycle, "")
	err := c.Play(s.Events, func(o Outcome) error { printed = append(printed, o.Printed...); return nil })
	if err != nil || !bytes.Equal(printed, h.printed) || !reflect.DeepEqual(c.Moment().State, h.Snapshot()) {
		t.Errorf("the replay went another way: %v", err)
	}
	if err := Replay(newMixer(t, 1, s.State), s.Age, s.Cycle, "").Play(s.Events, func(Outcome) error { return nil }); !errors.Is(err, ErrMismatch) {
		t.Errorf("another emulator gave %v", err)
	}
}

func TestStoredStretchLengthensThePast(t *testing.T) {
	h := newHost(t)
	s := h.journal()
	h.Reload(newMixer(t, 0, h.Snapshot()))
	h.slice()
	h.Prepend(s)
	c, err := h.Past().At(t.Context(), s.Cycle)
	testenv.Must(t, err)
	if start, err := c.Cycle(), c.RunTo(t.Context(), never); start != s.Cycle || err != nil || !reflect.DeepEqual(c.Moment().State, h.Snapshot()) {
		t.Errorf("from cycle %d it went another way: %v", start, err)
	}
}

func TestLastLine(t *testing.T) {
	for want, pieces := range map[string][]string{
		"two":      {"one\rt", "w", "o\r", "\r"},
		"three":    {"one\r", "two\rthree\r\n"},
		"half a l": {"one\r", "half a l"},
	} {
		var s situation
		for _, piece := range pieces {
			s.noteLine([]byte(piece))
		}
		if s.lastLine != want {
			t.Errorf("%q left the line %q", pieces, s.lastLine)
		}
	}
}

func FuzzEvents(f *testing.F) {
	f.Add(newHost(f).journal().Events[:200])
	f.Fuzz(func(t *testing.T, log []byte) {
		for len(log) > 0 {
			e, rest, err := firstEvent(log)
			if err != nil {
				return
			}
			if again, _, err := firstEvent(e.appendTo(nil)); err != nil || !reflect.DeepEqual(again, e) {
				t.Fatalf("%+v was stored as %+v: %v", e, again, err)
			}
			log = rest
		}
	})
}
