package wait

import (
	"fmt"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/idle"
	"forthbay/emulator/cpm/internal/timer"
	"forthbay/emulator/z80"
)

func TestWhatEndsAWait(t *testing.T) {
	hostCall := func(keyEndsIt bool) func(*Waiter) {
		return func(w *Waiter) { w.Begin(64, keyEndsIt); w.Finish() }
	}
	rest := func(v idle.Verdict) func(*Waiter) { return func(w *Waiter) { w.Rest(v) } }
	for _, c := range []struct {
		name       string
		block      func(*Waiter)
		stop, ends string
	}{
		{"a read", (*Waiter).ForKey, "waiting 0s", "[key script]"},
		{"host call K", hostCall(true), "waiting 1s", "[key script end time]"},
		{"host call S", hostCall(false), "sleeping 1s", "[time]"},
		{"HALT", (*Waiter).Halt, "sleeping 15.625ms", "[time]"},
		{"polling", rest(idle.Verdict{Activity: idle.WaitsForKey}), "waiting 0s", "[key script]"},
		{"dozing", rest(idle.Verdict{Activity: idle.Dozes}), "waiting 125ms", "[key script time]"},
		{"a clock", rest(idle.Verdict{Activity: idle.WatchesClock, Until: time.Second}), "sleeping 1s", "[time]"},
		{"a clock and keys", rest(idle.Verdict{Activity: idle.WatchesClock, Until: time.Second, WantsKeys: true}), "sleeping 1s", "[key time]"},
	} {
		var ends []string
		for _, event := range []string{"key", "script", "end", "time"} {
			line, port := new(emulator.Line), new(console.Console)
			port.Connect(line)
			w := New(new(z80.CPU), new(timer.Timer), port, new(idle.Watch))
			if c.block(&w); fmt.Sprint(w.Stop()) != c.stop || w.Wake() {
				t.Errorf("%s: %s, want %s", c.name, fmt.Sprint(w.Stop()), c.stop)
			}
			switch event {
			case "end":
				w.EndInput()
			case "time":
				w.timer.Begin(time.Second)
			default:
				line.In, line.Scripted = []byte("k"), event == "script"
			}
			if w.Wake() {
				ends = append(ends, event)
			}
		}
		if fmt.Sprint(ends) != c.ends {
			t.Errorf("%s is ended by %v, want %s", c.name, ends, c.ends)
		}
	}
}
