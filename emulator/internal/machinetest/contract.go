package machinetest

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
)

// CheckContract tests what the host relies on in every machine type. script is
// input that computes and prints, without looking at the clock. [CheckExact]
// takes further scripts, which may.
func CheckContract(t *testing.T, typ emulator.Type, script string) {
	t.Run("an idle machine does nothing", func(t *testing.T) { checkIdle(t, typ, script) })
	t.Run("restarts change nothing", func(t *testing.T) { checkRestarts(t, typ, script) })
	t.Run("a replay is exact", func(t *testing.T) { CheckExact(t, typ, script) })
	t.Run("a snapshot is not changed later", func(t *testing.T) { checkIsolation(t, typ, script) })
	t.Run("a damaged snapshot is harmless", func(t *testing.T) { checkDamage(t, typ, script) })
}

func checkIdle(t *testing.T, typ emulator.Type, script string) {
	d := Boot(t, typ)
	d.Type(script)
	if d.Last.Stop != emulator.Waiting || d.Last.Wake != 0 {
		t.Fatalf("at the prompt: %v until %v, want waiting with no wake-up", d.Last.Stop, d.Last.Wake)
	}
	before := d.Machine.Snapshot()
	if output := d.Slice(sliceBudget); output != "" || d.Last.Cycles != 0 {
		t.Errorf("with no input it ran %d cycles and printed %q", d.Last.Cycles, output)
	}
	sameState(t, d.Machine.Snapshot(), before)
}

// checkRestarts stops the clock, so that only the cuts differ between runs.
func checkRestarts(t *testing.T, typ emulator.Type, script string) {
	play := func(slice func(*Driver) string) (*Driver, string) {
		d := Boot(t, typ)
		d.Queue(script)
		var output strings.Builder
		for output.WriteString(slice(d)); !d.settled(); {
			output.WriteString(slice(d))
		}
		return d, output.String()
	}
	whole, want := play(func(d *Driver) string { return d.run(patience) })
	span := whole.Cycles - Boot(t, typ).Cycles
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 0))
		cut, got := play(func(d *Driver) string {
			defer d.Restart()
			return d.run(1 + random.Int64N(span/25+1))
		})
		if got != want || cut.Cycles != whole.Cycles {
			t.Fatalf("seed %d: %d cycles and %q, want %d and %q", seed, cut.Cycles, tail(got), whole.Cycles, tail(want))
		}
		sameState(t, cut.Machine.Snapshot(), whole.Machine.Snapshot())
	}
}

func checkIsolation(t *testing.T, typ emulator.Type, script string) {
	d := Boot(t, typ)
	d.Type(script)
	taken := d.Machine.Snapshot()
	copied := clone(taken)
	d.Type(script)
	if err := d.Machine.Restore(taken); err != nil {
		t.Fatal(err)
	}
	sameState(t, d.Machine.Snapshot(), copied)
	d.Type(script)
	sameState(t, taken, copied)
}

func checkDamage(t *testing.T, typ emulator.Type, script string) {
	d := Boot(t, typ)
	d.Type(script)
	good := d.Machine.Snapshot()
	names := slices.Sorted(maps.Keys(good))
	random := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		if err := d.Machine.Restore(good); err != nil {
			t.Fatal(err)
		}
		bad := maps.Clone(good)
		name := names[random.IntN(len(names))]
		part := bytes.Clone(good[name])
		if random.IntN(4) == 0 {
			part = part[:random.IntN(len(part)+1)]
		}
		for range min(len(part), 1+random.IntN(8)) {
			part[random.IntN(len(part))] = byte(random.Uint32())
		}
		bad[name] = part
		if d.Machine.Restore(bad) != nil {
			sameState(t, d.Machine.Snapshot(), good)
			continue
		}
		d.line.In = nil
		d.Queue(script)
		d.Slice(sliceBudget)
		d.Machine.Break()
		d.Slice(sliceBudget)
	}
}

func clone(s emulator.Snapshot) emulator.Snapshot {
	copied := emulator.Snapshot{}
	for name, part := range s {
		copied[name] = bytes.Clone(part)
	}
	return copied
}

func sameState(t *testing.T, got, want emulator.Snapshot) {
	t.Helper()
	if name := differingPart(got, want); name != "" {
		t.Fatalf("part %q of the state differs", name)
	}
}

// differingPart names a part that two snapshots do not have alike, if any.
func differingPart(a, b emulator.Snapshot) string {
	for _, pair := range [][2]emulator.Snapshot{{a, b}, {b, a}} {
		for name, part := range pair[0] {
			if other, ok := pair[1][name]; !ok || !bytes.Equal(part, other) {
				return name
			}
		}
	}
	return ""
}
