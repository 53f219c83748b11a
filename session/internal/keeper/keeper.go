// Package keeper moves a machine between memory and its folder. It loads it,
// saves it soon after each change, takes it out of memory while it is idle, and
// puts it away at the end.
package keeper

import (
	"fmt"
	"math"

	"forthbay/session/internal/audience"
	"forthbay/session/internal/door"
	"forthbay/session/internal/input"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/output"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// An Audience is what a keeper needs of those at the machine.
type Audience interface {
	Presence() audience.Presence
	SetFailed(bool)
	Offer() (input.Offer, timeline.Input)
	StartNew() error
	Announce(text string) (told int)
	DismissAll(why error)
}

// Parts are the parts of the machine that is kept.
type Parts struct {
	Profile  *profile.Profile
	Door     *door.Door
	Timeline *timeline.Timeline
	Ledger   *ledger.Ledger
	Input    *input.Queue
	Output   *output.Buffer
	Audience Audience
}

// A Keeper keeps one machine. Start, Save, Close and Discard are for other
// goroutines than the machine's, and the rest is for that, or for before Start.
type Keeper struct {
	Parts
	pool   *Pool
	folder store.Folder
	saver  saver
	idler  idler
}

// New returns the keeper of a machine that is still on disk, unless it is a throw-away one.
func New(parts Parts, pool *Pool, folder store.Folder) *Keeper {
	k := &Keeper{Parts: parts, pool: pool, folder: folder}
	k.saver = saver{
		profile: k.Profile, door: k.Door, ledger: k.Ledger, audience: k.Audience, journalling: k.Timeline.Journalling,
		pool: pool, folder: folder, disk: make(lock, 1),
	}
	if k.Profile.Throwaway {
		k.open(store.NewMemoryJournal(k.journalLimits()))
	}
	return k
}

// InMemory reports whether the machine has its guest.
func (k *Keeper) InMemory() bool { return k.Ledger.Journal() != nil }

func (k *Keeper) open(journal *store.Journal) {
	k.Ledger.Open(journal)
	k.pool.residents.Add(1)
}

// Release closes the machine's files and frees its guest, without a save.
func (k *Keeper) Release() {
	if k.InMemory() {
		k.Ledger.Close()
		k.pool.leave()
	}
}

func (k *Keeper) journalLimits() store.Limits {
	limits, room := &k.Profile.Limits, func() int64 { return math.MaxInt64 }
	if reserve := int64(limits.Reserve); !k.Profile.Throwaway {
		room = func() int64 { return k.pool.Store.Room(reserve) }
	}
	return store.Limits{Steps: limits.History, HistorySize: int64(limits.HistorySize), SnapshotsSize: int64(limits.SnapshotsSize), Room: room}
}

// Reconfigure takes up the profile's new limits.
func (k *Keeper) Reconfigure() {
	if k.InMemory() {
		k.Ledger.Journal().SetLimits(k.journalLimits())
	}
	k.planIdling()
}

// Start runs a machine that has been opened. No timer has used it before.
func (k *Keeper) Start() {
	k.saver.disk.Lock()
	defer k.saver.disk.Unlock()
	k.saver.start()
	k.idler.allowed = !k.Profile.Throwaway
	if k.InMemory() || k.awaitsTimer() {
		_ = k.Door.Peek(k.planIdling) // which starts the loop
	}
}

// Save returns once every change so far is on disk. The guest runs meanwhile.
func (k *Keeper) Save() error { return k.saver.save() }

// WriteFolder calls write while nothing else writes to the folder, unless the
// machine is gone or its folder cannot be read. It is for other goroutines than the machine's.
func (k *Keeper) WriteFolder(write func(store.Folder) error) error {
	k.saver.disk.Lock()
	defer k.saver.disk.Unlock()
	if err := k.Door.TryPeek(func() error {
		if k.idler.foreign {
			return k.Wake()
		}
		return nil
	}); err != nil {
		return err // the folder of a deleted machine must not come back
	}
	return write(k.folder)
}

// WriteFailed is for a write to the journal that has failed between saves.
func (k *Keeper) WriteFailed(err error) { k.saver.settle(k.saver.explain(err)) }

// A Farewell is why a machine goes, before it is known whether it could be saved.
type Farewell struct {
	What  string
	Saved error // what to say if it could
}

func (f Farewell) Error() string { return f.What }
func (f Farewell) Unwrap() error { return f.Saved }

// Close saves the machine, tells the viewers how that went, and ends the loop.
func (k *Keeper) Close(why Farewell) error {
	k.saver.disk.Lock()
	defer k.saver.disk.Unlock()
	if refused := k.Door.TryPeek(func() error {
		// Its clock has to be stored, or it would sleep the same time again.
		if k.awaitsTimer() && k.Wake() == nil {
			k.Ledger.Touch()
		}
		k.Door.Close(why)
		return nil
	}); refused != nil {
		return refused
	}
	outcome, err := why.Saved, k.putAway()
	if err != nil {
		outcome = fmt.Errorf("%w, and the latest changes are lost: %w", why, err)
	}
	k.end(outcome)
	return err
}

// Discard is Close without the save.
func (k *Keeper) Discard(why error) {
	k.saver.disk.Lock()
	defer k.saver.disk.Unlock()
	k.end(why)
}

func (k *Keeper) end(why error) {
	k.Door.End(why, func() {
		k.Audience.DismissAll(why)
		k.saver.cancel()
		k.idler.cancel()
	})
}
