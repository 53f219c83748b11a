package store

import "slices"

// A census finds the chunks that some records need, and counts each once.
type census struct {
	blobs  *blobs
	chunks []hash // in the order found
	size   int64  // of their entries

	found  map[hash]bool
	whole  map[ref]bool // blobs of which every chunk was found
	states map[ref]bool
}

func newCensus(b *blobs) *census {
	return &census{blobs: b, found: map[hash]bool{}, whole: map[ref]bool{}, states: map[ref]bool{}}
}

func (c *census) chunk(h hash) error {
	if c.blobs.inBase(h) {
		return nil
	}
	e, err := c.blobs.findChunk(h)
	if err == nil && !c.found[h] {
		c.found[h], c.chunks, c.size = true, append(c.chunks, h), c.size+e.total()
	}
	return err
}

func (c *census) blob(r ref) error {
	switch {
	case r.Size == 0 || c.whole[r]:
		return nil
	case r.Size <= pageSize:
		return c.chunk(r.Hash)
	}
	list, err := c.blobs.get(r.list())
	if err != nil {
		return err
	}
	for h := range slices.Chunk(list.data, hashSize) {
		if err := c.chunk(hash(h)); err != nil {
			return err
		}
	}
	err = c.blob(r.list())
	c.whole[r] = err == nil
	return err
}

func (c *census) record(s saved) error {
	if !c.states[s.State] {
		if err := c.blobs.eachPart(s.State, func(_ []byte, part ref) error { return c.blob(part) }); err != nil {
			return err
		}
		c.states[s.State] = true
	}
	for _, r := range []ref{s.State, s.Input, s.Scrollback} {
		if err := c.blob(r); err != nil {
			return err
		}
	}
	return nil
}

// entry counts a checkpoint or an update.
func (c *census) entry(e extent) error {
	switch e.kind {
	case kindCheckpoint:
		checkpoint, err := readEntry[checkpoint](&c.blobs.log, e)
		if err != nil {
			return err
		}
		_ = c.blob(checkpoint.Timing) // the machine is whole without it
		return c.record(checkpoint.saved)
	case kindTypeAhead:
		r, err := readEntry[ref](&c.blobs.log, e)
		if err != nil {
			return err
		}
		return c.blob(r)
	}
	return nil
}

// forgetSince takes back the chunks after the first n. The census may then take
// blobs to be whole that are not, so it has to look at all of them again.
func (c *census) forgetSince(n int) {
	for _, h := range c.chunks[n:] {
		delete(c.found, h)
		c.size -= c.blobs.chunks[h].total()
	}
	c.chunks = c.chunks[:n]
	clear(c.whole)
	clear(c.states)
}
