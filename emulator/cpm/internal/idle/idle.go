// Package idle tells a program that waits by polling from one that polls while
// it computes.
//
// The first comes back to a state that it has been in, and so would go round
// until a key or the clock changes something. Brent's method finds such a cycle:
// mark the state at ever longer intervals, and compare each poll with the mark.
package idle

import (
	"cmp"
	"iter"
	"slices"
	"sync"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/z80"
)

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
	// of the last, it gets napPolls between naps.
	tightGap        = 500
	dozePolls       = 1 << 25
	urgentDozePolls = 1 << 21 // while a script waits for the verdict
	dozeMaxBytes    = 8       // of memory that the loop changes
	napPolls        = 1 << 12

	// A cycle that prints is a cursor blinking if it starts no line, and takes
	// blinkGap T-states for each byte: slower than 9600 baud, at 4 MHz.
	blinkGap = 4000

	// A loop that polls and halts goes round once a tick, too slowly to repeat.
	// It counts as waiting after idleHalts rounds without a key or a new line.
	idleHalts = 3 * 64
)

// A Verdict says what a polling program is doing.
type Verdict struct {
	Activity Activity
	// For [WatchesClock]: when the clock will show something new, and whether the
	// loop looks for keys too.
	Until     time.Duration
	WantsKeys bool
}

// An Activity is a kind of [Verdict].
type Activity uint8

// The activities.
const (
	Works Activity = iota
	WaitsForKey
	Dozes // it probably waits for a key, but should run now and then
	WatchesClock
)

// A Watch follows one CPU's polls.
type Watch struct {
	cpu    *z80.CPU
	memory *paging.Memory
	meter  *cost.Meter

	// Polled says that a poll has found no key since the last HALT.
	Polled bool
	state
	log    log
	looks  looks
	marked *[0x10000]byte // memory at the mark
}

// The order of the fields of state, log and looks is a stored format.
type state struct {
	Count, Tight uint32 // polls with no key, and how many in a row were close
	// Times, in the machine's cycles.
	LastPoll, NextMark, NextCompare int64
	Interval                        int64

	Marked    bool
	Registers z80.Registers
	Paging    paging.Registers
	Witness   uint16 // where memory last differed from the mark
}

type log struct {
	Hidden  uint32 // the sum of the pages that were out of sight at the mark
	Printed int64  // bytes, since the mark
	Halts   uint16 // after a poll
}

// looks are what has been polled since the mark.
type looks struct {
	ClockChanges time.Duration // the soonest; 0 if no clock was read
	Keys         bool
}

// New returns a watch that has seen no poll.
func New(cpu *z80.CPU, memory *paging.Memory, meter *cost.Meter) Watch {
	return Watch{cpu: cpu, memory: memory, meter: meter}
}

// Disturb notes that the guest has done something that its state does not show.
func (w *Watch) Disturb() {
	if w.Count != 0 {
		w.state, w.looks = state{}, looks{}
	}
}

// TookKey notes that the guest has read a key.
func (w *Watch) TookKey() {
	w.Polled, w.log.Halts = false, 0
	w.Disturb()
}

// Sent notes a byte of output.
func (w *Watch) Sent(b byte) {
	switch {
	case b == '\n':
		w.log.Halts = 0
		w.Disturb()
	case w.Marked:
		w.log.Printed++
	}
	w.Tight = 0
}

// Halted notes a HALT that a tick will end.
func (w *Watch) Halted() {
	if w.Polled {
		w.log.Halts = min(w.log.Halts+1, idleHalts)
	} else {
		w.log.Halts = 0
	}
}

// HaltsIdly reports whether the guest has long done nothing but poll and halt.
func (w *Watch) HaltsIdly() bool { return w.log.Halts >= idleHalts }

// NoKey judges a poll that has found no key. It is urgent if input is being held
// back until the guest waits.
func (w *Watch) NoKey(cycles int64, urgent bool) Verdict {
	w.Polled, w.looks.Keys = true, true
	return w.judge(cycles, urgent)
}

// ReadClock judges a look at a clock that shows the same until changes.
func (w *Watch) ReadClock(cycles int64, changes time.Duration) Verdict {
	w.looks.ClockChanges = min(cmp.Or(w.looks.ClockChanges, changes), changes)
	return w.judge(cycles, true)
}

