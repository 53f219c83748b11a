// Package emulator defines what a host needs from an emulated computer.
//
// Nothing here or below uses a network, a goroutine, the wall clock, a logger
// or a host file. The host hands a machine its input, the time and a cycle
// budget, so a machine is deterministic and wholly in its [Snapshot].
package emulator

import "time"

// A Machine is a computer with a serial console. One goroutine uses it at a
// time. No guest program may make a method panic or run without bound.
//
// A machine is exact. What it does depends on its snapshot, and on the cycle
// counts at which its line, the time or its drives change or a break arrives.
// It never depends on how the host cuts a run into calls of Run. Whatever
// changes the state takes at least one cycle, so a count names one moment.
type Machine interface {
	// Run executes until the first moment at or after budget cycles, or less if
	// the guest has to wait or the line is full. now is the machine's age, which never goes back and
	// stands still while the host is down. Run may be called at any time:
	// if the guest has nothing to do, it changes nothing and counts no cycles.
	Run(line *Line, now time.Duration, budget int64) Result
	// Break makes the next Run abandon what the guest is doing and return to
	// its prompt. The host has already discarded the waiting input.
	Break()
	// Snapshot returns the whole state, at whatever point Run stopped.
	Snapshot() Snapshot
	// Restore replaces the whole state. A snapshot may come from a stranger:
	// on an error, the machine is unchanged.
	Restore(Snapshot) error
}

// A Snapshot is a machine's state in named parts, such as a memory page or a
// file. Nobody may change a part's bytes, so machines and snapshots can share
// them. The names and layouts are a stored format.
type Snapshot map[string][]byte

// A Result says what one call of Run did.
type Result struct {
	Cycles int64 // Z80 T-states; instructions on the other CPUs
	Stop   Stop
	// Wake is the age at which a Waiting or Sleeping machine must run again.
	// Zero means that only input or a break gives it something to do.
	Wake   time.Duration
	Errors int  // errors that the guest reported, such as an unknown word
	Faults int  // faults of the machine itself
	Hangup bool // the guest dismissed whoever typed the last line
	// SawTime is set if the run may have gone differently had now been any
	// earlier time since the last run that set it.
	SawTime bool
	// Guessed says that a [LineHolder] has shown a line to a program only because
	// that has run for long, and not because it was known to wait.
	Guessed bool
	// Caught says that the run stopped early at a [Traps] entry.
	Caught bool
	// Hit says that one of its Breaks or Watches was among the causes.
	Hit bool
}

// A Stop is the reason why Run returned.
type Stop uint8

const (
	// Busy means that the budget is spent or the line is full.
	Busy Stop = iota
	// Background is Busy with only background work left: the guest has taken
	// all its input, answered it, and waits for more.
	Background
	// Waiting means that the guest has taken all its input and waits for more.
	Waiting
	// Sleeping means that the guest waits for Result.Wake, not for input.
	Sleeping
	// Wrecked means that the guest cannot go on without a break or a restore.
	// The machine has said why on the line.
	Wrecked
	// Exited means that the program given to a [Launcher] has ended.
	Exited
)

// WantsInput reports whether the guest has answered all input so far.
func (s Stop) WantsInput() bool { return s == Waiting || s == Background }

func (s Stop) String() string {
	return [...]string{"busy", "background", "waiting", "sleeping", "wrecked", "exited"}[s]
}
