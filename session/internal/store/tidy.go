package store

import (
	"errors"
	"slices"
)

// minGrowth is how much any journal may grow before it is tidied.
const minGrowth = 1 << 20

// A due is a reason to tidy that does not show in a journal's size.
type due uint8

const (
	notDue      due = iota
	dueForALook     // something large may have been removed
	dueForRepair
	// After a failed sync the system may have dropped what it could not write,
	// and say nothing the next time. Only a new file is sure.
	dueForSync
)

// Untidy reports whether it is time for [Journal.Tidy]. The work is in
// proportion to what has been added since the last one.
func (j *Journal) Untidy() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	growth := j.end() - j.tidied
	switch {
	case j.due != notDue:
		return true
	case growth < minGrowth:
		return false
	}
	return growth >= min(j.tidied, j.limits.HistorySize/2) || growth >= j.tidied/8 && j.end() > j.share()
}

// Tidy drops the steps that are over the size limit. If enough of the file is
// then of no use, it writes the rest to a new one. Others may add meanwhile.
func (j *Journal) Tidy() error {
	if err := j.Flush(); err != nil { // which gives a new journal its name
		return err
	}
	c, counted, err := j.takeCensus()
	if err != nil {
		return err
	}
	j.mu.Lock()
	rewrite := j.due >= dueForRepair || j.sizeOf(c) < j.end()*7/8
	j.tidied = j.end() // also after a failure, which must not be tried again at every save
	if j.due != dueForSync {
		j.due = notDue
	}
	if !rewrite {
		j.append(kindTidied)
	}
	j.mu.Unlock()
	if rewrite {
		if err := j.rewrite(c, counted); err != nil {
			return err
		}
	}
	return j.Sync()
}

func (j *Journal) rewrite(c *census, counted int) error {
	draft, err := j.medium.draft()
	if err != nil {
		return err
	}
	r := rewriter{from: j, to: newJournal(j.medium, Limits{}), census: c}
	r.to.file, r.to.generation = draft, j.generation+1
	if err = r.run(counted); err != nil {
		draft.Close()
		j.medium.discardDraft()
	}
	return err
}

func (j *Journal) sizeOf(c *census) int64 {
	size := c.size
	for _, e := range j.present {
		size += e.total()
	}
	for _, s := range j.steps {
		size += s.total()
	}
	return size
}

// ignoreDamage is for what is left out of a new file if it cannot be read.
func ignoreDamage(err error) error {
	if errors.Is(err, ErrDamaged) {
		return nil
	}
	return err
}

