package cpm

import (
	"bytes"
	"sync"

	"forthbay/emulator/z80"
)

// BASICs and compilers poll for ^C as they run, and throw any other key away.
// That would eat the rest of a paste. So before a poll reports a line that was
// typed ahead, copies of the CPU rehearse what follows, with its first key and
// without. If the key makes no difference, the line is held back until the
// program waits for input, as a typist would hold it.
const (
	rehearsalStates = 1 << 20
	// maxHold, in T-states, is for a program that needs the key after all, and
	// whose waiting never shows.
	maxHold = 1 << 33
	// deadStack is how many bytes below SP hold only the traces of old calls.
	deadStack = 64
)

// The order of typeAhead's fields is a stored format.
type typeAhead struct {
	Offered   bool  // polls see the rest of this line
	HeldUntil int64 // a value of state.Cycles; 0 unless the line is held
}

// release lets polls see a line that was held, now that the program waits.
func (t *typeAhead) release() {
	if t.HeldUntil != 0 {
		t.Offered = true
	}
}

// holdsInput reports whether a poll should overlook the input that waits.
func (m *machine) holdsInput() bool {
	t, in := &m.typeAhead, m.line.In
	if t.Offered || m.binary || m.Role == resident {
		return false
	}
	if t.HeldUntil == 0 {
		if len(in) < 2 || !hasLine(in) {
			return false
		}
		if m.wouldDrop(in[0], in[1]) {
			t.HeldUntil = m.Cycles + maxHold
		}
	}
	t.Offered = m.Cycles >= t.HeldUntil
	return !t.Offered
}

// wouldDrop reports whether the program that is polling would take a key and go
// on to the next as if it had not.
func (m *machine) wouldDrop(key, next byte) bool {
	with, without := rehearsals.Get().(*rehearsal), rehearsals.Get().(*rehearsal)
	defer rehearsals.Put(with)
	defer rehearsals.Put(without)
	return m.memory.Flat() &&
		m.rehearse(with, true, key, next) && with.taken > 0 &&
		m.rehearse(without, false, next) && without.taken == with.taken-1 &&
		with.endsLike(without, key)
}

// A rehearsal is a copy of the CPU that has a console and nothing else.
type rehearsal struct {
	z80.CPU
	taken  int // keys
	output []byte
}

var rehearsals = sync.Pool{New: func() any { return new(rehearsal) }}

// rehearse answers the poll in progress, and runs to the first trap that comes
// after the last key or needs more than a console. It reports whether it got there.
func (m *machine) rehearse(r *rehearsal, answer bool, keys ...byte) bool {
	r.CPU, r.taken, r.output = *m.cpu, 0, r.output[:0]
	r.A, r.IRQ, r.Ports = truth(answer), false, nil
	m.work += markCost
	for left := int64(rehearsalStates); ; {
		states, event := r.Run(left)
		left -= states
		m.work += costOf(states)
		if event != z80.Trapped || r.PC < m.firmware.CCP {
			return false
		}
		number := r.Mem[r.PC]
		r.PC++
		switch {
		case r.taken == len(keys):
			return true
		case number == trapStatus:
			r.A = truth(true)
		case number == trapIn:
			r.A = keys[r.taken]
			r.taken++
		case number == trapOut:
			r.output = append(r.output, byte(r.BC))
		case number == trapPaused:
			r.A = 0
		default:
			return true
		}
	}
}

// endsLike lets r differ only in bytes that hold the key, since programs keep
// the last one for INKEY$ and its kin.
func (r *rehearsal) endsLike(other *rehearsal, key byte) bool {
	r.R, r.WZ, r.Q = other.R, other.WZ, other.Q
	if r.Registers != other.Registers || !bytes.Equal(r.output, other.output) {
		return false
	}
	for at := range differences(&r.Mem, &other.Mem) {
		if r.Mem[at] != key && r.SP-1-at >= deadStack {
			return false
		}
	}
	return true
}
