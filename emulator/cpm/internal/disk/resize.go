package disk

// WriteAt stores data at a place in a file, which it creates or lengthens if need
// be. It reports whether there was room.
func (d *Disk) WriteAt(id ID, data []byte, offset int) bool {
	size := d.Size(id)
	if end := offset + len(data); end > size {
		if size = end; !d.Resize(id, size) {
			return false
		}
	}
	defer d.shorten(id, size)
	for len(data) > 0 {
		n := 0
		if !d.edit(id, offset/RecordSize, func(r *Record) { n = copy(r[offset%RecordSize:], data) }) {
			return false
		}
		data, offset = data[n:], offset+n
	}
	return true
}

// Resize cuts a file to a number of bytes, or adds zeros if there is room for all.
func (d *Disk) Resize(id ID, size int) bool {
	old := d.Size(id)
	if size > MaxRecords*RecordSize || size > old && size-old+RecordSize > d.set.room() {
		return false
	}
	for at := old; at < size; at += RecordSize - at%RecordSize {
		if !d.edit(id, at/RecordSize, func(r *Record) { clear(r[at%RecordSize:]) }) {
			d.shorten(id, old)
			return false
		}
	}
	d.shorten(id, size)
	return true
}

func (d *Disk) edit(id ID, record int, change func(*Record)) bool {
	name, _ := d.Spelling(id)
	i := d.Covering(id.User, &name, record/ExtentRecords)
	if i < 0 {
		if i = d.Create(id.User, name, record/ExtentRecords); i < 0 {
			return false
		}
	}
	var content Record
	d.Read(i, record, &content)
	change(&content)
	return d.Write(i, record, &content)
}

// shorten drops all beyond size. An empty file keeps its first entry.
func (d *Disk) shorten(id ID, size int) {
	last := max(size-1, 0) / RecordSize
	for _, i := range d.entries(id) {
		e := d.directory[i]
		start := e.Extent() / 2 * entryRecords
		switch {
		case start > last:
			d.Release(i)
			continue
		case e.End() <= last:
			continue
		}
		for slot := range blocksPerEntry {
			n, keep := e.block(slot), max(size-start*RecordSize-slot*blockSize, 0)
			if b := d.block(n); keep < len(b.data) {
				d.setBlock(n, block{b.data[:keep], b.owned})
			}
			if keep == 0 {
				e.setBlock(slot, 0)
			}
		}
		e.SetExtent(last / ExtentRecords)
		e[RC] = byte((size+RecordSize-1)/RecordSize - last/ExtentRecords*ExtentRecords)
		d.SetEntry(i, e)
	}
}
