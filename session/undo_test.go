package session

import (
	"strings"
	"testing"
	"time"

	"forthbay/session/internal/input"
)

func (r *rig) undo(wantBefore, wantValue string) {
	r.Helper()
	if before, err := r.m.Undo(tester); before != wantBefore || err != nil {
		r.Fatalf("undo went to before %s (%v), want %s", before, err, wantBefore)
	}
	var got string
	r.must(r.m.do(func() {
		state := r.m.timeline.Snapshot()
		got = string(state["value"]) + string(state["line"])
	}))
	if got != wantValue {
		r.Fatalf("after undo the guest holds %q, want %q", got, wantValue)
	}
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
	withRig(t, nil, func(r *rig) {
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
