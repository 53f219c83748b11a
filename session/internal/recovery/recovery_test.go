package recovery

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// programs look at the clock or loop, where their machine can.
var programs = map[string]string{
	"antforth": ": w BEGIN 3 MS 1 . AGAIN ; w\r",
	"cpm":      "SAVE 1 A.BIN\rANTFORTH\r: w BEGIN 1 . AGAIN ; w\r",
	"rfo":      ":Main readc emit x1x0T\r.\r",
	"rforth":   ": w BEGIN 1 . 1 AGAIN? ; w\r",
	"salad":    "1 2 add .\r",
}

func newJob(t *testing.T, typ emulator.Type) Job {
	s, err := store.Open(t.TempDir())
	testenv.Must(t, err)
	t.Cleanup(func() { testenv.Must(t, s.Close()) })
	return Job{
		Folder: s.Folder("m"), Type: typ, Scrollback: 1 << 20,
		Limits:  store.Limits{Room: func() int64 { return math.MaxInt64 }},
		Damaged: func(_ string, why error) { t.Error(why) },
	}
}

// crash runs a new guest in random slices, and leaves only a checkpoint of its
// start and events. It returns the state and the totals that the guest reached.
func crash(t *testing.T, job Job) (emulator.Snapshot, store.Counters) {
	found, err := job.Run()
	testenv.Must(t, err)
	defer found.Journal.Close()
	guest, err := timeline.NewGuest(job.Type, job.Options, nil)
	testenv.Must(t, err)
	var live timeline.Timeline
	live.Install(guest, 0)
	live.StartJournal()
	found.Journal.AddCheckpoint(store.Checkpoint{
		Record:        &store.Record{Summary: store.Summary{Type: job.Type.Name}, State: live.Snapshot()},
		Circumstances: store.Circumstances{Settings: Settings(job.Options)},
	})

	var totals store.Counters
	random, text, arrived := rand.New(rand.NewPCG(1, 1)), []byte(programs[job.Type.Name]), 0
	for i := range 400 {
		if arrived = min(len(text), arrived+random.IntN(3)); i == 350 {
			live.Break()
		}
		live.Resume(int64(totals.Cycles), time.Duration(i)*7*time.Millisecond, live.Last()) // the test's own clock
		read := int(totals.BytesIn)
		Count(&totals, live.Run(timeline.Input{Bytes: text[read:arrived], At: int64(read)}, 1+random.Int64N(50_000)))
		found.Journal.AddEvents(live.Events(), time.Now())
	}
	testenv.Must(t, found.Journal.Flush())
	return live.Snapshot(), totals
}

func TestEveryTypeIsReplayedUnderItsOldSettings(t *testing.T) {
	for _, typ := range catalog.Types() {
		t.Run(typ.Name, func(t *testing.T) {
			job := newJob(t, typ)
			state, totals := crash(t, job)
			job.Options.Binary = true
			found, err := job.Run()
			testenv.Must(t, err)
			defer found.Journal.Close()
			if found.Loss != nil || found.Record.Counters != totals || len(found.Record.State) != len(state) {
				t.Errorf("it reached %+v, want %+v: %v", found.Record.Counters, totals, found.Loss)
			}
			for name, part := range state {
				if got := found.Record.State[name]; !bytes.Equal(got, part) {
					t.Errorf("part %s is %.100x, want %.100x", name, got, part)
				}
			}
			if int(totals.BytesIn) != len(programs[typ.Name]) {
				t.Errorf("the guest read only %d bytes", totals.BytesIn)
			}
		})
	}
}
