package keeper

import (
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

const (
	// A machine with someone at it stays in memory this many times as long.
	attendedFactor = 20
	// While more than crowd machines are in memory, the others leave after crowdedIdle.
	crowd       = 256
	crowdedIdle = time.Second
	// The spare copy of a machine up to this size is renewed whenever it is put away.
	smallMachine = 1 << 20
)

// An idler is what it takes to have a machine out of memory while it has nothing to do.
type idler struct {
	allowed  bool
	activeAt time.Time
	// timer looks for idleness while the machine is in memory, and otherwise wakes it.
	timer *time.Timer
	// covered says that the folder's cover described the machine at that revision.
	covered  bool
	revision int64
	absence
}

// An absence describes a machine that is on disk.
type absence struct {
	cover      *store.Cover
	keptOutput bool  // its scrollback has stayed in memory, for its viewers
	unreadable error // why it could not be loaded
	foreign    bool  // that was for what its folder holds, so nothing may be written there
}

func (i *idler) cancel() {
	if i.timer != nil {
		i.timer.Stop()
	}
}

// Ran notes that the guest has done something.
func (k *Keeper) Ran(at time.Time) { k.idler.activeAt = at }

// planIdling sets the timer for where the machine is now.
func (k *Keeper) planIdling() {
	k.idler.cancel()
	switch {
	case !k.idler.allowed || k.Door.Closing() != nil:
	case k.InMemory():
		k.idler.timer = time.AfterFunc(min(k.idleTime(), time.Duration(k.Profile.Limits.Idle)), k.leaveIfIdle)
	case k.awaitsTimer():
		k.idler.timer = time.AfterFunc(k.sleepLeft(), func() { _ = k.Door.Do(func() {}) }) // Wake logs its own failure
	}
}

func (k *Keeper) awaitsTimer() bool {
	return k.Timeline.Last().Wake != 0 && !k.Timeline.Paused() && !k.Timeline.Halted()
}

func (k *Keeper) sleepLeft() time.Duration { return k.Timeline.Last().Wake - k.Timeline.Age() }

func (k *Keeper) idleTime() time.Duration {
	switch limit := time.Duration(k.Profile.Limits.Idle); {
	case k.Audience.Presence().Attended && !k.Audience.Presence().Booting:
		return attendedFactor * limit
	case k.pool.Residents() > crowd:
		return min(limit, crowdedIdle)
	default:
		return limit
	}
}

// hasWork reports whether the guest needs anything but a key or its timer to go on.
func (k *Keeper) hasWork() bool {
	if k.Input.Len() > 0 || k.Audience.Presence().Booting {
		return true
	}
	_, halfLine := k.Input.Lasting()
	return halfLine || !k.Timeline.Paused() && (k.Timeline.Kicked() || k.Timeline.Working())
}

func (k *Keeper) isIdle() bool {
	inUse := k.Door.Closing() != nil || !k.Door.Alone() || k.Audience.Presence().Engaged
	if !k.InMemory() || inUse || k.hasWork() {
		return false
	}
	limit := k.idleTime()
	return time.Since(k.idler.activeAt) >= limit && (!k.awaitsTimer() || k.sleepLeft() > limit)
}

func (k *Keeper) isCovered() bool {
	return k.idler.covered && k.idler.revision == k.Ledger.Unsaved.Revision()
}

func (k *Keeper) leaveIfIdle() {
	k.saver.disk.Lock()
	defer k.saver.disk.Unlock()
	idle := false
	if k.Door.Peek(func() { idle = k.isIdle() }) != nil {
		return
	}
	idle = idle && k.putAway() == nil
	_ = k.Door.Peek(func() { // the loop outlives the disk lock
		if idle && k.isIdle() && k.isCovered() {
			k.idler.absence = absence{cover: k.makeCover().Cover, keptOutput: k.Audience.Presence().Viewers}
			if k.Release(); !k.idler.keptOutput {
				k.Output.Restart()
			}
		}
		k.planIdling()
	})
}

// putAway saves the machine so that it needs no replay, and describes it on its
// cover. The caller holds the disk lock.
func (k *Keeper) putAway() error {
	if err := k.saver.saveLocked(true); err != nil {
		return err
	}
	var cover *store.Record
	var revision int64
	if err := k.Door.Peek(func() {
		if k.InMemory() && !k.isCovered() && k.Ledger.AtCheckpoint() {
			cover, revision = k.makeCover(), k.Ledger.Unsaved.Revision()
			k.Ledger.Journal().DropTail()
		}
	}); err != nil || cover == nil {
		return err
	}
	err := k.pool.write(func() error {
		// A copy that has never run has its template to fall back on.
		if cover.Counters.Cycles > 0 || !k.folder.HasBase() {
			k.saver.renewSpare(isSmall)
		}
		return k.folder.SaveCover(cover)
	})
	if err != nil {
		k.Profile.Log.Warn("cannot describe the saved machine, so it stays in memory", "error", err)
	}
	return k.Door.Peek(func() { k.idler.covered, k.idler.revision = err == nil, revision })
}

func isSmall(r *store.Record) bool {
	size := 0
	for _, part := range r.State {
		size += len(part)
	}
	return size <= smallMachine
}

func (k *Keeper) makeCover() *store.Record {
	last := k.Timeline.Last()
	r := &store.Record{Summary: k.Ledger.Summary(), Scrollback: k.Output.Recent()}
	r.Cover = &store.Cover{Journal: k.Ledger.Journal().Mark(), Idle: !k.hasWork(), Stop: last.Stop, Wake: last.Wake, Failed: k.Audience.Presence().Failed}
	_, r.Cover.HasDrives = timeline.As[emulator.Drives](k.Timeline)
	if screen, ok := timeline.As[emulator.Screen](k.Timeline); ok {
		r.SetFrame(screen.Frame())
	}
	return r
}

// Devices reports what the machine has, in memory or not.
func (k *Keeper) Devices() (screen, drives bool) {
	if cover := k.idler.cover; cover != nil {
		return cover.Width > 0, cover.HasDrives
	}
	_, screen = timeline.As[emulator.Screen](k.Timeline)
	_, drives = timeline.As[emulator.Drives](k.Timeline)
	return screen, drives
}

// Cover returns that of a machine that is on disk. It returns nil for one that
// is in memory, which it sees to if the cover is of no use.
func (k *Keeper) Cover() (*store.Record, error) {
	if k.InMemory() {
		return nil, nil
	}
	if cover, err := k.folder.LoadCover(); err == nil && !k.Unreadable() {
		return cover, nil
	}
	return nil, k.Wake()
}
