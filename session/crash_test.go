package session

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/store"
)

// held returns the toy's value and its unfinished line, without typing at it.
func (r *rig) held() string {
	r.Helper()
	synctest.Wait()
	record, err := r.m.capture()
	r.must(err)
	return string(record.State["value"]) + string(record.State["line"])
}

func (r *rig) wantHeld(want string) {
	r.Helper()
	if got := r.held(); got != want {
		r.Fatalf("the guest holds %q, want %q", got, want)
	}
}

// greeting returns what a newcomer is shown.
func (r *rig) greeting() string {
	v := r.attach()
	defer v.Close()
	text, _ := r.read(v)
	return text
}

func (r *rig) metric(name string) float64 {
	registry := prometheus.NewRegistry()
	registry.MustRegister(r.host.Collector(func(string) bool { return true }))
	families, err := registry.Gather()
	r.must(err)
	for _, family := range families {
		if m := family.GetMetric()[0]; family.GetName() == name {
			return m.GetGauge().GetValue() + m.GetCounter().GetValue()
		}
	}
	r.Fatalf("there is no metric %s", name)
	return 0
}

func (r *rig) rewrite(name string, change func([]byte) []byte) func(string) {
	return func(folder string) {
		data, err := os.ReadFile(filepath.Join(folder, name))
		r.must(err)
		r.must(os.WriteFile(filepath.Join(folder, name), change(data), 0o600))
	}
}

func TestCrashLosesNoEchoedKey(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		const keys = "add 1\nspin\n\x03add 2\nadd 3"
		for _, key := range keys {
			if r.press(r.attach(), string(key)); key == '\x03' {
				r.elapse(100 * time.Millisecond)
			}
			log, counters := r.m.Log(), r.status().counters
			r.crash()
			after := r.status().counters
			if after.Cycles = counters.Cycles; !bytes.Equal(r.m.Log(), log) || after != counters {
				r.Fatalf("after %q the log went from %q to %q, and %+v to %+v", key, log, r.m.Log(), counters, after)
			}
		}
		r.wantHeld("12add 3")
	})
}

func TestCrashLosesNoKeyOfARun(t *testing.T) {
	const keys = "add 1\nadd 2"
	for _, pause := range []time.Duration{0, 200 * time.Millisecond, time.Second, time.Hour} {
		for typed := range len(keys) + 1 {
			withRig(t, nil, func(r *rig) {
				v := r.attach()
				for _, key := range keys[:typed] {
					r.elapse(pause)
					r.press(v, string(key))
				}
				log := r.m.Log()
				r.crash()
				if r.crash(); !bytes.Equal(r.m.Log(), log) || r.metric("forthbay_damaged_files_total") != 0 {
					r.Fatalf("with pauses of %v, the log went from %q to %q", pause, log, r.m.Log())
				}
				r.press(r.attach(), keys[typed:])
				r.wantHeld("1add 2")
				r.must(r.host.Close())
				if _, err := os.Stat(r.path("tail")); err == nil {
					r.Error("a clean stop has left the tail")
				}
			})
		}
	}
}

func TestCrashKeepsInputThatWaits(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.press(v, "nap 5\n")
		r.press(v, "add 1\n")
		r.press(v, "add 2\n")
		r.elapse(time.Second)
		r.crash()
		r.crash()
		r.elapse(5 * time.Second)
		r.wantHeld("12")
	})
}

func TestCrashAbandonsHalfALineOfAPipe(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		p := r.openPipe("add whole\nadd ha", io.Discard)
		r.crash()
		r.wantError(<-p.done, "stopping")
		r.wantValue("whole")
	})
}

// upgrade makes the toy one that takes other cycles for the same work.
func (r *rig) upgrade(string) {
	r.toy.New = func(emulator.Options) (emulator.Machine, error) { return &toy{doing: "boot", extraCycles: 2}, nil }
}

func TestCleanStopNeedsNoReplay(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(r.attach(), "add 1\nadd")
		r.upgrade("")
		r.restart()
		if got := r.greeting(); got != "boot\nadd 1\radd" {
			r.Errorf("a newcomer gets %q", got)
		}
	})
}

