package stored

import (
	"testing"

	"forthbay/emulator"
)

func TestAllPartsAreRestoredOrNone(t *testing.T) {
	for name, c := range map[string]struct {
		snapshot emulator.Snapshot
		want     [2]byte
	}{
		"both":                    {emulator.Snapshot{"needed": {1}, "optional": {2}}, [2]byte{1, 2}},
		"an older one":            {emulator.Snapshot{"needed": {1}}, [2]byte{1, 0}},
		"a missing part":          {emulator.Snapshot{"optional": {2}}, [2]byte{9, 9}},
		"a later part, cut short": {emulator.Snapshot{"needed": {1}, "optional": {}}, [2]byte{9, 9}},
		"a value out of range":    {emulator.Snapshot{"needed": {7}, "optional": {2}}, [2]byte{9, 9}},
	} {
		state, l := [2]byte{9, 9}, &Loader{Snapshot: c.snapshot}
		l.Check("needed", *Get(l, "needed", &state[0]) < 5)
		GetOptional(l, "optional", &state[1])
		if err := l.Commit(); state != c.want || (err != nil) != (c.want[0] == 9) {
			t.Errorf("%s: %v and %v, want %v", name, state, err, c.want)
		}
	}
}
