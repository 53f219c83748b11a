package ledger

import (
	"sync/atomic"
	"time"
)

// lossNoticeTime is how long newcomers are told of lost work, after the first has been.
const lossNoticeTime = time.Hour

// Unsaved tracks how far the disk is behind a machine.
type Unsaved struct {
	// OnDirty, unless it is nil, is called when a change finds all earlier ones taken by a save.
	OnDirty func()

	revision   int64
	dirtySince time.Time // zero if a save that is under way or over has every change
	failure    error     // of the last save
	oldest     atomic.Pointer[time.Time]

	loss       string
	lossToldAt time.Time
}

func (u *Unsaved) note() {
	if u.revision++; u.Dirty() {
		return
	}
	u.dirtySince = time.Now()
	u.oldest.CompareAndSwap(nil, new(u.dirtySince))
	if u.OnDirty != nil {
		u.OnDirty()
	}
}

// Revision goes up with each change.
func (u *Unsaved) Revision() int64 { return u.revision }

// Dirty reports whether there is a change that no save has taken.
func (u *Unsaved) Dirty() bool { return !u.dirtySince.IsZero() }

// Take is for a save that begins.
func (u *Unsaved) Take() { u.dirtySince = time.Time{} }

// Settle records how a save went. After a failure, the changes need another.
func (u *Unsaved) Settle(err error) {
	switch u.failure = err; {
	case err != nil:
		u.note()
	case u.Dirty():
		u.oldest.Store(new(u.dirtySince))
	default:
		u.oldest.Store(nil)
	}
}

// Failure returns why the last save failed, or nil.
func (u *Unsaved) Failure() error { return u.failure }

// Age returns how long the oldest change that is not on disk has waited. Any
// goroutine may call it.
func (u *Unsaved) Age() time.Duration {
	if since := u.oldest.Load(); since != nil {
		return time.Since(*since)
	}
	return 0
}

// Lost records that a crash or damage has cost work.
func (u *Unsaved) Lost(notice string) { u.loss, u.lossToldAt = notice, time.Time{} }

// Warnings returns what someone who attaches now has to be told.
func (u *Unsaved) Warnings() (warnings []string) {
	if u.loss != "" && u.lossToldAt.IsZero() {
		u.lossToldAt = time.Now()
	}
	if u.loss != "" && time.Since(u.lossToldAt) < lossNoticeTime {
		warnings = append(warnings, u.loss)
	}
	if u.failure != nil {
		warnings = append(warnings, u.failure.Error())
	}
	return warnings
}
