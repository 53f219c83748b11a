package compact

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"testing"

	"forthbay/emulator"
)

var partSizes = []int{0, 1, grain, grain + 1, pageSize, 3*pageSize - 1, maxPagedPart + 1}

// changed returns a copy of state with some parts removed, replaced or written to.
func changed(random *rand.Rand, state emulator.Snapshot) emulator.Snapshot {
	next := emulator.Snapshot{}
	for _, name := range []string{"a", "b", "c", "d"} {
		part, exists := state[name]
		switch choice := random.IntN(8); {
		case choice == 0:
			continue
		case choice == 1 || !exists:
			part = make([]byte, partSizes[random.IntN(len(partSizes))])
		}
		part = bytes.Clone(part)
		for range min(random.IntN(6), len(part)) {
			part[random.IntN(len(part))]++
		}
		next[name] = part
	}
	return next
}

func TestStatesComeBackWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	from := emulator.Snapshot{}
	for round := range 2000 {
		to, kept := changed(random, from), Share(from)
		if !maps.EqualFunc(Diff(from, to).Apply(from), to, bytes.Equal) {
			t.Fatalf("round %d: the patch gives another state", round)
		}
		if !maps.EqualFunc(kept.Snapshot(), from, bytes.Equal) {
			t.Fatalf("round %d: the shared state differs, or the patch wrote to its source", round)
		}
		from = to
	}
}

func TestPatchHoldsOnlyWhatChanged(t *testing.T) {
	from := emulator.Snapshot{"memory": make([]byte, 1<<16), "file": []byte("same")}
	to := emulator.Snapshot{"memory": make([]byte, 1<<16), "file": []byte("same")}
	to["memory"][5000] = 1
	if p := Diff(from, to); len(p) != 1 || len(p[0].edits) != 1 || len(p[0].edits[0].bytes) != grain {
		t.Errorf("one changed byte gives %v", p)
	}
}
