package session

import (
	"sync/atomic"
	"time"

	"forthbay/config"
)

const (
	// sliceTime is how long a busy machine runs before others get its core.
	sliceTime = 500 * time.Microsecond
	minBudget = 20_000
	maxBudget = 4_000_000
	// A machine with a clock runs this much of its time at once.
	clockStep = 10 * time.Millisecond
	// maxCatchUp is how much lost time such a machine may make up for.
	maxCatchUp = 100 * time.Millisecond
	// For typingSpan after a key, another is likely.
	typingSpan = 2 * time.Second
)

// A pacer decides how long slices are and how far apart.
type pacer struct {
	cycles    int64     // that took about sliceTime lately
	clockTime time.Time // when the real board would have got this far
	restUntil time.Time // when an unattended machine is within its share again
}

func (p *pacer) budget(clock config.Frequency) int64 {
	budget := max(p.cycles, minBudget)
	if clock > 0 {
		budget = min(budget, int64(clock)/int64(time.Second/clockStep))
	}
	return budget
}

// account records a slice. continued says that the guest has had work since
// the slice before.
func (p *pacer) account(settings config.Machine, started time.Time, took time.Duration, cycles int64, continued bool) {
	// A slice that ended early says little about speed, unless it was slow.
	if budget := max(p.cycles, minBudget); cycles >= budget || took > sliceTime {
		fitting := cycles * int64(sliceTime) / int64(max(took, 1))
		p.cycles = min(max(fitting, budget/2), 2*budget, maxBudget)
	}
	p.restUntil = started.Add(time.Duration(float64(took) / settings.UnattendedCPU))
	if settings.Clock > 0 {
		if continued {
			started = started.Add(-maxCatchUp)
		}
		p.clockTime = later(p.clockTime, started).Add(time.Duration(cycles) * time.Second / time.Duration(settings.Clock))
	}
}

func (p *pacer) nextSlice(attended bool) time.Time {
	if attended {
		return p.clockTime
	}
	return later(p.clockTime, p.restUntil)
}

// typists is everyone at a terminal, on any machine of a host.
type typists struct{ lastKey atomic.Pointer[time.Time] }

func (t *typists) noteKey() { t.lastKey.Store(new(time.Now())) }

// giveWay is for the end of a busy slice. It yields only while someone types,
// since a thread that always yields gets little of a crowded host.
func (t *typists) giveWay() {
	if last := t.lastKey.Load(); last != nil && time.Since(*last) < typingSpan {
		yieldCore()
	}
}

// A stopwatch measures a machine's age, which stands still while it is paused.
type stopwatch struct {
	reading time.Duration
	since   time.Time // zero while it stands still
}

func (s *stopwatch) read() time.Duration {
	if s.since.IsZero() {
		return s.reading
	}
	return s.reading + time.Since(s.since)
}

func (s *stopwatch) set(reading time.Duration, running bool) {
	*s = stopwatch{reading: reading}
	if running {
		s.since = time.Now()
	}
}