func (w *Watch) judge(cycles int64, urgent bool) Verdict {
	if w.Count == 0 {
		w.Interval, w.NextMark = firstInterval, cycles+firstInterval
	}
	w.Count = min(w.Count+1, firstPolls)
	if w.Tight++; cycles-w.LastPoll > tightGap {
		w.Tight = 0
	}
	w.LastPoll = cycles
	switch {
	case !w.Marked && urgent && w.Tight > 0:
		w.mark(cycles)
	case w.Marked && w.isAtMark(cycles):
		return w.repeats(cycles)
	case w.Marked && (w.Tight >= dozePolls || urgent && w.Tight >= urgentDozePolls):
		return w.doze()
	case w.Count == firstPolls && cycles >= w.NextMark:
		w.mark(cycles)
	}
	return Verdict{}
}

func (w *Watch) repeats(cycles int64) Verdict {
	defer w.Disturb()
	switch sinceMark := cycles - (w.NextMark - w.Interval); {
	case w.log.Printed*blinkGap > sinceMark:
		return Verdict{}
	case w.looks.ClockChanges != 0:
		return Verdict{WatchesClock, w.looks.ClockChanges, w.looks.Keys}
	}
	return Verdict{Activity: WaitsForKey}
}

func (w *Watch) doze() Verdict {
	changed := 0
	for range differences(w.marked, &w.cpu.Mem) {
		changed++
	}
	if changed > dozeMaxBytes || w.looks.ClockChanges != 0 || w.hiddenSum() != w.log.Hidden {
		w.Tight = 0
		return Verdict{}
	}
	w.Tight = dozePolls - napPolls
	return Verdict{Activity: Dozes}
}

// markPool spares a guest that polls between ticks a new mark for each.
var markPool = sync.Pool{New: func() any { return new([0x10000]byte) }}

// Shrink keeps an idle machine small.
func (w *Watch) Shrink() {
	if w.marked != nil && !w.Marked {
		markPool.Put(w.marked)
		w.marked = nil
	}
}

func (w *Watch) mark(cycles int64) {
	if w.marked == nil {
		w.marked = markPool.Get().(*[0x10000]byte)
	}
	*w.marked = w.cpu.Mem
	w.Marked, w.Registers, w.Paging, w.looks = true, w.cpu.Registers, w.memory.Registers(), looks{}
	w.log.Hidden, w.log.Printed, w.cpu.ReadR = w.hiddenSum(), 0, false
	w.Interval = min(2*w.Interval, lastInterval)
	w.NextMark = cycles + w.Interval
	w.meter.Add(cost.Mark)
}

func (w *Watch) isAtMark(cycles int64) bool {
	if !w.cpu.ReadR {
		w.Registers.R = w.cpu.R // or the cycle would be up to 128 times as long
	}
	if w.cpu.Mem[w.Witness] != w.marked[w.Witness] || w.cpu.Registers != w.Registers ||
		w.memory.Registers() != w.Paging || cycles < w.NextCompare {
		return false
	}
	w.NextCompare = cycles + compareGap
	w.meter.Add(cost.Mark)
	for at := range differences(w.marked, &w.cpu.Mem) {
		w.Witness = at
		return false
	}
	return w.hiddenSum() == w.log.Hidden
}

func (w *Watch) hiddenSum() uint32 {
	sum, size := w.memory.HiddenSum()
	w.meter.Add(cost.Mark * time.Duration(size) / time.Duration(len(w.cpu.Mem)))
	return sum
}

// differences yields the addresses at which two memories differ.
func differences(a, b *[0x10000]byte) iter.Seq[uint16] {
	const stride = 1024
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

// Save adds all but Polled to a snapshot.
func (w *Watch) Save(s emulator.Snapshot) {
	parts.Put(s, "polls", &w.state)
	parts.Put(s, "polls/log", &w.log)
	parts.Put(s, "polls/read-r", &w.cpu.ReadR)
	stored.PutOptional(s, "polls/looks", &w.looks)
	if w.Marked {
		s["polls/memory"] = slices.Clone(w.marked[:])
	}
}

// Load takes over what Save stored.
func (w *Watch) Load(l *stored.Loader) {
	stored.Get(l, "polls/log", &w.log)
	stored.Get(l, "polls/read-r", &w.cpu.ReadR)
	stored.GetOptional(l, "polls/looks", &w.looks)
	if stored.Get(l, "polls", &w.state).Marked {
		marked, err := parts.Bytes(l.Snapshot, "polls/memory", len(w.cpu.Mem))
		l.Then(err, func() { w.marked = new([0x10000]byte(marked)) })
	}
}
