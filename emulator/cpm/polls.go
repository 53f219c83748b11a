package cpm

import (
	"sync"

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
		m.Blocked, m.timer.Deadline = onPolling, 0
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
	p.Interval = min(2*p.Interval, lastInterval)
	p.NextMark = m.Cycles + p.Interval
	m.work += markCost
}

func (m *machine) isAtMark() bool {
	p := &m.polls
	p.Registers.R = m.cpu.R // which never repeats in step with the rest
	if m.cpu.Mem[p.Witness] != p.memory[p.Witness] || m.cpu.Registers != p.Registers ||
		m.memory.Registers() != p.Paging || m.Cycles < p.NextCompare {
		return false
	}
	p.NextCompare = m.Cycles + compareGap
	m.work += markCost
	const stride = 256
	for at := 0; at < len(p.memory); at += stride {
		if *(*[stride]byte)(m.cpu.Mem[at:]) != *(*[stride]byte)(p.memory[at:]) {
			for m.cpu.Mem[at] == p.memory[at] {
				at++
			}
			p.Witness = uint16(at)
			return false
		}
	}
	return true
}

func (m *machine) doze() {
	changed := 0
	for at, b := range m.polls.memory {
		if b != m.cpu.Mem[at] {
			changed++
		}
	}
	if changed > dozeMaxBytes {
		m.polls.Tight = 0
		return
	}
	m.polls.Tight = dozePolls - napPolls
	m.Blocked = onPolling
	m.timer.setDeadline(m.tick, napTicks)
}
