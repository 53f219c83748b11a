package core

import "slices"

// Traps make Run stop early. They never change what the CPU does.
type Traps struct {
	Breaks  []uint32 // stop before the instruction at each of these
	Watches []uint32 // stop after a write to one of these bytes
	// Stop, unless it is nil, is asked after every instruction.
	Stop func() bool
}

type traps struct {
	Traps
	stepwise bool // the fast path would miss something
	written  bool // a watched byte, since Caught was last called
}

// SetTraps replaces the traps.
func (c *CPU) SetTraps(t Traps) {
	c.Rest()
	if c.traps = nil; len(t.Breaks)+len(t.Watches) == 0 && t.Stop == nil {
		return
	}
	inStacks := func(addr uint32) bool { return addr >= spillBase && addr < returnBase+entrySize }
	c.traps = &traps{Traps: t, stepwise: t.Stop != nil || slices.ContainsFunc(t.Watches, inStacks)}
}

// Caught reports whether a trap applies after the work just done, and whether
// that is a break or a watch.
func (c *CPU) Caught() (caught, hit bool) {
	if c.traps == nil {
		return false, false
	}
	caught, hit = c.trapped(), c.traps.written || c.atBreak()
	c.traps.written = false
	return caught, hit
}

func (c *CPU) trapped() bool {
	return c.traps.written || c.atBreak() || c.traps.Stop != nil && c.traps.Stop()
}

func (c *CPU) atBreak() bool { return !c.Halted && slices.Contains(c.traps.Breaks, uint32(c.PC)) }

func (c *CPU) runTrapped(budget int) (done int, fault *Fault) {
	start := c.Watchdog
	for done < budget && c.running() && fault == nil && (done == 0 || !c.trapped()) {
		before := c.Watchdog
		if !c.traps.stepwise {
			c.hurry(budget - done)
		}
		// The fast path comes to a break only by a jump, which leaves nothing for step to set right.
		if c.Watchdog == before || !c.atBreak() {
			fault = c.step()
		}
		done = int(start - c.Watchdog)
	}
	return done, fault
}

// breaksNear reports whether an op at pc could start at a break, or run up to one.
func (t *traps) breaksNear(pc int) bool {
	return t != nil && slices.ContainsFunc(t.Breaks, func(at uint32) bool { return at-uint32(pc) <= maxSpan })
}

// guardWatches marks watched bytes as code, so that the fast path leaves stores
// to them to step.
func (c *CPU) guardWatches() {
	if c.traps == nil || c.cache == nil {
		return
	}
	for _, addr := range c.traps.Watches {
		if addr < MemorySize {
			c.cache.used[addr] = true
		}
	}
}

func (c *CPU) noteWrite(addr int) {
	if slices.Contains(c.traps.Watches, uint32(addr)) {
		c.traps.written = true
		c.guardWatches()
	}
}
