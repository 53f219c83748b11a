// Package cost keeps count of the host's work for a guest, which takes time but
// no cycles. The count only ends a run early, and never changes what a guest does.
package cost

import "time"

// These are rough costs on today's computers.
const (
	Step  = 40 * time.Nanosecond // an instruction that is run on its own
	Page  = 500 * time.Nanosecond
	File  = 250 * time.Nanosecond
	Entry = 8 * time.Nanosecond  // for each directory entry that a file function passes
	Table = 5 * time.Microsecond // for an allocation vector
	Mark  = 2 * time.Microsecond // to copy or compare all memory
	Boot  = time.Microsecond
	Names = 20 * time.Microsecond // for work with long names, or with all names

	limit = 500 * time.Microsecond // in one run
)

// A Meter adds up the work of one run.
type Meter time.Duration

// Add counts work.
func (m *Meter) Add(work time.Duration) { *m += Meter(work) }

// Spent reports whether the run should end.
func (m *Meter) Spent() bool { return *m >= Meter(limit) }