// countPresent counts all but the steps, and drops the snapshots that are damaged.
func (j *Journal) countPresent(c *census) error {
	for _, e := range j.present {
		if err := ignoreDamage(c.entry(e)); err != nil {
			return err
		}
	}
	for tag, s := range j.snapshots {
		if err := c.record(s.Machine); errors.Is(err, ErrDamaged) {
			delete(j.snapshots, tag)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// countStep drops a step that is damaged.
func (j *Journal) countStep(c *census, place stepPlace) error {
	s, err := j.readStep(place)
	if err == nil {
		err = c.record(s.Machine)
	}
	if errors.Is(err, ErrDamaged) {
		j.steps = slices.DeleteFunc(j.steps, func(other stepPlace) bool { return other == place })
	}
	return ignoreDamage(err)
}

// takeCensus counts all that is to be kept, and returns the last step that it
// has looked at. It holds the lock for one step at a time.
func (j *Journal) takeCensus() (c *census, counted int, err error) {
	j.mu.Lock()
	if last := j.findCheckpoint(0); last > 0 && j.due == notDue && j.end() > j.share() {
		j.present = slices.Clone(j.present[last:])
	}
	c = newCensus(&j.blobs)
	err = j.countPresent(c)
	steps, counted, limit := slices.Clone(j.steps), j.lastStep(), c.size+j.historyBudget(c.size)
	j.mu.Unlock()
	for i := len(steps) - 1; i >= 0 && err == nil; i-- {
		j.mu.Lock()
		before := len(c.chunks)
		err = j.countStep(c, steps[i])
		limit -= steps[i].total()
		if c.size > limit && steps[i].number < counted { // the last step stays, however large
			c.forgetSince(before)
			j.steps = slices.DeleteFunc(j.steps, func(s stepPlace) bool { return s.number <= steps[i].number })
			i = 0
		}
		j.mu.Unlock()
	}
	return c, counted, err
}

// share returns the most that the disk lets the journal keep. It is a third of
// the room, since the file grows beyond that, and then shrinks by being written anew.
func (j *Journal) share() int64 { return j.limits.Room()/3 + j.written/3 }

func (j *Journal) historyBudget(otherSize int64) int64 {
	return min(j.limits.HistorySize, max(minGrowth, j.share()-otherSize))
}

// A rewriter copies what a journal needs to a new file.
type rewriter struct {
	from, to *Journal
	census   *census
	copied   int // of the census's chunks
}

// run copies most chunks while the old file is in use. It holds the lock only
// to copy what has come since the step counted, and the small entries.
func (r *rewriter) run(counted int) error {
	j := r.from
	r.to.begin()
	for r.copied < len(r.census.chunks) {
		j.mu.Lock()
		err := r.copyChunks(min(r.copied+64, len(r.census.chunks)))
		j.mu.Unlock()
		if err != nil {
			return err
		}
		if err := r.to.flush(); err != nil {
			return err
		}
	}
	if err := r.to.file.Sync(); err != nil {
		return err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if err := r.copyRest(counted); err != nil {
		return err
	}
	return r.takeOver()
}

func (r *rewriter) copyChunks(upTo int) error {
	for ; r.copied < upTo; r.copied++ {
		h := r.census.chunks[r.copied]
		e, err := r.from.findChunk(h)
		if err == nil {
			e, err = r.copyEntry(e)
		}
		if errors.Is(err, ErrDamaged) {
			r.from.lose(h)
		}
		if err != nil {
			return err
		}
		r.to.chunks[h] = e
	}
	return nil
}

func (r *rewriter) copyEntry(e extent) (extent, error) {
	body, err := r.from.read(e)
	if err != nil {
		return e, err
	}
	return r.to.append(e.kind, body), nil
}

func (r *rewriter) copyRest(counted int) (err error) {
	j, to := r.from, r.to
	err = j.countPresent(r.census)
	for _, s := range slices.Clone(j.steps) {
		if s.number > counted && err == nil {
			err = j.countStep(r.census, s)
		}
	}
	if err == nil {
		err = r.copyChunks(len(r.census.chunks))
	}
	if err != nil {
		return err
	}
	for _, s := range j.snapshots {
		to.append(kindSnapshot, encode(s))
	}
	for _, s := range j.steps {
		if s.extent, err = r.copyEntry(s.extent); err != nil {
			return err
		}
		to.steps = append(to.steps, s)
	}
	return r.copyPresent()
}

// maxGathered keeps a rewrite from holding all of a long paste in memory.
const maxGathered = 64 << 10

// copyPresent leaves out the events that follow damage, up to the next checkpoint.
func (r *rewriter) copyPresent() error {
	whole := false
	for _, e := range r.from.present {
		if whole = e.kind == kindCheckpoint || whole && e.kind != kindUnknown; !whole {
			continue
		}
		e, err := r.copyEntry(e)
		if whole = err == nil; whole {
			r.to.present = append(r.to.present, e)
		} else if !errors.Is(err, ErrDamaged) {
			return err
		}
		if len(r.to.pending) >= maxGathered {
			if err := r.to.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *rewriter) takeOver() error {
	j, to := r.from, r.to
	to.append(kindTidied)
	if err := to.flush(); err != nil {
		return err
	}
	if err := to.file.Sync(); err != nil {
		return err
	}
	if err := j.medium.adopt(); err != nil {
		return err
	}
	j.file.Close()
	for name, part := range j.parts {
		if _, kept := to.chunks[part.Hash]; part.Size > 0 && (!kept || part.Size > pageSize && !r.census.whole[part.ref]) {
			delete(j.parts, name)
		}
	}
	j.log, j.chunks, j.generation, j.present, j.steps = to.log, to.chunks, to.generation, to.present, to.steps
	j.tidied, j.due, j.nameUnsynced = j.end(), notDue, true
	return nil
}
