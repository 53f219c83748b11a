package session

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"forthbay/config"
)

func TestWritesFollowChangesOnly(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		wantWrites := func(when string, want int64) {
			r.Helper()
			if got := r.writes.Swap(0); got != want {
				r.Fatalf("%s: %d writes, want %d", when, got, want)
			}
		}
		v := r.attach()
		r.elapse(time.Hour)
		r.writes.Store(0)
		r.elapse(time.Hour)
		wantWrites("while idle", 0)
		r.press(v, "a")
		wantWrites("by the echo of a first key, with the making of the tail", 2)
		r.press(v, "b")
		wantWrites("by the echo of the next", 0)
		r.elapse(time.Second)
		wantWrites("within a second, with a sync", 2)
		r.restart()
		r.writes.Store(0)
		r.attach()
		r.elapse(time.Hour)
		r.restart()
		wantWrites("for a look between restarts", 0)
	})
}

func TestRestartKeepsScrollbackAndCounters(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(r.attach(), "add 1\nadd ")
		before := r.status().counters
		r.restart()
		if after := r.status().counters; after != before || after.BytesIn != 10 {
			r.Errorf("the counters went from %+v to %+v", before, after)
		}
		v := r.attach()
		r.press(v, "2\nget\n")
		r.wantOutput(v, "boot\nadd 1\radd 2\rget\r=12\n")
	})
}

func TestFullDisk(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.fillDisk(true)
		_, err := r.pipe("add 1")
		r.wantError(err, "no space left")
		r.elapse(time.Minute)
		r.press(v, "add 2\n")
		r.fillDisk(false)
		r.elapse(time.Second)
		text, _ := r.read(v)
		if strings.Count(text, "no space left") != 1 || !strings.HasSuffix(text, "add 2\r[saved again]") {
			r.Errorf("the viewer got %q", text)
		}
		r.crash()
		r.wantValue("12")
	})
}

func TestSnapshots(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.Snapshots = 2 }, func(r *rig) {
		r.press(r.attach(), "add 1\n")
		r.must(r.m.TakeSnapshot("one", false))
		r.press(r.attach(), "add 2\n")
		r.wantError(r.m.TakeSnapshot("one", false), "--force")
		r.wantError(r.m.TakeSnapshot("../two", false), "not a valid name")
		r.must(r.m.TakeSnapshot("two", false))
		r.must(r.m.TakeSnapshot("two", true))
		r.wantError(r.m.TakeSnapshot("three", false), "limits.snapshots")
		r.must(r.m.RemoveSnapshot("two"))
		r.wantError(r.m.RestoreSnapshot("two", tester), "m has no snapshot two")

		r.restart()
		r.must(r.m.RestoreSnapshot("one", tester))
		r.undo("the restore of one", "12")
		r.must(r.m.Reset(r.Context(), tester))
		r.must(r.m.RestoreSnapshot("one", tester))
		r.wantValue("1")
	})
}

func TestFleet(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.Machines = 4 }, func(r *rig) {
		r.press(r.attach(), "add 1\n")
		file, err := r.m.Export()
		r.must(err)
		r.must(r.host.Fork(r.m, "forked"))
		r.must(r.host.Import("imported", bytes.NewReader(file), tester))
		r.wantError(r.host.Create(r.Context(), "forked", "toy"), "already")
		r.wantError(r.host.Create(r.Context(), "ctl", "toy"), "kept for control commands")
		r.must(r.host.Create(r.Context(), "created", "toy"))
		r.wantError(r.host.Create(r.Context(), "fifth", "toy"), "limits.machines")
		r.wantError(r.host.Delete(r.m), "comes from the configuration")

		r.restart()
		for name, value := range map[string]string{"forked": "1", "imported": "1", "created": ""} {
			r.m = r.host.Machine(name)
			r.wantValue(value)
			r.must(r.host.Delete(r.m))
		}
		if r.restart(); len(r.host.Machines()) != 1 {
			r.Errorf("%d machines are left", len(r.host.Machines()))
		}
	})
}

func TestUnconfiguredMachineKeepsItsState(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.press(v, "add 1\n")
		without := *r.cfg
		without.Machines = nil
		r.must(r.host.Reload(&without))
		_, err := v.Write([]byte("x"))
		r.wantError(err, "its state is kept")
		r.wantError(r.host.Create(r.Context(), "m", "toy"), "still kept")

		r.must(r.host.Reload(r.cfg))
		r.m = r.host.Machine("m")
		r.wantValue("1")
	})
}

func TestDamagedMarkLosesNoMachine(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(r.attach(), "add 1\n")
		r.must(r.host.Fork(r.m, "forked"))
		r.must(os.Truncate(filepath.Join(r.cfg.State, "machines", "forked", "created"), 2))
		r.restart()
		r.m = r.host.Machine("forked")
		r.wantValue("1")
	})
}
