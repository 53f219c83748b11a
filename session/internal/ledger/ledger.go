// Package ledger writes down what happens to a machine, before anyone sees it:
// events and checkpoints, steps, counters and the console's log. It waits for no
// sync, and belongs to the machine's goroutine.
package ledger

import (
	"fmt"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/history"
	"forthbay/session/internal/input"
	"forthbay/session/internal/output"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/recording"
	"forthbay/session/internal/recovery"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A Ledger keeps one machine's journal up to date.
type Ledger struct {
	History  history.History
	Counters store.Counters
	Firmware string // as in a [store.Summary]
	Unsaved  Unsaved

	profile  *profile.Profile
	timeline *timeline.Timeline
	// The ledger only reads these.
	input  *input.Queue
	output *output.Buffer

	folder  store.Folder
	journal *store.Journal // nil while the machine is not in memory
	backlog backlog
	timing  recording.Timing
	console consoleLog
	// pastIsStored says that the journal may hold what came before the timeline's past.
	pastIsStored bool
}

// New returns a ledger that has no journal yet.
func New(p *profile.Profile, t *timeline.Timeline, in *input.Queue, out *output.Buffer, folder store.Folder) *Ledger {
	return &Ledger{profile: p, timeline: t, input: in, output: out, folder: folder, console: consoleLog{folder: folder}}
}

// Open gives the ledger a journal.
func (l *Ledger) Open(journal *store.Journal) {
	l.journal = journal
	l.History.Use(journal)
	l.console.always = !l.profile.Throwaway && l.folder.Transcribed()
}

// Journal returns nil while the machine is not in memory.
func (l *Ledger) Journal() *store.Journal { return l.journal }

// Close frees the guest and closes the files. It writes nothing.
func (l *Ledger) Close() {
	l.console.close()
	l.journal.Close()
	l.journal = nil
	l.History.Use(nil)
	l.timeline.Unload()
	l.timing = recording.Timing{}
}

// Resume takes up the counters and the clock of a stored machine, which has no guest yet.
func (l *Ledger) Resume(s store.Summary, last emulator.Result) {
	l.Counters, l.Firmware = s.Counters, s.Firmware
	l.timeline.SetPaused(s.Paused)
	l.timeline.Resume(int64(s.Counters.Cycles), s.Age, last)
}

// GoOn starts the guest from the journal's last checkpoint. With wasIdle it has
// only been out of memory, and keeps its clock.
func (l *Ledger) GoOn(found recovery.Result, wasIdle bool) {
	if r := found.Record; wasIdle && !found.Changed && r.Counters == l.Counters {
		l.timeline.Reload(found.Guest)
	} else {
		l.Resume(r.Summary, emulator.Result{})
		l.timeline.Install(found.Guest, r.Age)
	}
	l.timeline.SetLine(found.Line)
	l.startJournal(found.Record)
	l.timing, l.pastIsStored = found.Timing, true
}

// Install makes guest the running one.
func (l *Ledger) Install(guest timeline.Guest, age time.Duration) {
	l.timeline.Install(guest, age)
	l.pastIsStored = false
	l.Touch()
}

// SetPaused stops or starts the guest's clock, also across restarts.
func (l *Ledger) SetPaused(paused bool) {
	l.timeline.SetPaused(paused)
	l.timeline.StopJournal() // only a checkpoint can say this
	l.Touch()
}

// Fail records that the emulator has panicked.
func (l *Ledger) Fail() {
	l.timeline.Fail()
	l.Counters.Faults++
	l.pastIsStored = false
}

// Touch notes a change that has to be saved.
func (l *Ledger) Touch() {
	l.backlog.changed = true
	if !l.profile.Throwaway {
		l.Unsaved.note()
	}
}

// AddStep adds a move that is about to be made to the history.
func (l *Ledger) AddStep(move history.Move, user string) error {
	return l.History.Add(move, user, time.Now(), l.stepRecord())
}

// Summary returns the small fields of a record.
func (l *Ledger) Summary() store.Summary {
	return store.Summary{Type: l.profile.Type.Name, Age: l.timeline.Age(), Paused: l.timeline.Paused(), Counters: l.Counters, Firmware: l.Firmware}
}

// Record returns the machine as it is now, without its waiting input.
func (l *Ledger) Record() *store.Record { return l.recordWith(l.output.Saved()) }

// LastingRecord returns the machine as it is to go on after a restart.
func (l *Ledger) LastingRecord() *store.Record {
	r := l.Record()
	r.Input, r.HalfLine = l.input.Lasting()
	return r
}

// stepRecord is Record without the cost of drawing the screen that the scrollback starts on.
func (l *Ledger) stepRecord() *store.Record { return l.recordWith(l.output.Recent()) }

func (l *Ledger) recordWith(scrollback []byte) *store.Record {
	return &store.Record{Summary: l.Summary(), Scrollback: scrollback, State: l.timeline.Snapshot()}
}

// Template returns what the machine resets to, or nil if that is a new machine.
func (l *Ledger) Template() (*store.Record, error) {
	template, err := l.folder.LoadTemplate()
	if name := l.profile.Settings.Template; err == nil && template == nil && name != "" {
		err = fmt.Errorf("it has yet to get a copy of its template %s; the daemon's log says why", name)
	}
	return template, err
}

// Past returns the guest's recent run. For a machine that has been read from
// disk, it reaches back as far as the journal does.
func (l *Ledger) Past() *timeline.Past {
	if l.pastIsStored {
		l.pastIsStored = false
		recovery.LengthenPast(l.timeline, l.journal)
	}
	return l.timeline.Past()
}

// Cast returns the recent output with its timing, as an asciicast.
func (l *Ledger) Cast() []byte {
	const width, height = 80, 24 // which guests are written for
	return l.timing.Cast(l.output.Recent(), l.profile.Name, width, height)
}
