package session

import (
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"forthbay/config"
	"forthbay/session/internal/input"
	"forthbay/session/internal/output"
	"forthbay/session/internal/pacing"
)

func TestViewersShareOneConsole(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		first := r.attach()
		r.press(first, "a\a\x1b[6n\n")
		second := r.attach()
		r.press(second, "b")
		r.wantOutput(first, "boot\na\a\x1b[6n\rb")
		r.wantOutput(second, "boot\na\rb") // a replay neither rings nor asks
	})
}

func TestLoneEscapeReachesTheGuest(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.press(v, "\x1b")
		r.wantOutput(v, "boot\n\x1b")
	})
}

func TestStalledViewerSlowsNobody(t *testing.T) {
	const size = 3 * output.MaxLag
	withRig(t, nil, func(r *rig) {
		stalled, started := r.attach(), time.Now()
		out, err := r.pipe("flood 12582912")
		if len(out) != len("flood 12582912\r")+size || err != nil || time.Since(started) > 0 {
			r.Fatalf("the reader got %d bytes in %v: %v", len(out), time.Since(started), err)
		}
		text, lost := r.read(stalled)
		if lost == 0 || len(text)+int(lost) != len("boot\n")+len(out) || uint64(lost) != r.m.output.Dropped() {
			r.Errorf("the stalled viewer got %d bytes and was told of %d", len(text), lost)
		}
	})
}

func TestLoneSlowViewerMissesNothing(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.press(v, "flood 9000000\n")
		for got := 0; got < 9_000_000; r.elapse(output.PaceGrace / 2) {
			next, err := v.Next(r.Context())
			if got += len(next.Data); err != nil || next.Lost > 0 {
				r.Fatalf("after %d bytes: lost %d, %v", got, next.Lost, err)
			}
		}
	})
}

func TestCtrlC(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.press(v, "\x03\n")
		r.wantOutput(v, "boot\n\x03\r") // a guest that reads gets it as a key
		r.press(v, "spin\nadd discarded\n\x03add kept\n")
		r.wantOutput(v, "spin\rbreak\nadd kept\r")
	})
}

func TestCtrlCIsDataOnABinaryLine(t *testing.T) {
	withRig(t, func(m *config.Machine, _ *config.Limits) { m.Binary = true }, func(r *rig) {
		v := r.attach()
		r.press(v, "\n\u00a0\rspin\r\x03")
		r.wantOutput(v, "boot\n\n\u00a0\rspin\r")
	})
}

func TestFullQueueStopsTheTypistUntilABreak(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.InputQueue = 2000 }, func(r *rig) {
		paster, other := r.attach(), r.attach()
		r.press(paster, "spin\n")
		pasted := make(chan struct{})
		go func() {
			defer close(pasted)
			for range 100 {
				if _, err := io.WriteString(paster, strings.Repeat("add x\n", 100)); err != nil {
					r.Error(err)
				}
			}
		}()
		if r.elapse(time.Second); r.status().Queued != 2400 {
			r.Fatalf("%d bytes are queued", r.status().Queued)
		}
		r.press(other, "\x03")
		<-pasted
		r.wantValue("") // the rest of the paste went with the break
		r.elapse(time.Second)
		r.press(paster, "add y\n")
		r.wantValue("y")
	})
}

func TestAKeyThatFindsNoRoomOutlastsItsTypistsInput(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.InputQueue = 2 }, func(r *rig) {
		v, finished := r.attach(), make(chan error)
		r.must(r.m.Pause(tester))
		r.press(v, "add x")
		r.press(v, "\r")
		go func() { finished <- v.Finish() }()
		if r.elapse(time.Second); r.status().Queued != len("add x") {
			r.Fatalf("%d bytes are queued", r.status().Queued)
		}
		r.must(r.m.Resume(tester))
		r.must(<-finished)
		r.wantValue("x")
	})
}

func TestCtrlCInTheMiddleOfAPipeBreaksOnce(t *testing.T) {
	for _, pipeLeaves := range []bool{false, true} {
		withRig(t, nil, func(r *rig) {
			v, p := r.attach(), r.openPipe("spin\nadd x\n", io.Discard)
			r.press(v, "add y\x03")
			_, err := io.WriteString(p.in, strings.Repeat("add z\n", 10))
			r.must(err)
			if synctest.Wait(); pipeLeaves {
				p.leave()
			}
			r.elapse(time.Second)
			if status := r.status(); <-p.done == nil || status.State != Waiting || r.held() != "" {
				r.Errorf("when the pipe leaves (%v), the machine is %s and holds %q", pipeLeaves, status.State, r.held())
			}
		})
	}
}

func TestHangupEndsOnlyTheTypist(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		leaver, stayer := r.attach(), r.attach()
		r.press(leaver, "bye\nadd unsaid\n")
		r.wantOutput(leaver, "boot\nbye\r")
		if _, err := leaver.Next(r.Context()); !errors.Is(err, io.EOF) {
			r.Errorf("the session ended with %v", err)
		}
		r.press(stayer, "get\n")
		r.wantOutput(stayer, "boot\nbye\rget\r=\n")
	})
}

