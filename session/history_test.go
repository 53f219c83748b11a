package session

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"forthbay/config"
	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
	"forthbay/session/internal/input"
)

func (r *rig) undo(wantBefore, wantValue string) {
	r.Helper()
	if before, err := r.m.Undo(tester); before != wantBefore || err != nil {
		r.Fatalf("undo went to before %s (%v), want %s", before, err, wantBefore)
	}
	r.wantHeld(wantValue)
}

func TestUndoSteps(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		for _, key := range "add 1\n\n\nadd 2\n" { // blank lines are no steps
			r.press(v, string(key))
		}
		r.press(v, "add 3\n"+strings.Repeat("\n", input.PasteSize))
		r.press(v, "add 4\n") // the same paste
		r.elapse(time.Second)
		_, err := r.pipe("add 5\nadd 6\n")
		r.must(err)
		r.press(v, "wreck\n")
		r.press(v, "add ignored\n")
		r.must(r.m.Reset(r.Context(), tester))
		r.press(v, "half a li")

		r.undo("the reset", "123456")
		r.undo(`"wreck"`, "123456")
		r.undo(`"add 5"`, "1234")
		r.undo(`"add 3"`, "12")
		r.undo(`"add 2"`, "1")
		r.undo(`"add 1"`, "")
		_, err = r.m.Undo(tester)
		r.wantError(err, "nothing to undo")
	})
}

func TestUndoSeparatesLinesThatWereTypedAhead(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.must(r.m.Pause(tester))
		r.press(v, "add 1\n")
		r.press(v, "add 2\n")
		r.must(r.m.Resume(tester))
		r.elapse(time.Second)
		r.undo(`"add 2"`, "1")
	})
}

func TestUndoDepth(t *testing.T) {
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.History = 32 }, func(r *rig) {
		v := r.attach()
		for range 40 {
			r.press(v, "add x\n")
		}
		for left := 39; left >= 8; left-- {
			r.undo(`"add x"`, strings.Repeat("x", left))
		}
		_, err := r.m.Undo(tester)
		r.wantError(err, "nothing to undo")
	})
}

func (r *rig) wantHistory(want string) {
	r.Helper()
	steps, err := r.m.History()
	r.must(err)
	var got []string
	for _, s := range steps {
		got = append(got, fmt.Sprintf("%d %s", s.Number, s.Text))
	}
	if strings.Join(got, ", ") != want {
		r.Fatalf("the history is %q, want %q", got, want)
	}
}

func TestGoingBackDestroysNothing(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		v := r.attach()
		r.press(v, "add 1\n")
		r.press(v, "add 2\n")
		r.press(v, "precious")
		r.must(r.m.Break(tester))
		r.wantHeld("12")
		r.crash()
		r.undo(`"add 2"`, "1")
		r.restart()
		if after, err := r.m.Redo(tester); after != `"add 2"` || err != nil {
			r.Fatalf("redo went to after %s: %v", after, err)
		}
		r.must(r.m.Rewind(3, tester))
		r.wantHeld("12precious")
		r.undo("the rewind to before step 3", "12")
		r.wantHistory(`1 add 1, 2 add 2, 3 break, 4 undo of "add 2", 5 redo of "add 2", ` +
			`6 rewind to before step 3, 7 undo of the rewind to before step 3`)
		r.wantError(r.m.Rewind(8, tester), "steps 1 to 7")

		if p, err := r.m.Preview(2); string(p.Output) != "boot\nadd 1\r" || p.Frame != nil || err != nil {
			r.Errorf("the preview is %+v: %v", p, err)
		}
		r.must(r.host.ForkAt(r.m, "forked", 2))
		r.crash()
		r.m = r.host.Machine("forked")
		r.wantHistory("")
		r.wantValue("1")
	})
}

func TestCastOutlastsACrash(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(r.attach(), "a")
		r.elapse(time.Second)
		r.restart()
		r.press(r.attach(), "b")
		r.elapse(time.Second)
		r.crash()
		file, err := r.m.Cast()
		if _, events, _ := strings.Cut(string(file), "\n"); events != "[0.000, \"o\", \"boot\\na\"]\n[1.000, \"o\", \"b\"]\n" {
			r.Errorf("the cast is %s: %v", file, err)
		}
	})
}

func TestKeptSnapshot(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.must(r.m.KeepSnapshot("exam", false))
		r.crash()
		r.wantError(r.m.TakeSnapshot("exam", true), "is kept")
		r.wantError(r.m.RemoveSnapshot("exam"), "is kept")
		r.must(r.m.KeepSnapshot("exam", true))
		r.must(r.m.RemoveKeptSnapshot("exam"))
		r.crash()
		r.wantError(r.m.RestoreSnapshot("exam", tester), "no snapshot")
	})
}

// wantEditedSteps types lines with editing keys, singly and then as a slow link bunches them.
func wantEditedSteps(t *testing.T, m *Machine) {
	const up, left, ctrlU = "\x1b[A", "\x1b[D", "\x15"
	for _, size := range []int{1, 100} {
		before, err := m.History()
		testenv.Must(t, err)
		for _, line := range []string{"13\r", up + "\r", up + left + "2\r", "gone" + ctrlU + "\r", up + up + "4\r"} {
			v, err := m.Attach(tester)
			testenv.Must(t, err)
			for keys := range slices.Chunk([]byte(line), size) {
				_, err := v.Write(keys)
				testenv.Must(t, err)
			}
			testenv.Must(t, v.Finish())
			v.Close()
			testenv.Must(t, m.Sync(t.Context()))
		}
		steps, err := m.History()
		testenv.Must(t, err)
		var got []string
		for _, s := range steps[len(before):] {
			got = append(got, s.Text)
		}
		if want := []string{"13", "13", "123", "134"}; !slices.Equal(got, want) {
			t.Errorf("in pieces of %d, %s got the steps %q, want %q", size, m.Name(), got, want)
		}
	}
}

func TestStepShowsTheLineAsEdited(t *testing.T) {
	host := openState(t, withSamples(t, "format-1").State)
	for _, typ := range catalog.Types() {
		testenv.Must(t, host.Create(t.Context(), "new-"+typ.Name, typ.Name))
		wantEditedSteps(t, host.Machine("new-"+typ.Name))
	}
	old := host.Machine("antforth") // whose editor is in its firmware
	wantSample(t, old)
	wantEditedSteps(t, old)
}
