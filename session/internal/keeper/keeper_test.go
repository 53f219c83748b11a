package keeper

import (
	"errors"
	"log/slog"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/internal/testenv"
	"forthbay/session/internal/audience"
	"forthbay/session/internal/door"
	"forthbay/session/internal/input"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/output"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A slate is a guest that only holds a text.
type slate struct{ text string }

func (*slate) Run(*emulator.Line, time.Duration, int64) emulator.Result {
	return emulator.Result{Stop: emulator.Waiting}
}
func (s *slate) Break()                            { s.text = "" }
func (s *slate) Snapshot() emulator.Snapshot       { return emulator.Snapshot{"text": []byte(s.text)} }
func (s *slate) Restore(r emulator.Snapshot) error { s.text = string(r["text"]); return nil }

// A kept is a keeper of a slate, and its audience.
type kept struct {
	*Keeper
	t        *testing.T
	presence audience.Presence
	told     []string
	farewell error
	full     atomic.Bool
}

func (k *kept) Presence() audience.Presence        { return k.presence }
func (k *kept) SetFailed(failed bool)              { k.presence.Failed = failed }
func (*kept) Offer() (input.Offer, timeline.Input) { return input.Offer{}, timeline.Input{} }
func (k *kept) StartNew() error                    { return k.install("") }
func (k *kept) Announce(text string) int           { k.told = append(k.told, text); return 1 }
func (k *kept) DismissAll(why error)               { k.farewell = why }

func (k *kept) install(text string) error {
	guest, err := k.Profile.NewGuest((&slate{text}).Snapshot())
	k.Ledger.Install(guest, 0)
	return err
}

// keep starts the machine of a state folder, as a new daemon would.
func keep(t *testing.T, dir string) *kept {
	k, cfg, disk := &kept{t: t}, config.Default(), store.Inspect(dir)
	disk.Fault = func() error {
		if k.full.Load() {
			return errors.New("the disk is full")
		}
		return nil
	}
	counter := prometheus.NewCounter(prometheus.CounterOpts{})
	pool := NewPool(Metrics{prometheus.NewHistogram(prometheus.HistogramOpts{}), counter, counter})
	pool.Store = disk
	typ := emulator.Type{Name: "slate", New: func(emulator.Options) (emulator.Machine, error) { return &slate{}, nil }}
	p := Parts{
		Profile: &profile.Profile{Name: "m", Type: typ, Log: slog.New(slog.DiscardHandler), Limits: cfg.Limits},
		Door:    door.New(k.loop), Timeline: &timeline.Timeline{}, Input: &input.Queue{}, Output: output.New(1 << 10), Audience: k,
	}
	p.Ledger = ledger.New(p.Profile, p.Timeline, p.Input, p.Output, disk.Folder("m"))
	k.Keeper = New(p, pool, disk.Folder("m"))
	testenv.Must(t, k.Open())
	k.Start()
	t.Cleanup(func() { k.Discard(errors.New("the test is over")) })
	return k
}

func (k *kept) loop(in *door.Inside) {
	for in.Serve(func(f func()) bool { f(); return true }) {
		if k.InMemory() && k.Timeline.Kicked() {
			k.Timeline.Run(timeline.Input{}, 1)
		}
		<-in.Bell()
		in.Admit(k.Wake)
	}
	k.Release()
	in.End()
}

func withKeeper(t *testing.T, test func(k *kept, dir string)) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		disk, err := store.Open(dir)
		testenv.Must(t, err)
		testenv.Must(t, disk.Close())
		test(keep(t, dir), dir)
	})
}

func (k *kept) write(text string) {
	testenv.Must(k.t, k.Door.Try(func() error { return k.install(text) }))
}

func (k *kept) wantText(want string) {
	k.t.Helper()
	var got string
	if err := k.Door.Do(func() { got = string(k.Timeline.Snapshot()["text"]) }); err != nil || got != want {
		k.t.Errorf("the slate holds %q (%v), want %q", got, err, want)
	}
}

// after lets the test's own clock run, and reports whether the machine is then in memory.
func (k *kept) after(d time.Duration) (inMemory bool) {
	time.Sleep(d)
	synctest.Wait()
	testenv.Must(k.t, k.Door.Peek(func() { inMemory = k.InMemory() }))
	return inMemory
}

func TestChangeIsSavedUnasked(t *testing.T) {
	withKeeper(t, func(k *kept, dir string) {
		k.write("saved")
		k.after(saveDelay)
		k.write("too late")
		k.Discard(errors.New("a power cut"))
		keep(k.t, dir).wantText("saved")
	})
}

func TestWhoKeepsAMachineInMemory(t *testing.T) {
	for _, tt := range []struct {
		presence audience.Presence
		full     bool
		stays    int // times limits.idle, or 100 for good
	}{
		{stays: 1},
		{presence: audience.Presence{Viewers: true}, stays: 1},
		{presence: audience.Presence{Viewers: true, Attended: true}, stays: attendedFactor},
		{presence: audience.Presence{Engaged: true}, stays: 100},
		{presence: audience.Presence{Booting: true}, stays: 100},
		{full: true, stays: 100},
	} {
		withKeeper(t, func(k *kept, _ string) {
			testenv.Must(k.t, k.Door.Do(func() { k.presence, k.Profile.Limits.Idle = tt.presence, config.Duration(time.Second); k.Reconfigure() }))
			k.full.Store(tt.full)
			k.write("kept")
			stayed := 1
			for stayed < 100 && k.after(time.Second) {
				stayed++
			}
			if k.wantText("kept"); stayed != tt.stays {
				k.t.Errorf("%+v: it stayed for %d", tt, stayed)
			}
		})
	}
}

func TestFailingSavesAreAnnouncedOnce(t *testing.T) {
	withKeeper(t, func(k *kept, dir string) {
		k.full.Store(true)
		k.write("late")
		k.after(10 * saveDelay)
		k.full.Store(false)
		k.after(saveDelay)
		k.Discard(errors.New("a power cut"))
		if len(k.told) != 2 || !strings.Contains(k.told[0], "the disk is full") || k.told[1] != "saved again" {
			k.t.Errorf("the audience was told %q", k.told)
		}
		keep(k.t, dir).wantText("late")
	})
}

func TestFarewellSaysWhetherTheMachineWasSaved(t *testing.T) {
	for _, tt := range []struct {
		full           bool
		farewell, text string
	}{{false, "all is saved", "last"}, {true, "stopping, and the latest changes are lost", "first"}} {
		withKeeper(t, func(k *kept, dir string) {
			k.write("first")
			testenv.Must(k.t, k.Save())
			k.full.Store(tt.full)
			k.write("last")
			err := k.Close(Farewell{"stopping", errors.New("all is saved")})
			if (err != nil) != tt.full || !strings.HasPrefix(k.farewell.Error(), tt.farewell) {
				k.t.Errorf("%+v: it ended with %v, and told %q", tt, err, k.farewell)
			}
			next := keep(k.t, dir)
			if !tt.full && next.after(0) {
				k.t.Error("a machine that was put away idle was loaded at the start")
			}
			next.wantText(tt.text)
		})
	}
}
