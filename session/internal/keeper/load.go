package keeper

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"forthbay/emulator"
	"forthbay/internal/panics"
	"forthbay/session/internal/recovery"
)

// Open prepares a machine that is not running yet. One that was idle stays on
// disk, and so does one that cannot be read. If that is because its folder
// holds another type of machine, Open says so.
func (k *Keeper) Open() (misfit error) {
	if r, err := k.folder.LoadCover(); err == nil && r.Cover.Idle && r.Type == k.Profile.Type.Name {
		k.idler.cover, k.idler.covered = r.Cover, true
		k.Ledger.Resume(r.Summary, emulator.Result{Stop: r.Cover.Stop, Wake: r.Cover.Wake})
		k.Audience.SetFailed(r.Cover.Failed)
		return nil
	}
	if err := k.Wake(); errors.Is(err, recovery.ErrOtherType) {
		return errors.Unwrap(err)
	}
	return nil
}

// Wake brings the machine into memory, unless it is there, and counts as a use of it.
func (k *Keeper) Wake() error {
	if k.idler.activeAt = time.Now(); k.InMemory() {
		return nil
	}
	if closing := k.Door.Closing(); closing != nil {
		return closing
	}
	if err := panics.Catch(k.load); err != nil {
		k.Release()
		if k.idler.unreadable == nil {
			k.Profile.Log.Error("the machine cannot be read and is set apart; the others are served", "error", err)
		}
		k.idler.unreadable = fmt.Errorf("%s cannot be read from the state folder, where it is left as it is: %w", k.Profile.Name, err)
		k.Audience.DismissAll(k.idler.unreadable)
		return k.idler.unreadable
	}
	k.idler.absence = absence{}
	k.planIdling()
	return nil
}

// Unreadable reports whether the last try to load the machine failed.
func (k *Keeper) Unreadable() bool { return k.idler.unreadable != nil }

// load reads the machine from its folder, and makes it new if nothing there is usable.
func (k *Keeper) load() error {
	p := k.Profile
	k.idler.foreign = true
	if k.idler.cover == nil { // which has told the type already
		if err := recovery.CheckType(k.folder, p.Type); err != nil {
			return err
		}
	}
	found, err := recovery.Job{
		Folder: k.folder, Type: p.Type, Options: p.Options(), Limits: k.journalLimits(), Scrollback: int(p.Limits.Scrollback),
		Damaged: func(keptAs string, why error) {
			p.Log.Error("a state file is damaged and was set aside", "kept_as", keptAs, "error", why)
			k.pool.metrics.DamagedFiles.Inc()
		},
	}.Run()
	if err != nil {
		return err
	}
	if k.idler.foreign = false; found.Record != nil {
		k.open(found.Journal)
		k.goOn(found)
	} else if err := k.Audience.StartNew(); err != nil {
		found.Journal.Close()
		return err
	} else {
		k.open(found.Journal)
	}
	if found.Loss != nil {
		k.noteLoss(found)
	}
	if !found.Covered {
		k.saver.lacks = aCover
	}
	if found.Migrating {
		k.saver.migrate(found.Record)
	}
	if found.Changed || k.saver.lacks != nothing {
		k.Ledger.Touch()
	}
	return nil
}

func (k *Keeper) goOn(found recovery.Result) {
	r := found.Record
	k.Ledger.GoOn(found, k.idler.cover != nil)
	k.Input.Restore(r.Input)
	if r.HalfLine {
		k.Timeline.Break()
	}
	if !k.idler.keptOutput {
		k.Output.Load(r.Scrollback)
	}
}

func (k *Keeper) noteLoss(found recovery.Result) {
	p := k.Profile
	notice := fmt.Sprintf("%s may lack its latest work, since %v", p.Name, found.Loss)
	if found.Record == nil {
		notice = fmt.Sprintf("%s has started new, since %v and no saved state is usable", p.Name, found.Loss)
	}
	if text := bytes.ReplaceAll(found.Typed, []byte{p.Type.Enter}, []byte{'\n'}); len(bytes.TrimSpace(text)) > 0 {
		if err := k.folder.SaveRescued(append(bytes.TrimSuffix(text, []byte{'\n'}), '\n')); err != nil {
			p.Log.Error("cannot keep the text that was typed", "error", err, "text", string(text))
		} else {
			notice += fmt.Sprintf("; `ssh ctl@HOST rescued %s` gives the text that was typed", p.Name)
		}
	}
	p.Log.Error(notice)
	k.Ledger.Unsaved.Lost(notice)
	k.Audience.Announce(notice)
}
