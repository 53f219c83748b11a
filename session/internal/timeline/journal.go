package timeline

import (
	"bytes"
	"slices"
	"time"
)

// StartJournal makes [Timeline.Events] give all that a replay from the present
// state needs.
func (t *Timeline) StartJournal() {
	t.happen(cleared, 0)
	t.unsaved, t.journalling, t.timeNoted = nil, true, false
}

// StopJournal forgets the unsaved events, and keeps no more.
func (t *Timeline) StopJournal() { t.unsaved, t.journalling = nil, false }

// Journalling reports whether the events since [Timeline.StartJournal] tell the
// whole story.
func (t *Timeline) Journalling() bool { return t.journalling }

// HasEvents reports whether anything has reached the guest since the last call
// of [Timeline.Events].
func (t *Timeline) HasEvents() bool { return len(t.unsaved) > 0 }

// Events returns the events since its last call. They end in a check, by which
// a replay gets as far as the present and knows that it has gone the same way.
// They last until the timeline is next used.
func (t *Timeline) Events() []byte {
	t.happen(checked, t.check())
	events := t.unsaved
	if t.unsaved = events[:0]; cap(events) > 1<<10 {
		t.unsaved = nil
	}
	return events
}

// Line returns the start of the typed line that the guest is reading or has read last.
func (t *Timeline) Line() string { return t.lastLine }

// SetLine tells a timeline that has just got a stored guest what [Timeline.Line] gave.
func (t *Timeline) SetLine(line string) { t.lastLine = line }

// Replay returns a copy for [Copy.Play], from a guest with the state, age,
// cycle and line that it had at [Timeline.StartJournal].
func Replay(g Guest, age time.Duration, cycle int64, line string) *Copy {
	return &Copy{runner: runner{Guest: g, situation: situation{cycle: cycle, now: age, lastLine: line}}}
}

// Play runs through what [Timeline.Events] returned, and passes on each
// outcome. An error from each ends it.
func (c *Copy) Play(events []byte, each func(Outcome) error) (err error) {
	defer catch(&err)
	c.events, c.end = events, never
	for err = c.settle(); err == nil && len(c.events) > 0; {
		var o Outcome
		if o, err = c.Run(never); err == nil {
			err = each(o)
		}
	}
	return err
}

// Unread returns the input that waits on the copy's line, less half a line at
// the end of a pipe. halfLine says that the guest has read the start of that.
func (c *Copy) Unread(morePending bool) (input []byte, halfLine bool) {
	if morePending || c.mode&piped == 0 || c.mode&pure != 0 || c.options.Binary {
		return slices.Clip(c.in), false
	}
	end := bytes.LastIndexAny(c.in, "\r\n") + 1
	return c.in[:end:end], end == 0 && c.midLine
}

// A Stretch is the moment of a [Timeline.StartJournal], and all events up to the next.
type Stretch struct {
	Moment
	Line   string // as [Timeline.Line] gave it then
	Events []byte
}

// Prepend adds to the past the stretch that leads up to its start.
func (t *Timeline) Prepend(s Stretch) {
	t.beginPast()
	p := &t.past
	// The checkpoint that follows has an empty line, as every stored one has.
	events := event{kind: cleared, cycle: p.Start()}.appendTo(slices.Clip(s.Events))
	p.events, p.eventsCut = append(events, p.events...), p.eventsCut-len(events)
	first := checkpoint{state: s.State, situation: situation{cycle: s.Cycle, now: s.Age, lastLine: s.Line}, nextEvent: p.eventsCut, nextPatch: p.patchesCut}
	p.checkpoints = slices.Insert(p.checkpoints, 0, first)
}
