package session

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"forthbay/config"
	"forthbay/internal/testenv"
	"forthbay/session/internal/audience"
	"forthbay/session/internal/output"
)

// An openPipe is a session whose input has not ended.
type openPipe struct {
	in    *io.PipeWriter
	leave func()
	done  chan error
}

func (r *rig) openPipe(input string, out io.Writer) openPipe {
	from, in := io.Pipe()
	ctx, leave := context.WithCancel(r.Context())
	p := openPipe{in, leave, make(chan error, 1)}
	go func() {
		defer from.Close()
		p.done <- r.m.Pipe(ctx, &Client{}, io.MultiReader(strings.NewReader(input), from), out)
	}()
	synctest.Wait()
	return p
}

func (r *rig) unreadOutput() io.Writer {
	from, out := io.Pipe()
	r.Cleanup(func() { from.Close() })
	return out
}

func TestPipe(t *testing.T) {
	for _, tt := range []struct {
		name, input, want string
		err               error
	}{
		{"nothing", "", "", nil},
		{"no replay, and a final Enter", "a\r\nb", "a\rb\r", nil},
		{"an error", "error\nb\n", "error\rb\r", ErrReported},
		{"a hang-up", "bye\nb\n", "bye\r", nil},
		{"a wreck", "wreck\nb\n", "wreck\r", audience.ErrWrecked},
		{"its own Ctrl-C", "spin\na\n\x03b\n", "spin\rbreak\nb\r", nil},
	} {
		t.Run(tt.name, func(t *testing.T) {
			withRig(t, nil, func(r *rig) {
				if got, err := r.pipe(tt.input); got != tt.want || !errors.Is(err, tt.err) {
					r.Errorf("got %q, %v; want %q, %v", got, err, tt.want, tt.err)
				}
			})
		})
	}
}

func TestPipesTakeTurns(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		var firstOut, secondOut strings.Builder
		first := r.openPipe("add 1\n", &firstOut)
		second := r.openPipe("add 3\n", &secondOut)
		second.in.Close()
		r.elapse(time.Minute)
		_, err := io.WriteString(first.in, "add 2\n")
		r.must(errors.Join(err, first.in.Close(), <-first.done, <-second.done))
		if firstOut.String() != "add 1\radd 2\r" || secondOut.String() != "add 3\r" {
			r.Errorf("the sessions got %q and %q", &firstOut, &secondOut)
		}
		r.wantValue("123")
	})
}

func TestLostPipeLeavesNoHalfLine(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		p := r.openPipe("add whole\nadd ha", io.Discard)
		p.leave()
		r.wantError(<-p.done, "canceled")
		synctest.Wait()
		r.wantValue("whole")
	})
}

func TestControlEndsAPipe(t *testing.T) {
	for want, control := range map[string]func(*rig) error{
		"a break discarded": func(r *rig) error { return r.m.Break(tester) },
		"reset by tester":   func(r *rig) error { return r.m.Reset(r.Context(), tester) },
	} {
		withRig(t, nil, func(r *rig) {
			p := r.openPipe("spin\nadd never\n", io.Discard)
			r.must(control(r))
			r.wantError(<-p.done, want)
			r.wantValue("")
		})
	}
}

func TestStalledPipeIsCutOff(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		started := time.Now()
		r.wantError(<-r.openPipe("flood 6000000\n", r.unreadOutput()).done, "limits.stall")
		if took := time.Since(started); took != time.Duration(r.cfg.Limits.Stall) {
			r.Errorf("it was cut off after %v", took)
		}
	})
}

func TestStalledPipeHoldsUpViewersOnlyBriefly(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		watcher, started := r.attach(), time.Now()
		p := r.openPipe("flood 6000000\n", r.unreadOutput())
		for got := 0; got < 6_000_000; {
			next, err := watcher.Next(r.Context())
			if got += len(next.Data); err != nil || time.Since(started) > 2*output.BlockGrace {
				r.Fatalf("the watcher has %d bytes after %v: %v", got, time.Since(started), err)
			}
		}
		r.wantError(<-p.done, "cut off")
	})
}

func TestBootFiles(t *testing.T) {
	withRig(t, func(m *config.Machine, _ *config.Limits) { m.Boot = [][]byte{[]byte("add 1\n"), []byte("add 2\n")} }, func(r *rig) {
		r.wantValue("12")
		r.restart()
		r.wantValue("12")
		r.must(r.m.Reset(r.Context(), tester))
		r.wantValue("12")
	})
}

func TestResetReturnsThoughNoPromptComes(t *testing.T) {
	withRig(t, func(m *config.Machine, _ *config.Limits) { m.Boot = [][]byte{[]byte("spin\n")} }, func(r *rig) {
		r.must(r.m.Reset(r.Context(), tester))
		if state := r.status().State; state != Running {
			r.Errorf("the machine is %s", state)
		}
	})
}

func TestRestartLeavesNoHalfLine(t *testing.T) {
	for name, paused := range map[string]bool{"read": false, "waiting": true} {
		t.Run(name, func(t *testing.T) {
			withRig(t, nil, func(r *rig) {
				p := r.openPipe("", io.Discard)
				r.must(r.m.setPaused(paused, ""))
				_, err := io.WriteString(p.in, "add whole\nadd ha")
				r.must(err)
				synctest.Wait()
				r.restart()
				r.wantError(<-p.done, "stopping")
				r.must(r.m.Resume(tester))
				synctest.Wait()
				r.wantValue("whole")
			})
		})
	}
}

func TestPipeGoesOnAfterItsOwnCtrlC(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.InputQueue = 4 }, func(r *rig) {
		p := r.openPipe("spin\n\x03add 1\n", io.Discard)
		_, err := io.WriteString(p.in, "add 2\n") // this waits for room until the break
		r.must(errors.Join(err, p.in.Close(), <-p.done))
		r.wantValue("12")
	})
}

func TestPasteLeftOpenOverARestartFailsNobodysScript(t *testing.T) {
	dir := t.TempDir()
	host := openState(t, dir)
	testenv.Must(t, host.Create(t.Context(), "m", "rfo"))
	testenv.Must(t, host.Machine("m").Script(t.Context(), tester, Script{In: strings.NewReader(":Main #5 print\n"), Out: io.Discard, Partial: true}))
	testenv.Must(t, host.Close())
	const program = ":Main #9 print halt\n.\n"
	if got := converse(t, openState(t, dir).Machine("m"), program); got != ":Main #9 print halt\r\n.\r\n9  ok\r\n" {
		t.Errorf("the script got %q", got)
	}
}
