package ledger

import (
	"bytes"
	"time"

	"forthbay/session/internal/input"
	"forthbay/session/internal/recovery"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A checkpoint is due when a replay would take maxReplayTime. It also follows a
// few events after a pause, to bound what a replay that does not match can cost.
const (
	maxReplayTime   = time.Second
	fewEventBytes   = 4 << 10
	checkpointPause = 10 * time.Second
)

// A backlog is what has happened since the last checkpoint.
type backlog struct {
	since      time.Time
	changed    bool
	eventBytes int
	runTime    time.Duration
	typeAhead  bool // the journal says that input waits to be offered
}

func (b *backlog) wantsCheckpoint() bool {
	return b.runTime >= maxReplayTime || b.eventBytes >= fewEventBytes && time.Since(b.since) >= checkpointPause
}

// BeforeSlice sees to it that the journal and the history can follow the next slice.
func (l *Ledger) BeforeSlice(offer input.Offer) {
	if !l.profile.Throwaway && !l.timeline.Journalling() && l.Unsaved.failure == nil {
		l.addCheckpoint()
	}
	if offer.Entry {
		l.History.Prepare(l.timeline.Last().Stop.WantsInput(), l.stepRecord)
	}
}

// AfterSlice counts and records what a slice did. It fails if the journal cannot
// be written, which then stops until the next checkpoint.
func (l *Ledger) AfterSlice(offer input.Offer, o timeline.Outcome, started time.Time, took time.Duration) error {
	if o.Cycles == 0 && len(o.Taken) == 0 && len(o.Printed) == 0 {
		return nil
	}
	l.Touch()
	l.backlog.runTime += took
	recovery.Count(&l.Counters, o)
	l.keepInput(offer, &o)
	if len(o.Printed) == 0 {
		return nil
	}
	l.timing.Note(len(o.Printed), started)
	l.console.append(l.profile, o.Printed)
	if !l.timeline.HasEvents() {
		return nil
	}
	l.addEvents()
	write := l.journal.Flush
	if len(o.Taken) > 0 && offer.Text == nil { // keys
		write = l.journal.Keep
	}
	err := write()
	if err != nil {
		l.timeline.StopJournal()
	}
	return err
}

func (l *Ledger) keepInput(offer input.Offer, o *timeline.Outcome) {
	var user string
	if offer.Source != nil {
		user = offer.Source.User
	}
	if err := l.History.Follow(o, offer.Entry, user); err != nil {
		l.profile.Log.Warn("a line cannot be undone", "error", err) // the viewers have been told of the full disk
	}
	if len(o.Taken) > 0 && l.profile.Throwaway && l.journal.Untidy() {
		_ = l.journal.Tidy() // memory does not fail
	}
}

// AtCheckpoint reports whether nothing has changed since the last one.
func (l *Ledger) AtCheckpoint() bool { return !l.backlog.changed }

// WriteDown adds to the journal all that it lacks, given the line as it is now.
// With final, a restart will need no replay.
func (l *Ledger) WriteDown(line timeline.Input, final bool) {
	switch {
	case !l.timeline.Journalling(), l.backlog.wantsCheckpoint(), final && l.backlog.changed:
		l.addCheckpoint()
	case l.backlog.changed:
		l.timeline.Offer(line)
		l.addEvents()
		l.addTypeAhead(line.Bytes)
	}
}

func (l *Ledger) addEvents() {
	events := l.timeline.Events()
	l.backlog.eventBytes += len(events)
	l.journal.AddEvents(events, time.Now())
}

func (l *Ledger) addTypeAhead(offered []byte) {
	waiting, _ := l.input.Lasting()
	ahead, more := bytes.CutPrefix(waiting, offered)
	if !more {
		ahead = nil
	}
	if len(ahead) > 0 || l.backlog.typeAhead {
		l.journal.AddTypeAhead(ahead)
	}
	l.backlog.typeAhead = len(ahead) > 0
}

func (l *Ledger) addCheckpoint() {
	follows := l.timeline.Journalling()
	if follows {
		l.addEvents()
	}
	r := l.LastingRecord()
	l.journal.AddCheckpoint(store.Checkpoint{
		Record: r, Timing: l.timing.Encode(len(r.Scrollback)),
		Circumstances: store.Circumstances{Settings: recovery.Settings(l.profile.Options()), Follows: follows, Line: l.timeline.Line()},
	})
	l.Touch()
	l.startJournal(r)
}

// startJournal is called when r is both the present and the journal's last checkpoint.
func (l *Ledger) startJournal(r *store.Record) {
	l.timeline.StartJournal()
	l.backlog = backlog{since: time.Now(), typeAhead: len(r.Input) > 0}
}
