package life

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/rescue"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/cpm/internal/terminal"
	"forthbay/emulator/cpm/internal/wait"
	"forthbay/emulator/internal/parts"
)

// A summary is the part "machine", which also holds a few fields of the board's
// parts. The order of its fields is a stored format.
type summary struct {
	Cycles       int64
	Phase        Phase
	Role         role
	Blocked      wait.Reason
	BreakPending bool
	Background   bool
	Polled       bool
	Plan         rescue.Plan
	Command      [128]byte
	Sequence     terminal.Sequence
}

// Save adds the life to a snapshot.
func (l *Life) Save(s emulator.Snapshot) {
	b := l.board
	parts.Put(s, "machine", &summary{
		b.Tally.Cycles, l.phase, l.role, b.Waiter.Reason, l.Rescue.Pending, b.Waiter.Background, b.Polls.Polled,
		l.Rescue.Plan, l.command, b.Console.Terminal.Sequence,
	})
	stored.PutOptional(s, "machine/suspect", &l.Health.suspect)
	stored.PutOptional(s, "machine/loan", &l.Health.loan)
}

// Load takes over what Save stored.
func (l *Life) Load(from *stored.Loader) {
	stored.GetOptional(from, "machine/suspect", &l.Health.suspect)
	from.Check("machine/loan", *stored.GetOptional(from, "machine/loan", &l.Health.loan) <= abused)
	r, b := stored.Get(from, "machine", new(summary)), l.board
	from.Check("machine", r.Phase <= Exited && r.Role <= launched && r.Blocked.Valid())
	from.Then(nil, func() {
		b.Tally.Cycles, l.phase, l.role, l.command = r.Cycles, r.Phase, r.Role, r.Command
		b.Waiter.Reason, b.Waiter.Background = r.Blocked, r.Background
		l.Rescue = rescue.Rescue{Plan: r.Plan, Pending: r.BreakPending}
		b.Polls.Polled, b.Console.Terminal.Sequence = r.Polled, r.Sequence
	})
}
