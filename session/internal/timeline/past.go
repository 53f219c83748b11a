package timeline

import (
	"bytes"
	"context"
	"slices"

	"forthbay/emulator"
)

const (
	// A checkpoint is taken after this many cycles, or bytes of events and patches.
	checkpointCycles = 100_000_000
	checkpointBytes  = 512 << 10
	// Two checkpoints may be apart by this share of their distance from the present.
	thinning = 4
	// The past ends where it would hold more than this.
	maxEventBytes = 2 << 20
	maxStateBytes = 16 << 20
)

// A Past is a guest's recent run: some of its states, and all events since the
// first. One from [Timeline.Past] never changes, and any goroutine may use it.
type Past struct {
	recipe
	checkpoints []checkpoint // oldest first
	events      []byte
	patches     []patch
	// How much has been cut from the front of each.
	eventsCut, patchesCut int
	patchBytes            int // since the last checkpoint
	end                   int64
}

type checkpoint struct {
	state emulator.Snapshot
	situation
	nextEvent, nextPatch int
}

// Past returns the past up to now.
func (t *Timeline) Past() *Past {
	t.beginPast()
	p := t.past
	p.recipe, p.end, p.checkpoints = t.recipe, t.cycle, slices.Clone(p.checkpoints)
	return &p
}

// Start returns the earliest cycle that can be visited.
func (p *Past) Start() int64 { return p.checkpoints[0].cycle }

// End returns the cycle of the present.
func (p *Past) End() int64 { return p.end }

// Checkpoints returns the cycles that [Past.At] reaches without running, oldest first.
func (p *Past) Checkpoints() (cycles []int64) {
	for _, c := range p.checkpoints {
		cycles = append(cycles, c.cycle)
	}
	return slices.Compact(cycles)
}

// At returns a copy of the guest at the first moment at or after cycle, or at
// the nearer end of the past. All events of that moment have happened.
func (p *Past) At(ctx context.Context, cycle int64) (*Copy, error) {
	c, err := p.From(p.Checkpoint(cycle))
	if err != nil {
		return nil, err
	}
	return c, c.RunTo(ctx, cycle)
}

// Checkpoint returns the last one at or before a cycle, or else the first.
func (p *Past) Checkpoint(cycle int64) Mark {
	from := p.checkpoints[0]
	for _, c := range p.checkpoints {
		if c.cycle <= cycle {
			from = c
		}
	}
	return Mark{from}
}

// From is [Past.At] for a moment that needs no running.
func (p *Past) From(m Mark) (c *Copy, err error) {
	defer catch(&err)
	guest, err := p.build(m.state)
	if err != nil {
		return nil, err
	}
	c = &Copy{runner{Guest: guest, situation: m.situation}, p.events[m.nextEvent-p.eventsCut:], p, p.end}
	c.in = slices.Clip(c.in)
	return c, c.settle()
}

func (p *Past) wantsCheckpoint(cycle int64) bool {
	last := &p.checkpoints[len(p.checkpoints)-1]
	return cycle-last.cycle >= checkpointCycles || p.eventsEnd()-last.nextEvent+p.patchBytes >= checkpointBytes
}

func (p *Past) eventsEnd() int { return p.eventsCut + len(p.events) }

func (p *Past) add(state emulator.Snapshot, s situation) {
	if n := len(p.checkpoints); n > 0 {
		for name, old := range p.checkpoints[n-1].state {
			if part, ok := state[name]; ok && bytes.Equal(old, part) {
				state[name] = old
			}
		}
	}
	p.checkpoints = append(p.checkpoints, checkpoint{state, s, p.eventsEnd(), p.patchesCut + len(p.patches)})
	p.patchBytes = 0
	p.thin(s.cycle)
	p.forgetOldest()
}

// thin never drops the first checkpoint, nor one that bounds many events, since
// the past can only be shortened at a checkpoint.
func (p *Past) thin(now int64) {
	for i := len(p.checkpoints) - 2; i > 0; i-- {
		before, after := &p.checkpoints[i-1], &p.checkpoints[i+1]
		if after.cycle-before.cycle <= (now-after.cycle)/thinning && after.nextEvent-before.nextEvent < checkpointBytes {
			p.checkpoints = slices.Delete(p.checkpoints, i, i+1)
		}
	}
}

// forgetOldest keeps the past within its limits, but at least two checkpoints.
func (p *Past) forgetOldest() {
	last := len(p.checkpoints) - 1
	first, size := last, 0
	for ; first > 0; first-- {
		older, newer := &p.checkpoints[first-1], &p.checkpoints[first]
		size += diff(newer.state, older.state).size()
		for _, patch := range p.patches[older.nextPatch-p.patchesCut : newer.nextPatch-p.patchesCut] {
			size += patch.size()
		}
		if first < last && (size > maxStateBytes || p.eventsEnd()-older.nextEvent > maxEventBytes) {
			break
		}
	}
	if first == 0 {
		return
	}
	p.checkpoints = slices.Delete(p.checkpoints, 0, first)
	c := &p.checkpoints[0]
	p.events, p.eventsCut = p.events[c.nextEvent-p.eventsCut:], c.nextEvent
	p.patches, p.patchesCut = slices.Clone(p.patches[c.nextPatch-p.patchesCut:]), c.nextPatch
}

// addPatch returns the patch's number.
func (p *Past) addPatch(patch patch) int64 {
	p.patches, p.patchBytes = append(p.patches, patch), p.patchBytes+patch.size()
	return int64(p.patchesCut + len(p.patches) - 1)
}

// A patch turns one snapshot into another.
type patch []change

type change struct {
	part    string
	removed bool
	data    []byte
}

func diff(from, to emulator.Snapshot) (p patch) {
	for name := range from {
		if _, kept := to[name]; !kept {
			p = append(p, change{part: name, removed: true})
		}
	}
	for name, part := range to {
		if old, existed := from[name]; !existed || !bytes.Equal(old, part) {
			p = append(p, change{part: name, data: part})
		}
	}
	return p
}

func (p patch) size() (size int) {
	for _, c := range p {
		size += len(c.part) + len(c.data)
	}
	return size
}

func (p patch) applyTo(guest emulator.Machine) error {
	state := guest.Snapshot()
	for _, c := range p {
		if state[c.part] = c.data; c.removed {
			delete(state, c.part)
		}
	}
	return guest.Restore(state)
}
