package debugger

import (
	"context"

	"forthbay/emulator"
	"forthbay/internal/inspect"
)

// halfCycles is how soon the second half of a cell follows the first, on a CPU
// that stores a byte at a time.
const halfCycles = 40

// Who returns the last write to a place up to the debugger's moment, or nil if
// the machine remembers none.
func (d *Debugger) Who(ctx context.Context, place inspect.Place) (*inspect.Write, error) {
	if _, err := d.View(ctx); err != nil {
		return nil, err
	}
	if err := checkSize(place); err != nil {
		return nil, err
	}
	cycle, found, err := d.search.last(ctx, 0, d.at, trapsFor(inspect.Breakpoint{Place: place, Watches: true}), caught)
	if !found {
		return nil, err
	}
	write, err := d.writeAt(ctx, cycle, place)
	if err == nil {
		d.found = new(d.search.past.End() - write.Writer.Ago)
	}
	return write, err
}

// writeAt describes the write that ended at a cycle.
func (d *Debugger) writeAt(ctx context.Context, cycle int64, place inspect.Place) (*inspect.Write, error) {
	start := cycle
	if place.Size == inspect.CellSize {
		first, halved, err := d.search.last(ctx, cycle-halfCycles, cycle, watching(place.Address), caught)
		if err != nil {
			return nil, err
		} else if halved && first > cycle-halfCycles {
			start = first
		}
	}
	writer, err := d.instructionBefore(ctx, start)
	if err != nil {
		return nil, err
	}
	after, err := d.viewAt(ctx, cycle)
	if err != nil {
		return nil, err
	}
	return &inspect.Write{Writer: writer, Before: writer.Bytes(place.Address, place.Size), After: after.Bytes(place.Address, place.Size)}, nil
}

func watching(address uint32) emulator.Traps { return emulator.Traps{Watches: []uint32{address}} }

// instructionBefore returns the guest at the start of the instruction that was
// under way just before a cycle.
func (d *Debugger) instructionBefore(ctx context.Context, cycle int64) (*inspect.View, error) {
	start, _, err := d.search.last(ctx, 0, cycle-1, emulator.Traps{Instructions: true}, caught)
	if err != nil {
		return nil, err
	}
	return d.viewAt(ctx, start)
}

// halfDone reports whether a watched cell has just had its first byte stored,
// and is about to get its second. Nobody wants to stop between the two.
func (d *Debugger) halfDone(ctx context.Context, stop inspect.Stop) bool {
	b := stop.Breakpoint
	if stop.Write == nil || b.Size != inspect.CellSize {
		return false
	}
	second := watching(b.Address + 1)
	if cycle, _, err := d.search.last(ctx, d.at-halfCycles, d.at, second, caught); err != nil || cycle == d.at {
		return false
	}
	c, err := d.search.seek(ctx, d.at)
	if err != nil {
		return false
	}
	guestOf(c).SetTraps(second)
	return c.Rehearse(halfCycles).Caught
}
