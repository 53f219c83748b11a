package driver

import (
	"bytes"
	"errors"
	"log/slog"
	"slices"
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
	"forthbay/session/internal/keeper"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/output"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/probe"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A puppet is a guest that echoes, and notes the age at each run. The key z
// makes it sleep for three seconds, and the key ! makes its emulator fail.
type puppet struct {
	runs []time.Duration
	wake time.Duration
}

func (p *puppet) Run(line *emulator.Line, now time.Duration, _ int64) emulator.Result {
	p.runs = append(p.runs, now)
	r := emulator.Result{Stop: emulator.Waiting, SawTime: true}
	for now >= p.wake && len(line.In) > 0 {
		key, _ := line.Recv()
		line.Send(key)
		switch r.Cycles++; key {
		case 'z':
			p.wake = now + 3*time.Second
		case '!':
			panic("a bug")
		}
	}
	if now < p.wake {
		r.Stop, r.Wake = emulator.Sleeping, p.wake
	}
	return r
}

func (p *puppet) Break()                        { p.wake = 0 }
func (*puppet) Snapshot() emulator.Snapshot     { return emulator.Snapshot{} }
func (*puppet) Restore(emulator.Snapshot) error { return nil }

// A drive is a driver with a puppet, and someone at its terminal.
type drive struct {
	Driver
	t      *testing.T
	guest  puppet
	output *output.Buffer
	viewer *audience.Viewer
	// atWrite is what had been shown at each write to the disk.
	atWrite [][]byte
}

func withDrive(t *testing.T, test func(*drive)) {
	synctest.Test(t, func(t *testing.T) {
		d, cfg := &drive{t: t, output: output.New(1 << 10)}, config.Default()
		disk, err := store.Open(t.TempDir())
		testenv.Must(t, err)
		defer func() { testenv.Must(t, disk.Close()) }()
		disk.Fault = func() error { d.atWrite = append(d.atWrite, d.output.Recent()); return nil }
		counter := prometheus.NewCounter(prometheus.CounterOpts{})
		pool := keeper.NewPool(keeper.Metrics{SaveDuration: prometheus.NewHistogram(prometheus.HistogramOpts{}), SaveFailures: counter, DamagedFiles: counter})
		pool.Store = disk

		typ := emulator.Type{Name: "puppet", Enter: '\r', New: func(emulator.Options) (emulator.Machine, error) { return &d.guest, nil }}
		p := &profile.Profile{
			Name: "m", Type: typ, Log: slog.New(slog.DiscardHandler), Firmwares: &profile.Firmwares{},
			Settings: cfg.Settings("m", typ.Name), Limits: cfg.Limits,
		}
		d.Driver = Driver{
			Profile: p, Door: door.New(d.Loop), Timeline: &timeline.Timeline{}, Debugger: &probe.Socket{}, Cores: pacing.NewCores(),
			Input: &input.Queue{Settings: input.Settings{Limit: 100, Enter: typ.Enter}}, Drained: d.output.Drained(),
		}
		d.Ledger = ledger.New(p, d.Timeline, d.Input, d.output, disk.Folder("m"))
		d.Audience = audience.New(p, d.Door, d.Timeline, d.Ledger, d.Input, d.output, audience.Host{
			NoteKey: d.Cores.NoteKey, Departed: func(*audience.Client) {},
		})
		d.Keeper = keeper.New(keeper.Parts{
			Profile: p, Door: d.Door, Timeline: d.Timeline, Ledger: d.Ledger, Input: d.Input, Output: d.output, Audience: d.Audience,
		}, pool, disk.Folder("m"))
		testenv.Must(t, d.Keeper.Open())
		d.Keeper.Start()
		defer d.Keeper.Discard(errors.New("the test is over"))
		d.do(func() { d.viewer = d.Audience.Attach(&audience.Client{}) })
		test(d)
	})
}

func (d *drive) do(f func()) {
	testenv.Must(d.t, d.Door.Do(f))
	synctest.Wait()
}

// press types keys, and then lets the test's own clock run.
func (d *drive) press(keys string, then time.Duration) {
	_, err := d.viewer.Write([]byte(keys))
	testenv.Must(d.t, err)
	time.Sleep(then)
	synctest.Wait()
}

func (d *drive) wantShown(want string) {
	d.t.Helper()
	if got := d.output.Recent(); string(got) != want {
		d.t.Errorf("%q has been shown, want %q", got, want)
	}
}

func TestGuestRunsOnlyForAKeyOrItsTimer(t *testing.T) {
	withDrive(t, func(d *drive) {
		d.press("", 2*time.Second)
		d.press("z", time.Second)
		d.press("a", time.Second)
		d.wantShown("z")
		d.press("", 10*time.Second)
		d.wantShown("za")
		if want := []time.Duration{0, 2 * time.Second, 5 * time.Second}; !slices.Equal(d.guest.runs, want) {
			d.t.Errorf("it ran at %v, want %v", d.guest.runs, want)
		}
	})
}

func TestKeyIsWrittenBeforeItsEchoIsShown(t *testing.T) {
	withDrive(t, func(d *drive) {
		d.press("", time.Second)
		d.atWrite = nil
		d.press("a", 0)
		if d.wantShown("a"); len(d.atWrite) == 0 || len(slices.Concat(d.atWrite...)) > 0 {
			d.t.Errorf("at the writes, %q had been shown", d.atWrite)
		}
	})
}

func TestPausedGuestGetsItsKeysLater(t *testing.T) {
	withDrive(t, func(d *drive) {
		d.do(func() { d.Ledger.SetPaused(true) })
		d.press("a", time.Second)
		d.wantShown("")
		d.do(func() { d.Ledger.SetPaused(false) })
		d.wantShown("a")
	})
}

func TestUnreadCtrlCEndsASleep(t *testing.T) {
	withDrive(t, func(d *drive) {
		d.press("z", 0)
		d.press("lost\x03", time.Second)
		d.press("a", 0)
		d.wantShown("za")
	})
}

func TestLoopOutlivesAPanic(t *testing.T) {
	withDrive(t, func(d *drive) {
		d.press("!", time.Second)
		d.do(func() {
			if shown := d.output.Recent(); !d.Timeline.Halted() || !bytes.Contains(shown, []byte("the emulator failed")) {
				d.t.Errorf("it is %v, and has shown %q", d.Timeline.Last().Stop, shown)
			}
		})
	})
}
