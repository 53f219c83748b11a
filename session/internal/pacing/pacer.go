// Package pacing decides when a machine runs, and for how long.
package pacing

import (
	"time"

	"forthbay/config"
	"forthbay/session/internal/times"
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
)

// A Pacer decides how long slices are and how far apart.
type Pacer struct {
	cycles    int64     // that took about sliceTime lately
	clockTime time.Time // when the real board would have got this far
	restUntil time.Time // when an unattended machine is within its share again
}

// Budget returns the cycles for the next slice.
func (p *Pacer) Budget(clock config.Frequency) int64 {
	budget := max(p.cycles, minBudget)
	if clock > 0 {
		budget = min(budget, int64(clock)/int64(time.Second/clockStep))
	}
	return budget
}

// Account records a slice. continued says that the guest has had work since
// the slice before.
func (p *Pacer) Account(settings config.Machine, started time.Time, took time.Duration, cycles int64, continued bool) {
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
		p.clockTime = times.Later(p.clockTime, started).Add(time.Duration(cycles) * time.Second / time.Duration(settings.Clock))
	}
}

// NextSlice returns the earliest time for it. attended says that somebody waits
// for the machine's work.
func (p *Pacer) NextSlice(attended bool) time.Time {
	if attended {
		return p.clockTime
	}
	return times.Later(p.clockTime, p.restUntil)
}
