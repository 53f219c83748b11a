package recovery

import (
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// LengthenPast gives a timeline that was started from a checkpoint the stored
// stretches that lead up to that.
func LengthenPast(t *timeline.Timeline, journal *store.Journal) {
	start := t.Past().Start()
	joins := false // the stretch before the last one looked at ends at start
	for back := 0; ; back++ {
		s, err := journal.Stretch(back)
		if err != nil || s.Unreadable != nil || s.Cut < len(s.Updates) {
			return
		}
		cycle := int64(s.Counters.Cycles)
		if joins {
			t.Prepend(timeline.Stretch{Moment: timeline.Moment{State: s.State, Age: s.Age, Cycle: cycle}, Line: s.Line, Events: s.Events()})
			start = cycle
		}
		if joins = cycle == start && s.Follows; !joins && cycle <= start {
			return
		}
	}
}
