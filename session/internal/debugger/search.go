package debugger

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/timeline"
)

const (
	// A replay keeps its processor for turnTime, and looks at the time after runCycles.
	turnTime  = 500 * time.Microsecond
	runCycles = 200_000
	// nearCycles is a stretch that is quick to replay even an instruction at a time.
	nearCycles = 4096
	// Marks, and the stretches of a search, are this many times as far away as the last.
	growth   = 4
	maxMarks = 32

	progressPeriod = 500 * time.Millisecond
)

// A search replays a past. It leaves marks that lie ever closer together toward
// the moment that it was last asked for, so that the next one nearby is quick.
type search struct {
	past     *timeline.Past
	marks    []timeline.Mark // oldest first
	turn     func(context.Context) (done func(), err error)
	progress func(done, total int64)

	done, total int64 // cycles of the scan that is under way
	reportAt    time.Time
}

// A test is asked after each run of a guest whether that is what is looked for.
type test func(guest emulator.Debuggable, o timeline.Outcome) bool

func caught(_ emulator.Debuggable, o timeline.Outcome) bool { return o.Caught }

func (s *search) use(past *timeline.Past) {
	s.past = past
	s.marks = slices.DeleteFunc(s.marks, func(m timeline.Mark) bool { return m.Cycle() <= past.Start() })
}

// startFor returns the last mark or checkpoint at or before a cycle.
func (s *search) startFor(cycle int64) timeline.Mark {
	start := s.past.Checkpoint(cycle)
	for _, m := range s.marks {
		if start.Cycle() < m.Cycle() && m.Cycle() <= cycle {
			start = m
		}
	}
	return start
}

// seek returns a new copy at the first moment at or after a cycle.
func (s *search) seek(ctx context.Context, cycle int64) (*timeline.Copy, error) {
	c, err := s.past.From(s.startFor(cycle))
	for err == nil && c.Cycle() < cycle && !c.AtEnd() {
		distance := cycle - c.Cycle()
		if distance <= nearCycles {
			_, err = s.run(ctx, c, cycle, nil)
		} else if _, err = s.run(ctx, c, cycle-distance/growth, nil); err == nil {
			s.mark(c)
		}
	}
	return c, err
}

// mark keeps a copy's moment, and drops the mark that would be missed least.
func (s *search) mark(c *timeline.Copy) {
	at, known := slices.BinarySearchFunc(s.marks, c.Cycle(), func(m timeline.Mark, cycle int64) int { return cmp.Compare(m.Cycle(), cycle) })
	if known {
		return
	}
	if s.marks = slices.Insert(s.marks, at, c.Mark()); len(s.marks) <= maxMarks {
		return
	}
	least, leastUse := 0, math.Inf(1)
	for i := 1; i < len(s.marks)-1; i++ {
		gap, distance := s.marks[i+1].Cycle()-s.marks[i-1].Cycle(), s.marks[i].Cycle()-c.Cycle()
		if use := float64(gap) / math.Abs(float64(distance)); use < leastUse {
			least, leastUse = i, use
		}
	}
	s.marks = slices.Delete(s.marks, least, least+1)
}

// run runs a copy until a cycle, or until stop says so, which may be nil.
func (s *search) run(ctx context.Context, c *timeline.Copy, until int64, stop test) (stopped bool, err error) {
	for !stopped && err == nil && c.Cycle() < until && !c.AtEnd() {
		stopped, err = s.runOneTurn(ctx, c, until, stop)
		if now := time.Now(); s.total > 0 && now.After(s.reportAt) {
			s.reportAt = now.Add(progressPeriod)
			s.progress(min(s.done, s.total), s.total)
		}
	}
	return stopped, err
}

func (s *search) runOneTurn(ctx context.Context, c *timeline.Copy, until int64, stop test) (stopped bool, err error) {
	done, err := s.turn(ctx)
	if err != nil {
		return false, err
	}
	defer done()
	guest := guestOf(c)
	for started := time.Now(); !stopped && c.Cycle() < until && !c.AtEnd() && time.Since(started) < turnTime; {
		o, err := c.Run(min(until-c.Cycle(), runCycles))
		if err != nil {
			return false, err
		}
		if stop != nil {
			s.done += o.Cycles
			stopped = stop(guest, o)
		}
	}
	return stopped, nil
}

// measure starts to report the progress through so many cycles, until stop is called.
func (s *search) measure(total int64) (stop func()) {
	s.done, s.total, s.reportAt = 0, total, time.Now().Add(progressPeriod)
	return func() { s.total = 0 }
}

// first returns the first moment after from that passes a test. If there is none,
// or ctx ends, it returns how far it has got.
func (s *search) first(ctx context.Context, from int64, traps emulator.Traps, wanted test) (cycle int64, found bool, err error) {
	defer s.measure(s.past.End() - from)()
	c, err := s.seek(ctx, from)
	if err != nil {
		return from, false, err
	}
	guestOf(c).SetTraps(traps)
	if found, err = s.run(ctx, c, s.past.End(), wanted); c.Cycle()-from > nearCycles && (err == nil || ctx.Err() != nil) {
		s.mark(c)
	}
	return c.Cycle(), found, err
}

// last returns the last moment after from, and not after to, that passes a test.
// It replays ever longer stretches, going backwards.
func (s *search) last(ctx context.Context, from, to int64, traps emulator.Traps, wanted test) (cycle int64, found bool, err error) {
	from = max(from, s.past.Start())
	defer s.measure(to - from)()
	for end, length := to, int64(nearCycles/growth); end > from && !found && err == nil; length = min(length*growth, to-from) {
		start := max(s.startFor(end-1).Cycle(), from)
		if end-start > growth*length {
			start = end - length
		}
		var c *timeline.Copy
		if c, err = s.seek(ctx, start); err != nil {
			break
		}
		guestOf(c).SetTraps(traps)
		_, err = s.run(ctx, c, end, func(guest emulator.Debuggable, o timeline.Outcome) bool {
			if c.Cycle() <= to && wanted(guest, o) {
				cycle, found = c.Cycle(), true
			}
			return false
		})
		end = start
	}
	return cycle, found && err == nil, err
}
