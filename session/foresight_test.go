package session

import (
	"fmt"
	"io"
	"sync/atomic"
	"testing"
	"time"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/session/internal/foresight"
)

const pollerHold = 1 << 33

// A poller looks for a key all the time, and says when it has got its line. It
// works until a cycle, and says so. Then it waits, or goes on without seeming to.
type poller struct {
	workUntil int64
	waits     bool
	deaf      bool // it looks only once
	runs      *atomic.Int64

	cycles, holdUntil int64
}

func (p *poller) HeldFor() (int64, bool) { return max(p.holdUntil-p.cycles, 0), p.holdUntil != 0 }
func (p *poller) EndHold()               { p.holdUntil = p.cycles }
func (*poller) Break()                   {}

func (p *poller) Run(line *emulator.Line, _ time.Duration, budget int64) (r emulator.Result) {
	if len(line.In) == 0 {
		return emulator.Result{Stop: emulator.Waiting}
	}
	if p.runs.Add(1); p.holdUntil == 0 {
		p.holdUntil = p.cycles + pollerHold
	}
	if p.cycles < p.workUntil && p.cycles+budget >= p.workUntil {
		line.SendString("done, ")
	}
	p.cycles, r.Cycles = p.cycles+budget, budget
	if r.Guessed = p.cycles >= p.holdUntil && !p.deaf; r.Guessed || p.waits && p.cycles >= p.workUntil {
		line.SendString("got it")
		line.In, p.holdUntil, r.Stop = nil, 0, emulator.Waiting
	}
	return r
}

func (p *poller) Snapshot() emulator.Snapshot {
	return emulator.Snapshot{"cycles": fmt.Append(nil, p.cycles, p.holdUntil)}
}

func (p *poller) Restore(s emulator.Snapshot) error {
	_, err := fmt.Sscan(string(s["cycles"]), &p.cycles, &p.holdUntil)
	return err
}

const second = 4_000_000 // cycles

func withPoller(t *testing.T, guest poller, test func(r *rig, runs *atomic.Int64)) {
	withRig(t, func(m *config.Machine, _ *config.Limits) { m.Clock = second }, func(r *rig) {
		guest.runs = new(atomic.Int64)
		r.toy.New = func(emulator.Options) (emulator.Machine, error) { return new(guest), nil }
		r.must(r.host.Close())
		r.cfg.State = t.TempDir()
		r.open()
		test(r, guest.runs)
	})
}

func TestASlowClockDelaysALineOnlyForWork(t *testing.T) {
	for _, c := range []struct {
		name  string
		guest poller
		want  string
		after time.Duration
	}{
		{"a wait that never shows", poller{}, "got it", foresight.Patience},
		{"work, and a wait", poller{workUntil: 15 * second, waits: true}, "done, got it", 15 * time.Second},
		{"work, and a wait that never shows", poller{workUntil: 15 * second}, "done, got it", 15 * time.Second},
	} {
		t.Run(c.name, func(t *testing.T) {
			withPoller(t, c.guest, func(r *rig, _ *atomic.Int64) {
				began := time.Now()
				got, err := r.pipe("line")
				if took := time.Since(began).Round(time.Second); got != c.want || err != nil || took != c.after {
					t.Errorf("got %q (%v) after %v, want %q after %v", got, err, took, c.want, c.after)
				}
			})
		})
	}
}

func TestOneScoutGoesNoFurtherThanTheHold(t *testing.T) {
	withPoller(t, poller{deaf: true}, func(r *rig, runs *atomic.Int64) {
		p := r.openPipe("line\n", io.Discard)
		r.elapse(5 * foresight.Patience)
		if holds := float64(runs.Load()) * foresight.ScoutBudget / pollerHold; holds < 1 || holds > 1.5 {
			t.Errorf("ran for %.2f holds", holds)
		}
		p.leave()
	})
}
