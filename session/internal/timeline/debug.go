package timeline

import (
	"slices"
)

// A Mark is a checkpoint that a debugger keeps for itself. It holds for any later
// past of the same timeline that starts before it, until [Timeline.Inherit].
type Mark struct{ checkpoint }

// Cycle returns the moment that is marked.
func (m Mark) Cycle() int64 { return m.cycle }

// Mark marks the moment of a copy that came from a [Past].
func (c *Copy) Mark() Mark {
	return Mark{checkpoint{state: c.machine.Snapshot(), situation: c.situation, nextEvent: c.past.eventsEnd() - len(c.events)}}
}

// Cycle returns how many cycles the guest has run.
func (t *Timeline) Cycle() int64 { return t.cycle }

// HoldClock stops the guest's clock without pausing it, or lets it go again.
func (t *Timeline) HoldClock(held bool) { t.clock.set(t.Age(), !held && !t.paused) }

// Kick makes a guest that has been changed run, even if it was waiting.
func (t *Timeline) Kick() { t.kicked = true }

// Inherit gives a guest that was just installed in the state of c the past that
// led there. The cycle count never goes back, so that past moves up to meet it.
func (t *Timeline) Inherit(c *Copy) {
	old, shift := c.past, t.cycle-c.cycle
	p := Past{patches: slices.Clip(old.patches), patchesCut: old.patchesCut}
	checkpoints, rest := old.checkpoints, old.events
	for {
		for len(checkpoints) > 0 && checkpoints[0].nextEvent == old.eventsEnd()-len(rest) && checkpoints[0].cycle <= c.cycle {
			moved := checkpoints[0]
			moved.cycle, moved.nextEvent = moved.cycle+shift, len(p.events)
			p.checkpoints, checkpoints = append(p.checkpoints, moved), checkpoints[1:]
		}
		if len(rest) == len(c.events) {
			break
		}
		var e event
		e, rest, _ = firstEvent(rest) // the timeline wrote them
		e.cycle += shift
		p.events = e.appendTo(p.events)
	}
	t.past, t.lastLine = p, c.lastLine
	t.happen(cleared, 0)
	t.happen(timeSeen, int64(t.now))
}

// Rehearse runs a copy on as if nothing more reached it, even beyond the present.
// That spoils it for any other use.
func (c *Copy) Rehearse(budget int64) Outcome { return c.run(c.now, budget) }
