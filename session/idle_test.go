package session

import (
	"fmt"
	"reflect"
	"testing"
	"time"

	"forthbay/session/internal/timeline"
)

func (r *rig) wantInMemory(when string, want float64) {
	r.Helper()
	if got := r.metric("forthbay_machines_in_memory"); got != want {
		r.Fatalf("%s, %v machines are in memory", when, got)
	}
}

func (r *rig) idle() {
	r.Helper()
	r.elapse(2 * time.Duration(r.cfg.Limits.Idle))
	r.wantInMemory("after a long wait", 0)
}

func TestListsDoNotWakeAnIdleMachine(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		if _, err := r.pipe("add 1\nerror"); err == nil {
			r.Fatal("the error was not reported")
		}
		status, log := r.status(), string(r.m.Log())
		for _, leave := range []func(){r.idle, r.restart} {
			leave()
			now := r.status()
			now.visits = status.visits
			if !reflect.DeepEqual(now, status) || !now.Failed || string(r.m.Log()) != log {
				r.Errorf("%+v and %q became %+v and %q", status, log, now, r.m.Log())
			}
			r.must(r.host.Reload(r.cfg))
			r.wantInMemory("after a look", 0)
		}
		if got := r.greeting(); got != log {
			r.Errorf("a newcomer gets %q, want %q", got, log)
		}
		r.undo(`"add 1"`, "")
	})
}

func TestKeyWakesAMachineUnderItsViewer(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.press(v, "add ")
		r.elapse(time.Hour)
		r.wantInMemory("after an hour", 0)
		r.press(v, "1\n")
		r.wantOutput(v, "boot\nadd 1\r")
		if log := string(r.m.Log()); log != "boot\nadd 1\r" {
			r.Errorf("the log is %q", log)
		}
		r.undo(`"add 1"`, "")
	})
}

func TestSleepEndsOnTime(t *testing.T) {
	for name, tt := range map[string]struct {
		nap     time.Duration
		restart bool
	}{
		"on disk":            {time.Hour, false},
		"restarted":          {8 * time.Second, true},
		"on disk, restarted": {time.Hour, true},
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, nil, func(r *rig) {
				v := r.attach()
				r.press(v, fmt.Sprintf("nap %.0f\n", tt.nap.Seconds()))
				v.Close()
				if r.elapse(tt.nap - 2*time.Second); tt.nap == time.Hour {
					r.wantInMemory("during a long sleep", 0)
				}
				if tt.restart {
					r.must(r.host.Close())
					r.elapse(time.Minute)
					r.open()
				}
				r.elapse(2*time.Second - time.Millisecond)
				before := r.status().State
				if r.elapse(time.Millisecond); before != Sleeping || r.status().State != Waiting {
					r.Errorf("it went from %s to %s", before, r.status().State)
				}
			})
		})
	}
}

func TestPastOutlastsIdlenessAndACrash(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		_, err := r.pipe("add 1")
		r.must(err)
		cycle := int64(r.status().Cycles)
		r.idle()
		r.press(r.attach(), "add 2\n")
		r.crash()
		r.press(r.attach(), "add 3\n")
		var past *timeline.Past
		r.must(r.m.door.Do(func() { past = r.m.ledger.Past() }))
		again, err := past.At(r.Context(), cycle)
		r.must(err)
		if value := string(again.Moment().State["value"]); value != "1" || again.Line() != "add 1" {
			r.Errorf("at cycle %d it held %q after the line %q", cycle, value, again.Line())
		}
		r.must(again.RunTo(r.Context(), past.End()))
		if value := string(again.Moment().State["value"]); value != "123" {
			r.Errorf("at the end it holds %q", value)
		}
	})
}
