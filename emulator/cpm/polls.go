package cpm

import (
	"iter"
	"sync"
	"time"

	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/z80"
)

// A program that waits by polling looks much like one that polls while it
// computes. The difference is that the first comes back to a state that it has
// been in, and so would go round for ever. Brent's method finds such a cycle:
// mark the state at ever longer intervals, and compare each poll with the mark.
const (
	// The first mark waits for both, so that programs with output to show for
	// their polls never pay for one.
	firstPolls    = 32
	firstInterval = 40_000 // T-states
	lastInterval  = 1 << 30
	// compareGap is the fewest T-states between two comparisons of all memory.
	compareGap = 10_000

	// A loop that only polls and counts, say to seed random numbers, may take
	// too long to repeat. After dozePolls polls, each within tightGap T-states
	// of the last, it gets napPolls every napTicks.
	tightGap     = 500
	dozePolls    = 1 << 25
	dozeMaxBytes = 8 // of memory that the loop changes
	napPolls     = 1 << 12
	napTicks     = 8

	// A cycle that prints is a cursor blinking if it starts no line, and takes
	// blinkGap T-states for each byte: slower than 9600 baud, at 4 MHz.
	blinkGap = 4000

	// A loop that polls and halts goes round once a tick, too slowly to repeat.
	// It counts as waiting after idleHalts rounds without a key or a new line.
	idleHalts = 3 * 64
)

// The order of a pollState's fields is a stored format.
type pollState struct {
	Count, Tight uint32 // polls with no key, and how many in a row were close
	// Times, as values of state.Cycles.
	LastPoll, NextMark, NextCompare int64
	Interval                        int64

	Marked    bool
	Registers z80.Registers
	Paging    paging.Registers
	Witness   uint16 // where memory last differed from the mark
}

// A pollLog is more about a polling program. The order of its fields is a stored
// format.
type pollLog struct {
	Hidden  uint32 // the sum of the pages that were out of sight at the mark
	Printed int64  // bytes, since the mark
	Halts   uint16 // after a poll
}

type pollWatch struct {
	pollState
	memory *[0x10000]byte // at the mark
}

// markPool spares a guest that polls between ticks a new mark for each.
var markPool = sync.Pool{New: func() any { return new([0x10000]byte) }}

// releaseMark keeps an idle machine small.
func (p *pollWatch) releaseMark() {
	if p.memory != nil && !p.Marked {
		markPool.Put(p.memory)
		p.memory = nil
	}
}

// disturb notes that the guest has done something that its state does not show.
func (m *machine) disturb() {
	if m.polls.Count != 0 {
		m.polls.pollState = pollState{}
	}
}

func (m *machine) watchOutput(b byte) {
	switch {
	case b == '\n':
		m.pollLog.Halts = 0
		m.disturb()
	case m.polls.Marked:
		m.pollLog.Printed++
	}
	m.polls.Tight = 0
}

// watchHalt is called for each HALT that a tick will end.
func (m *machine) watchHalt() {
	if m.Polled {
		m.pollLog.Halts = min(m.pollLog.Halts+1, idleHalts)
	} else {
		m.pollLog.Halts = 0
	}
}

// watchPoll is called for each poll that finds no key.
func (m *machine) watchPoll() {
	p := &m.polls
	if p.Count == 0 {
		p.Interval, p.NextMark = firstInterval, m.Cycles+firstInterval
	}
	p.Count = min(p.Count+1, firstPolls)
	if p.Tight++; m.Cycles-p.LastPoll > tightGap {
		p.Tight = 0
	}
	p.LastPoll = m.Cycles
	switch {
	case p.Marked && m.isAtMark():
		if sinceMark := m.Cycles - (p.NextMark - p.Interval); m.pollLog.Printed*blinkGap <= sinceMark {
			m.Blocked, m.timer.Deadline = onPolling, 0
		}
		m.disturb()
	case p.Marked && p.Tight >= dozePolls:
		m.doze()
	case p.Count == firstPolls && m.Cycles >= p.NextMark:
		m.mark()
	}
}

func (m *machine) mark() {
	p := &m.polls
	if p.memory == nil {
		p.memory = markPool.Get().(*[0x10000]byte)
	}
	*p.memory = m.cpu.Mem
	p.Marked, p.Registers, p.Paging = true, m.cpu.Registers, m.memory.Registers()
	m.pollLog.Hidden, m.pollLog.Printed, m.cpu.ReadR = m.hiddenSum(), 0, false
	p.Interval = min(2*p.Interval, lastInterval)
	p.NextMark = m.Cycles + p.Interval
	m.work += markCost
}

func (m *machine) isAtMark() bool {
	p := &m.polls
	if !m.cpu.ReadR {
		p.Registers.R = m.cpu.R // or the cycle would be up to 128 times as long
	}
	if m.cpu.Mem[p.Witness] != p.memory[p.Witness] || m.cpu.Registers != p.Registers ||
		m.memory.Registers() != p.Paging || m.Cycles < p.NextCompare {
		return false
	}
	p.NextCompare = m.Cycles + compareGap
	m.work += markCost
	for at := range differences(p.memory, &m.cpu.Mem) {
		p.Witness = at
		return false
	}
	return m.hiddenSum() == m.pollLog.Hidden
}

func (m *machine) hiddenSum() uint32 {
	sum, size := m.memory.HiddenSum()
	m.work += markCost * time.Duration(size) / time.Duration(len(m.cpu.Mem))
	return sum
}

func (m *machine) doze() {
	changed := 0
	for range differences(m.polls.memory, &m.cpu.Mem) {
		changed++
	}
	if changed > dozeMaxBytes || m.hiddenSum() != m.pollLog.Hidden {
		m.polls.Tight = 0
		return
	}
	m.polls.Tight = dozePolls - napPolls
	m.Blocked = onPolling
	m.timer.setDeadline(m.tick, napTicks)
}

// differences yields the addresses at which two memories differ.
func differences(a, b *[0x10000]byte) iter.Seq[uint16] {
	const stride = 256
	return func(yield func(uint16) bool) {
		for start := 0; start < len(a); start += stride {
			if *(*[stride]byte)(a[start:]) == *(*[stride]byte)(b[start:]) {
				continue
			}
			for at := start; at < start+stride; at++ {
				if a[at] != b[at] && !yield(uint16(at)) {
					return
				}
			}
		}
	}
}