func TestPanicWrecksOnlyItsMachine(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		if out, err := r.pipe("panic"); !errors.Is(err, ErrReported) || !strings.Contains(out, "fault: the emulator failed") {
			r.Fatalf("got %q, %v", out, err)
		}
		if state := r.status().State; state != Wrecked {
			r.Fatalf("the machine is %s", state)
		}
		r.must(r.m.Reset(r.Context(), tester))
		r.wantValue("")
	})
}

func TestPace(t *testing.T) {
	const flatOut = float64(time.Second / toyCycle)
	for _, tt := range []struct {
		name     string
		clock    config.Frequency
		attended bool
		want     float64 // cycles a second
	}{
		{"attended", 0, true, flatOut},
		{"unattended", 0, false, flatOut / 10},
		{"8 MHz", 8_000_000, true, 8_000_000},
		{"8 MHz unattended", 8_000_000, false, 8_000_000},
		{"1 kHz", 1000, true, 1000},
	} {
		t.Run(tt.name, func(t *testing.T) {
			withRig(t, func(m *config.Machine, _ *config.Limits) { m.Clock = tt.clock }, func(r *rig) {
				v := r.attach()
				if r.press(v, "spin\n"); !tt.attended {
					v.Close()
				}
				r.elapse(2 * time.Second)
				if rate := float64(r.status().Cycles) / 2; rate < 0.97*tt.want || rate > 1.03*tt.want {
					r.Errorf("%.0f cycles a second, want %.0f", rate, tt.want)
				}
			})
		})
	}
}

func TestPauseHoldsInputAcrossARestart(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.must(r.m.Pause(tester))
		r.press(r.attach(), "add later\n")
		_, err := r.pipe("get")
		r.wantError(err, "paused")
		r.restart()
		if s := r.status(); s.State != Paused || s.Queued != len("add later\n") {
			r.Fatalf("after the restart: %+v", s)
		}
		r.must(r.m.Resume(tester))
		synctest.Wait()
		r.wantValue("later")
	})
}

func TestKeysGetPastSomeoneElsesFullQueue(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.InputQueue = 2000 }, func(r *rig) {
		paster, other := r.attach(), r.attach()
		r.press(paster, "spin\n")
		r.press(paster, strings.Repeat("add x\n", 400))
		r.press(other, "a")
		r.press(other, "\x03")
		r.elapse(time.Second)
		r.wantValue("")
	})
}

func TestBreakBetweenPiecesEndsThePaste(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		paster, piece := r.attach(), strings.Repeat("add x\n", 100)
		r.press(paster, "spin\n"+piece)
		r.must(r.m.Break(tester))
		r.press(paster, piece)
		r.press(paster, "add end\n")
		r.wantValue("")
	})
}

func TestCharacterSurvivesAWaitForRoom(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.InputQueue = 2 }, func(r *rig) {
		v := r.attach()
		r.must(r.m.Pause(tester))
		r.press(v, "add a\xc2")
		time.AfterFunc(time.Second, func() { _ = r.m.Resume(tester) }) // the value shows a failure
		r.press(v, "\xa0b\xc2")
		r.press(v, "\xa0c\n")
		r.wantValue("a b c")
	})
}

func TestKeysDuringBootFiles(t *testing.T) {
	for _, tt := range []struct{ first, keys, want string }{
		{"flood 200000\n", "add 3\n", "23"},
		{"spin\n", "add 3\n\x03", ""},
	} {
		withRig(t, func(m *config.Machine, _ *config.Limits) {
			m.Boot, m.Clock = [][]byte{[]byte(tt.first), []byte("add 2\n")}, 1000
		}, func(r *rig) {
			v := r.attach()
			for _, key := range tt.keys {
				r.press(v, string(key))
			}
			r.elapse(time.Minute)
			r.wantValue(tt.want)
		})
	}
}

func TestRequestsDoNotStarveABusyMachine(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		for range max(1, runtime.GOMAXPROCS(0)-1) {
			<-r.host.cores.Queue(&pacing.Place{}, time.Now()) // as if a long line of others always came first
		}
		r.press(r.attach(), "spin\n")
		before := r.status().Cycles
		for range 10 {
			r.elapse(pacing.MaxQueueTime / 2)
			r.status()
		}
		if r.status().Cycles == before {
			r.Error("the machine never ran")
		}
	})
}

func TestPasteRightAfterAnUndoIsWhole(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v, padding := r.attach(), strings.Repeat("\n", input.PasteSize)
		r.press(v, "add wrong"+padding)
		_, err := r.m.Undo(tester)
		r.must(err)
		r.press(v, "add right"+padding)
		r.wantValue("right")
	})
}

func TestBreakSkipsItsSendersBacklog(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v, err := r.m.Attach(tester)
		r.must(err)
		r.press(v, "flood 1000000\n")
		r.elapse(time.Second)
		r.must(r.m.Break(tester))
		if text, lost := r.read(v); text != "boot\nbreak\n" || lost < 1_000_000 {
			r.Errorf("the viewer got %.20q, and was told of %d bytes", text, lost)
		}
	})
}
