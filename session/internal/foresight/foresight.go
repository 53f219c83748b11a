// Package foresight hurries a script's line to a program whose waiting never shows.
//
// An [emulator.LineHolder] gives such a program its line after a number of cycles,
// which a machine with a clock would take half an hour to run. Time alone cannot
// tell it from a long computation. So a copy runs those cycles flat out, and if the
// program would not wait in any of them, it gets its line early.
package foresight

import (
	"context"
	"sync/atomic"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/timeline"
)

const (
	// Patience is how long a line is hidden before the machine's pace is judged.
	Patience = time.Second
	// ScoutBudget is the cycles of one slice of the copy.
	ScoutBudget = 1 << 20

	longHold = 20 * time.Second // a hold that would end sooner is sat out
)

// A Watch follows the line that a guest is hiding from its program.
type Watch struct {
	since time.Time // zero while no line is hidden
	head  int64     // the line's position in the input
	left  int64     // cycles of the hold, at that time

	found  *atomic.Pointer[timeline.Forecast] // nil until there is a scout
	recall context.CancelFunc
}

// Forget ends the watch, and its scout.
func (w *Watch) Forget() {
	if w.recall != nil {
		w.recall()
	}
	*w = Watch{}
}

// Follow is called after each slice, with the position of the input. It reports
// whether it has changed the guest.
func (w *Watch) Follow(t *timeline.Timeline, head int64, cores *pacing.Cores) (changed bool) {
	holder, ok := timeline.As[emulator.LineHolder](t)
	if !ok {
		return false
	}
	switch left, held := holder.HeldFor(); {
	case !held:
		w.Forget()
	case w.since.IsZero() || w.head != head || left > w.left:
		w.Forget()
		w.since, w.head, w.left = time.Now(), head, left
	case w.found != nil:
		return w.hearScout(t)
	case time.Since(w.since) >= Patience:
		if hertz := float64(w.left-left+1) / time.Since(w.since).Seconds(); float64(left) > hertz*longHold.Seconds() {
			ctx, recall := context.WithCancel(context.Background())
			w.found, w.recall = new(atomic.Pointer[timeline.Forecast]), recall
			go runScout(ctx, t.Scout(hertz), cores, w.found)
		}
	}
	return false
}

// runScout takes turns on the cores, like any busy machine.
func runScout(ctx context.Context, scout *timeline.Scout, cores *pacing.Cores, found *atomic.Pointer[timeline.Forecast]) {
	var place pacing.Place
	for found.Load() == nil && ctx.Err() == nil {
		turn := cores.Queue(&place, time.Now())
		<-turn
		forecast, err := scout.Run(ScoutBudget)
		cores.Done(&place, turn)
		if err != nil {
			return // the machine itself will meet that bug, and report it
		}
		found.Store(forecast)
	}
}

func (w *Watch) hearScout(t *timeline.Timeline) (changed bool) {
	if forecast := w.found.Load(); forecast == nil || !forecast.Guess || t.Cycle() < forecast.From {
		return false
	}
	w.Forget()
	return t.Change(func(guest emulator.Machine) error {
		guest.(emulator.LineHolder).EndHold()
		return nil
	}) == nil
}
