// Package wait stops a CPU that has nothing to do, and knows what will start it again.
package wait

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/idle"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/cpm/internal/timer"
	"forthbay/emulator/z80"
)

const (
	trapSize = 3
	napTicks = 8 // how long a dozing program sleeps
)

// A Reason is what the CPU has been stopped for. The values are a stored format.
type Reason uint8

const (
	nothing   Reason = iota
	onKey            // at a trap that reads a key
	onWait           // at the trap of host call K, or of a call that waits like it
	onSleep          // at the trap of host call S
	onPolling        // in a loop that only a key can end
	onHalt
	onClock // in a loop that watches a clock
)

// Valid reports whether r is one of the reasons.
func (r Reason) Valid() bool { return r <= onClock }

// An inputEnd is how much the program knows of the end of piped input. The
// values are a stored format.
type inputEnd uint8

const (
	noEnd        inputEnd = iota
	endIsNews             // it ends the next wait for a key
	endAnnounced          // it has, and the program has yet to ask
)

// A Waiter holds one CPU.
type Waiter struct {
	cpu     *z80.CPU
	timer   *timer.Timer
	console *console.Console
	polls   *idle.Watch

	Reason     Reason
	Background bool // the guest has declared that it waits for input
	end        inputEnd
}

// New returns a waiter whose CPU runs.
func New(cpu *z80.CPU, timer *timer.Timer, console *console.Console, polls *idle.Watch) Waiter {
	return Waiter{cpu: cpu, timer: timer, console: console, polls: polls}
}

// Blocked reports whether the CPU is stopped.
func (w *Waiter) Blocked() bool { return w.Reason != nothing }

// AtTrap reports whether it will take its last trap again when it goes on.
func (w *Waiter) AtTrap() bool { return w.Reason == onKey || w.Reason == onWait || w.Reason == onSleep }

// Release lets the CPU go on, whatever it was stopped for.
func (w *Waiter) Release() {
	w.Reason, w.Background, w.cpu.Halted, w.polls.Polled = nothing, false, false, false
	w.polls.Disturb()
}

// Reconsider lets a loop go round again, since something has changed under it.
func (w *Waiter) Reconsider() {
	if w.polls.Disturb(); w.Reason == onPolling || w.Reason == onClock {
		w.Reason = nothing
	}
}

// repeatTrap blocks the CPU. The tick hook can run meanwhile, and return to the trap.
func (w *Waiter) repeatTrap(on Reason) {
	w.cpu.PC -= trapSize
	w.Reason, w.Background = on, false
	w.polls.Disturb()
}

// ForKey takes the current trap again when there is input.
func (w *Waiter) ForKey() { w.repeatTrap(onKey) }

// ForInput is ForKey that also ends when piped input does.
func (w *Waiter) ForInput() {
	w.Begin(timer.Forever, true)
	w.console.Offer()
	w.repeatTrap(onWait)
}

// TookKey notes that the guest has read a key.
func (w *Waiter) TookKey() {
	w.Background, w.end = false, noEnd
	w.polls.TookKey()
}

// Begin sets the terms of host call K or S, which [Waiter.Finish] waits for.
func (w *Waiter) Begin(ticks uint16, keyEndsIt bool) {
	w.Background = false
	w.timer.Wait(ticks, keyEndsIt)
	w.console.Sleep(time.Duration(ticks) * timer.Tick)
}

// Finish takes the current trap again until that wait is over, and reports
// whether a key has ended it.
func (w *Waiter) Finish() (keyed, over bool) {
	switch {
	case w.timer.KeyEndsWait() && w.OfferInput():
		return true, true
	case w.timer.HasCome(w.timer.Deadline()):
		w.timer.See()
		return false, true
	case w.timer.KeyEndsWait():
		w.repeatTrap(onWait)
	default:
		w.repeatTrap(onSleep)
	}
	return false, false
}

// OfferInput tells a program that waits whether there is input, or news of its end.
func (w *Waiter) OfferInput() bool {
	if w.console.Offer(); w.console.HasInput() || w.end != endIsNews {
		return w.console.HasInput()
	}
	w.end = endAnnounced
	return true
}

// EndInput notes that piped input has ended.
func (w *Waiter) EndInput() { w.end = endIsNews }

// InputEnded reports that once, unless a key has come since.
func (w *Waiter) InputEnded() bool {
	ended := w.end != noEnd
	w.end = noEnd
	return ended
}

// Rest stops a CPU whose polling gets it nowhere.
func (w *Waiter) Rest(v idle.Verdict) {
	switch v.Activity {
	case idle.WaitsForKey:
		w.Reason = onPolling
		w.timer.Wait(timer.Forever, true)
	case idle.Dozes:
		w.Reason = onPolling
		w.timer.Wait(napTicks, true)
	case idle.WatchesClock:
		w.Reason = onClock
		w.timer.WaitUntil(v.Until, v.WantsKeys)
		w.timer.See()
		w.console.Sleep(v.Until - w.timer.Now())
	}
}

// Halt lasts until the next tick.
func (w *Waiter) Halt() {
	w.Reason = onHalt
	w.timer.Wait(1, w.timer.KeyEndsWait())
	w.console.Sleep(timer.Tick)
	if w.polls.Halted(); w.polls.HaltsIdly() {
		w.console.Offer()
	}
}

func (w *Waiter) keyWakes() bool {
	switch w.Reason {
	case onWait:
		return w.console.HasInput() || w.end == endIsNews
	case onKey, onPolling:
		return w.console.HasInput()
	case onClock:
		return w.timer.KeyEndsWait() && w.console.HasInput() && !w.console.Holds()
	}
	return false
}

// wakeTime returns when the CPU must run even without a key, or 0.
func (w *Waiter) wakeTime() time.Duration {
	deadline, tick := w.timer.Deadline(), w.timer.NextTick()
	if w.Reason == onKey {
		deadline = 0
	}
	// A loop that polls may also be watching the ticks that the host counts.
	inLoop := w.Reason == onPolling || w.Reason == onClock
	if tick == 0 || !w.cpu.IFF1 || w.timer.Counts() && !inLoop || deadline != 0 && deadline < tick {
		return deadline
	}
	return tick
}

// Wake lets a blocked CPU go on if it has reason to, and reports whether it has.
func (w *Waiter) Wake() bool {
	switch {
	case w.keyWakes():
		w.console.Offer()
	case w.timer.HasCome(w.wakeTime()):
		w.timer.See()
	default:
		return false
	}
	if w.Reason == onHalt {
		w.cpu.Halted, w.polls.Polled = false, false
	}
	w.Reason = nothing
	return true
}

// Stop returns what to tell the host at the end of a run.
func (w *Waiter) Stop() (stop emulator.Stop, wake time.Duration) {
	switch wake = w.wakeTime(); {
	case w.Reason == nothing && w.Background && !w.console.HasInput():
		return emulator.Background, 0
	case w.Reason == nothing, w.keyWakes(), w.timer.HasCome(wake):
		return emulator.Busy, 0
	case w.Reason == onSleep, w.Reason == onClock, w.Reason == onHalt && (!w.polls.HaltsIdly() || w.console.HasInput()):
		return emulator.Sleeping, wake
	}
	return emulator.Waiting, wake
}

// Save adds all but the exported fields to a snapshot.
func (w *Waiter) Save(s emulator.Snapshot) { stored.PutOptional(s, "companion/end", &w.end) }

// Load takes over what Save stored.
func (w *Waiter) Load(l *stored.Loader) { stored.GetOptional(l, "companion/end", &w.end) }
