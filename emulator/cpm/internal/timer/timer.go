// Package timer is all that a CP/M guest knows of time: the board's 64 Hz tick,
// the deadline of a wait, and the clocks of the BDOS.
//
// The host's time reaches the guest only through here, so a [Timer] can tell
// whether a run has depended on it.
package timer

import (
	"encoding/binary"
	"math"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/z80"
)

const (
	// Tick is the time from one tick to the next.
	Tick = time.Second / 64
	// Forever is a number of ticks that never ends.
	Forever = math.MaxUint16
	// maxBacklog is how many missed ticks a hook is called for, after a host
	// that was slow or a guest that had interrupts off.
	maxBacklog = 64
)

// A Timer's zero value has no hook and no deadline.
type Timer struct {
	state state
	alarm alarm

	now  time.Duration
	tick uint64 // of now
	seen bool
}

// The order of state's fields is a stored format. Times are in ticks.
type state struct {
	Hook   uint16 // the routine that each tick calls; 0 for none
	InHook bool
	Taken  uint64 // the last tick that the hook has had

	// A hook that only adds 1 to a counter need not be called.
	Counter, CounterHook uint16

	Since, Deadline uint64 // of the wait in progress; a Deadline of 0 is never
	KeyEndsWait     bool
}

// An alarm is a deadline that is finer than a tick. It is a stored format.
type alarm struct{ At time.Duration }

// Begin starts a run at the machine's age now.
func (t *Timer) Begin(now time.Duration) { t.now, t.tick, t.seen = now, uint64(now/Tick), false }

// Seen reports whether this run has depended on the time.
func (t *Timer) Seen() bool { return t.seen }

// See notes that it has.
func (t *Timer) See() { t.seen = true }

// Now returns the machine's age. Whoever acts on it must call [Timer.See].
func (t *Timer) Now() time.Duration { return t.now }

// Reset forgets a program's hook and deadline.
func (t *Timer) Reset() { t.state, t.alarm = state{}, alarm{} }

// IsAhead reports whether the state comes from an older machine than this one.
func (t *Timer) IsAhead() bool {
	return t.state.Taken > t.tick || t.state.Deadline != 0 && t.state.Since > t.tick || t.alarm.At-time.Second > t.now
}

// Rewind adapts such a state.
func (t *Timer) Rewind() {
	s := &t.state
	s.Taken, t.alarm.At, t.seen = min(s.Taken, t.tick), min(t.alarm.At, t.now+1), true
	if s.Deadline != 0 && s.Since > t.tick {
		s.Since, s.Deadline = t.tick, t.tick+max(s.Deadline-s.Since, 1)
	}
}

// Wait sets the deadline so many ticks ahead, or none if that is [Forever].
func (t *Timer) Wait(ticks uint16, keyEndsIt bool) {
	s := &t.state
	s.Since, s.Deadline, s.KeyEndsWait, t.alarm = 0, 0, keyEndsIt, alarm{}
	if ticks != Forever {
		s.Since, s.Deadline, t.seen = t.tick, t.tick+uint64(ticks), true
	}
}

// WaitUntil sets the deadline to an age that is at most a second ahead.
func (t *Timer) WaitUntil(age time.Duration, keyEndsIt bool) {
	t.Wait(Forever, keyEndsIt)
	t.alarm.At = age
}

// KeyEndsWait returns what the latest wait was given.
func (t *Timer) KeyEndsWait() bool { return t.state.KeyEndsWait }

// Deadline returns the age at which the latest wait ends, or 0 for never.
func (t *Timer) Deadline() time.Duration {
	return max(time.Duration(t.state.Deadline)*Tick, t.alarm.At)
}

// HasCome reports whether an age other than 0 has been reached.
func (t *Timer) HasCome(age time.Duration) bool { return age != 0 && age <= t.now }

// NextTick returns when the hook is due, or 0 if it cannot be called.
func (t *Timer) NextTick() time.Duration {
	if t.state.Hook == 0 || t.state.InHook {
		return 0
	}
	return time.Duration(t.state.Taken+1) * Tick
}

// TickIsDue reports whether the hook should be called now.
func (t *Timer) TickIsDue() bool {
	return t.state.Hook != 0 && t.state.Taken < t.tick && !t.state.InHook
}

// Counts reports whether the host does the hook's work.
func (t *Timer) Counts() bool { return t.state.Hook != 0 && t.state.Hook == t.state.CounterHook }

// DeclareCounter says that a hook only adds 1 to the four bytes at counter.
func (t *Timer) DeclareCounter(hook, counter uint16) {
	t.state.CounterHook, t.state.Counter = hook, counter
}

// TakeTick serves a tick that is due and that the CPU accepts, and returns the
// T-states of the interrupt, if it needs one.
func (t *Timer) TakeTick(cpu *z80.CPU, handler uint16) (states int64) {
	s := &t.state
	t.seen = true
	if t.Counts() {
		var count [4]byte
		for i := range count {
			count[i] = cpu.Mem[s.Counter+uint16(i)]
		}
		binary.LittleEndian.PutUint32(count[:], binary.LittleEndian.Uint32(count[:])+uint32(t.tick-s.Taken))
		cpu.Write(s.Counter, count[:]...)
		s.Taken = t.tick
		return 0
	}
	s.Taken, s.InHook = t.tick-min(t.tick-s.Taken, maxBacklog)+1, true
	// The interrupt goes to the BIOS in every mode, since a CP/M program may
	// use I and the RST addresses for anything.
	states = cpu.Interrupt(0xFF)
	cpu.PC = handler
	return states
}

// Hook returns the routine that each tick calls, or 0.
func (t *Timer) Hook() uint16 { return t.state.Hook }

// SetHook replaces it.
func (t *Timer) SetHook(hook uint16) {
	if hook != t.state.Hook {
		t.state.Taken, t.seen = t.tick, true
	}
	t.state.Hook, t.state.InHook = hook, false
}

// LeaveHook is called when the hook has returned, or never will.
func (t *Timer) LeaveHook() { t.state.InHook = false }

// DropStuckHook takes away a hook that a break has caught running, since it
// would hang again at once.
func (t *Timer) DropStuckHook() {
	if t.state.InHook {
		t.SetHook(t.state.CounterHook)
	}
}

// Save adds the timer to a snapshot.
func (t *Timer) Save(s emulator.Snapshot) {
	parts.Put(s, "timer", &t.state)
	stored.PutOptional(s, "timer/alarm", &t.alarm)
}

// Load takes over a snapshot's timer.
func (t *Timer) Load(l *stored.Loader) {
	s := stored.Get(l, "timer", &t.state)
	l.Check("timer", s.Deadline == 0 || s.Deadline-s.Since <= math.MaxUint16)
	l.Check("timer/alarm", stored.GetOptional(l, "timer/alarm", &t.alarm).At >= 0)
}
