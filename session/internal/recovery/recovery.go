// Package recovery finds the newest usable state in a machine's folder. It
// replays what a crash has left in the journal, falls back where files are
// damaged, and brings a machine of format 1 into the journal.
package recovery

import (
	"errors"
	"fmt"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/recording"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A Job says which machine to find.
type Job struct {
	Folder  store.Folder
	Type    emulator.Type
	Options emulator.Options
	Limits  store.Limits
	// Scrollback is how much of a replay's output to keep.
	Scrollback int
	Damaged    store.Reporter
}

// A Result is a machine that is ready to go on.
type Result struct {
	// Journal has Record as its last checkpoint, though it may not have written that yet.
	Journal *store.Journal
	// Record is nil if there is no usable state.
	Record *store.Record
	Guest  timeline.Guest
	Timing recording.Timing
	Line   string // the last that the guest has read

	// Changed says that the journal has to be saved.
	Changed bool
	// Covered says that the folder has a cover. Migrating says that it still has files of format 1.
	Covered, Migrating bool
	// Loss says why the machine may lack its latest work, if it may.
	Loss error
	// Typed is what was typed after the state that was found.
	Typed []byte
}

// ErrOtherType means that a folder holds another type of machine.
var ErrOtherType = errors.New("change the type back, or use another name")

// CheckType fails if a folder is known to hold another type of machine. Unlike
// a job, it sets no damaged file aside on the way.
func CheckType(folder store.Folder, want emulator.Type) error {
	if held := folder.Type(); held != "" && held != want.Name {
		return otherType(held, want)
	}
	return nil
}

func otherType(held string, want emulator.Type) error {
	return fmt.Errorf("it holds a machine of type %s, not %s; %w", held, want.Name, ErrOtherType)
}

// Settings picks from a guest's options those that a replay depends on.
func Settings(o emulator.Options) store.GuestSettings {
	return store.GuestSettings{Binary: o.Binary, Terminal: o.Terminal, Keys: o.Keys, Standard: o.Standard, DriveSize: o.DriveSize}
}

// A search is a job under way.
type search struct {
	Job
	Result
	// refusal is why a state that was whole could not be used.
	refusal error
	// deadline, unless it is zero, is when a replay is given up.
	deadline time.Time
}

// Run fails if the folder cannot be read, or holds a state that this release
// cannot use and none that it can.
func (job Job) Run() (Result, error) {
	s := &search{Job: job}
	s.Damaged = func(keptAs string, why error) {
		s.Changed = true
		job.Damaged(keptAs, why)
	}
	opened, err := job.Folder.Open(job.Limits, s.Damaged)
	if err != nil {
		return Result{}, err
	}
	s.Journal, s.Covered = opened.Journal, opened.Covered
	if err := s.find(opened); err != nil {
		s.Journal.Close()
		return Result{}, err
	}
	return s.Result, nil
}

var errDamage = errors.New("a stored file was damaged")

func (s *search) find(opened store.Opened) (err error) {
	if opened.Damaged {
		s.Loss = errDamage
	}
	if err := s.consider(opened.Old); err != nil {
		return err
	}
	oldRefusal := s.refusal
	if s.Migrating = s.Record != nil; !s.Migrating {
		if err := s.searchJournal(opened.Damaged); err != nil {
			return err
		}
	}
	if s.Record == nil || errors.Is(s.Loss, errDamage) {
		if err := s.considerSpare(); err != nil {
			return err
		}
	}
	switch {
	case s.Record == nil && s.refusal != nil:
		return s.refusal
	case oldRefusal != nil:
		if err := s.Folder.SetOldAside(oldRefusal, s.Damaged); err != nil {
			return err
		}
	}
	oldSnapshots, err := s.Folder.AdoptOldSnapshots(s.Journal, s.Damaged)
	s.Migrating = s.Migrating || oldSnapshots
	return err
}

func (s *search) considerSpare() error {
	spare, err := s.Folder.LoadSpare(s.Damaged)
	if s.Record == nil && s.Changed {
		s.Loss = errDamage
	}
	if err != nil || spare == nil || s.Record != nil && s.Record.Counters.Cycles >= spare.Counters.Cycles {
		return err
	}
	return s.consider(spare)
}

// consider makes a record that is not in the journal the result, if it is usable.
func (s *search) consider(r *store.Record) error {
	if r == nil {
		return nil
	}
	usable, err := s.take(r)
	if usable {
		s.Timing, s.Line = recording.Timing{}, ""
		s.addCheckpoint(false)
	}
	return err
}

// take makes a record the result, if it is usable.
func (s *search) take(r *store.Record) (usable bool, err error) {
	if r.Type != s.Type.Name {
		return false, otherType(r.Type, s.Type)
	}
	guest, err := timeline.NewGuest(s.Type, s.Options, r.State)
	if errors.Is(err, timeline.ErrBadState) {
		s.refusal, s.Loss = fmt.Errorf("its state is %w", err), errDamage
		return false, nil
	} else if err != nil {
		return false, err
	}
	s.Record, s.Guest = r, guest
	return true, nil
}

func (s *search) addCheckpoint(follows bool) {
	s.Changed = true
	s.Journal.AddCheckpoint(store.Checkpoint{
		Record: s.Record, Timing: s.Timing.Encode(len(s.Record.Scrollback)),
		Circumstances: store.Circumstances{Settings: Settings(s.Options), Follows: follows, Line: s.Line},
	})
}

// searchJournal takes the newest checkpoint that is usable, and replays what follows it.
func (s *search) searchJournal(reported bool) error {
	for back := 0; ; back++ {
		stretch, err := s.Journal.Stretch(back)
		if errors.Is(err, store.ErrNoStretch) {
			return nil
		} else if err != nil {
			return err
		}
		if stretch.Unreadable == nil {
			if _, err := s.take(stretch.Record); err != nil {
				return err
			}
		}
		if s.Record == nil {
			s.Loss, s.Typed = errDamage, append(timeline.TypedText(stretch.Events()), s.Typed...)
			continue
		}
		if back > 0 && !reported {
			s.Damaged(s.Folder.KeepDamaged(s.Journal), errors.New("its newest checkpoint cannot be used"))
		}
		s.Timing, s.Line = recording.Decode(stretch.Timing), stretch.Line
		s.goOn(stretch)
		return nil
	}
}

// goOn is called with the stretch's checkpoint as the result.
func (s *search) goOn(stretch store.Stretch) {
	settingsKept := stretch.Settings == Settings(s.Options)
	if len(stretch.Updates) == 0 && s.Loss == nil && settingsKept {
		return
	}
	unused := stretch
	unused.Updates = stretch.Updates[stretch.Cut:]
	if err := s.replay(stretch); err != nil {
		s.Loss = fmt.Errorf("the work since its last checkpoint could not be run again after a crash (%w)", err)
		s.Timing, unused = recording.Decode(stretch.Timing), stretch
	}
	s.Typed = append(timeline.TypedText(unused.Events()), s.Typed...)
	s.addCheckpoint(s.Loss == nil && settingsKept)
}
