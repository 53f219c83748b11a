package tally

import (
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
)

func TestWhatEndsARun(t *testing.T) {
	for name, event := range map[string]func(*Tally){
		"the budget":              func(t *Tally) { t.Count(2) },
		"steps that take no time": func(t *Tally) { t.Count(0); t.Count(0) },
		"the host's work":         func(t *Tally) { t.Work.Add(time.Millisecond) },
		"a full line":             func(t *Tally) { t.Line.SendString(strings.Repeat("x", 1<<16)) },
		"an error":                func(t *Tally) { t.Fail(emulator.Report{}) },
		"a fault":                 func(t *Tally) { t.Fault(emulator.Report{}) },
	} {
		var run Tally
		for range 2 { // and the next run knows nothing of it
			run.Begin(new(emulator.Line), 2)
			before := run.IsOver()
			if event(&run); before || !run.IsOver() {
				t.Errorf("%s: over before it: %v, and after it: %v", name, before, run.IsOver())
			}
		}
	}
}