func TestReplayThatDoesNotMatch(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(r.attach(), "add 1\n")
		r.restart()
		v := r.attach()
		r.press(v, "add 2\n")
		r.press(v, "add 3")
		r.crash(r.upgrade)
		r.wantHeld("1")
		if got := r.greeting(); !strings.Contains(got, "the replay does not match") || !strings.Contains(got, "rescued m") {
			r.Errorf("a newcomer gets %q", got)
		}
		r.restart()
		if text, err := r.m.Rescued(); string(text) != "add 2\nadd 3\n" {
			r.Errorf("the rescued text is %q: %v", text, err)
		}
	})
}

func TestDamagedFolders(t *testing.T) {
	half := func(data []byte) []byte { return data[:len(data)/2] }
	flipAt := func(text string) func([]byte) []byte {
		return func(data []byte) []byte { data[bytes.LastIndex(data, []byte(text))] ^= 1; return data }
	}
	for _, tt := range []struct {
		name, file string
		change     func([]byte) []byte
		want       string
		warns      bool
		rescued    string
	}{
		{"the cover", "state", half, "1234", false, ""},
		{"an event", "journal", flipAt("\x0cadd 3\r"), "12", true, "add 4\n"},
		{"the last checkpoint", "journal", flipAt(`"settings"`), "12", true, "add 3\nadd 4\n"},
		{"half of the journal", "journal", half, "12", true, ""},
		{"all of it", "journal", func([]byte) []byte { return nil }, "12", true, ""},
	} {
		t.Run(tt.name, func(t *testing.T) {
			withRig(t, nil, func(r *rig) {
				r.press(r.attach(), "add 1\nadd 2\n")
				r.restart()
				v := r.attach()
				r.press(v, "add 3\n")
				r.press(v, "add 4\n")
				var damaged []byte
				r.crash(r.rewrite(tt.file, func(data []byte) []byte { damaged = tt.change(data); return damaged }))
				r.wantHeld(tt.want)
				kept, err := os.ReadFile(r.path(tt.file + ".damaged-1"))
				if err != nil || !bytes.Equal(kept, damaged) || r.metric("forthbay_damaged_files_total") != 1 {
					r.Errorf("the damage was not kept and counted: %v", err)
				}
				if text, _ := r.m.Rescued(); string(text) != tt.rescued || strings.Contains(r.greeting(), "damaged") != tt.warns {
					r.Errorf("%q was rescued, and a newcomer gets %q", text, r.greeting())
				}
				r.crash()
				if r.wantValue(tt.want); r.metric("forthbay_damaged_files_total") != 0 {
					r.Error("it is still damaged")
				}
			})
		})
	}
}

// atEveryWrite runs a test with a disk that is full from its first write on, then
// from its second, and so on. It is told to begin counting.
func atEveryWrite(t *testing.T, adjust func(*config.Machine, *config.Limits), test func(r *rig, begin func())) {
	for n, reached := int64(0), true; reached && !t.Failed(); n++ {
		withRig(t, adjust, func(r *rig) {
			r.refused.Store(false)
			test(r, func() { r.writes.Store(0); r.writesLeft.Store(n) })
			if reached = r.refused.Load(); !reached && n < 5 {
				r.Errorf("there were only %d writes", n)
			}
		})
	}
}

func TestFullDiskAtEveryWrite(t *testing.T) {
	for _, freed := range []bool{false, true} {
		atEveryWrite(t, nil, func(r *rig, begin func()) {
			begin()
			var values []string // all that the machine may hold after a crash
			did := func(err error) {
				if err == nil {
					values = nil
				} else if !strings.Contains(err.Error(), "no space left") {
					r.Fatal(err)
				}
				values = append(values, r.held())
			}
			pipe := func(line string) { _, err := r.pipe(line); did(err) }
			values = []string{""}
			pipe("add 1")
			snapshotErr := r.m.TakeSnapshot("one", false)
			pipe("add 2")
			_, err := r.m.Undo(tester)
			did(err)
			r.wantHeld("1")
			if r.m.TakeSnapshot("spare", false) == nil {
				did(r.m.RemoveSnapshot("spare"))
			}
			r.elapse(time.Duration(r.cfg.Limits.Idle) * 2)
			pipe("add 3")
			if freed {
				r.fillDisk(false)
				r.elapse(time.Second)
				values = []string{"13"}
			}
			r.crash()
			if got := r.held(); !slices.Contains(values, got) || r.metric("forthbay_damaged_files_total") != 0 {
				r.Fatalf("it holds %q, want one of %q, and no damage", got, values)
			}
			if snapshotErr == nil {
				r.must(r.m.RestoreSnapshot("one", tester))
				r.wantHeld("1")
			}
		})
	}
}

func TestNobodyIsToldOfASaveThatFailed(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.elapse(time.Second)
		r.fillDisk(true)
		r.press(r.attach(), "add 1\n")
		r.elapse(time.Minute)
		if age := r.metric("forthbay_oldest_unsaved_change_age_seconds"); age != 60 {
			r.Errorf("the oldest unsaved change is %v s old", age)
		}
		if got := r.greeting(); !strings.Contains(got, "cannot save m") {
			r.Errorf("a newcomer gets %q", got)
		}
		v := r.attach()
		r.wantError(r.host.Close(), "no space left")
		_, err := v.Write([]byte("x"))
		r.wantError(err, "the latest changes are lost")
		if r.fillDisk(false); !errors.Is(err, ErrStopping) || strings.Contains(err.Error(), "is saved") {
			r.Errorf("the viewer is told %q", err)
		}
		r.open()
		r.wantValue("")
		if age := r.metric("forthbay_oldest_unsaved_change_age_seconds"); age != 0 {
			r.Errorf("after a save, the oldest unsaved change is %v s old", age)
		}
	})
}

// inFormat returns an export as another release would have written it.
func inFormat(version uint32, file []byte) []byte {
	file = bytes.Clone(file[:len(file)-4])
	binary.BigEndian.PutUint32(file[len("forthbay"):], version)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func formatOneToy(value string) []byte {
	return inFormat(1, store.Encode(&store.Record{Summary: store.Summary{Type: "toy"}, State: emulator.Snapshot{"value": []byte(value)}}))
}

// A disk that refuses every write from some point on is left as a kill would leave it.
func TestMigrationSurvivesBeingKilled(t *testing.T) {
	taken := time.Date(1999, 1, 2, 3, 4, 5, 0, time.UTC)
	atEveryWrite(t, nil, func(r *rig, begin func()) {
		r.crash(func(folder string) {
			r.must(errors.Join(os.RemoveAll(folder), os.MkdirAll(filepath.Join(folder, "snapshots"), 0o700)))
			for name, value := range map[string]string{"state": "now", "state.previous": "before", "snapshots/a": "A", "snapshots/b": "B"} {
				r.must(errors.Join(os.WriteFile(r.path(name), formatOneToy(value), 0o600), os.Chtimes(r.path(name), taken, taken)))
			}
			begin()
		})
		r.wantHeld("now")
		r.crash()
		r.wantHeld("now")
		snapshots, err := r.m.Snapshots()
		if err != nil || len(snapshots) != 2 || !r.refused.Load() && !snapshots[0].Taken.Equal(taken) {
			r.Fatalf("the snapshots are %+v: %v", snapshots, err)
		}
		r.must(r.m.RestoreSnapshot("b", tester))
		r.wantHeld("B")
		if _, err := os.Stat(r.path("snapshots")); err == nil {
			r.Error("the old snapshots are still there")
		}
	})
}

func TestUnreadableMachineIsSetApart(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(r.attach(), "add 1\n")
		r.must(r.host.Fork(r.m, "other"))
		r.restart()
		var cover []byte
		r.crash(r.rewrite("state", func(data []byte) []byte { cover = data; return inFormat(math.MaxUint16, data) }))
		_, err := r.pipe("get")
		r.wantError(err, "newer forthbay")
		if state := r.status().State; state != Unreadable {
			r.Errorf("it is %s", state)
		}
		r.m = r.host.Machine("other")
		r.wantValue("1")

		r.must(os.WriteFile(r.path("state"), cover, 0o600))
		r.m = r.host.Machine("m")
		r.wantValue("1")
	})
}
