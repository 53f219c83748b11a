package input

// A boot is the files that a new machine has typed in, one after the other.
type boot struct {
	files     [][]byte // still to be typed
	typeAhead buffer   // keys that must not get among those files
	typing    bool     // a file is in the queue, or not yet answered
}

// SetBootFiles makes all other input wait for these files.
func (q *Queue) SetBootFiles(files [][]byte) { q.boot = boot{files: files} }

// EndBootFile is for a guest that has answered all its input. It reports
// whether that was a boot file.
func (q *Queue) EndBootFile() bool {
	was := q.boot.typing
	q.boot.typing = false
	return was
}

// NextBootFile queues the next file, and reports whether there was one.
func (q *Queue) NextBootFile() bool {
	b := &q.boot
	if len(b.files) == 0 {
		return false
	}
	q.waiting.push(b.files[0], nil, false)
	if b.files, b.typing = b.files[1:], true; len(b.files) == 0 {
		for s, keys := range b.typeAhead.all() {
			q.waiting.push(keys, s.source, s.entry)
			s.source.end = q.End()
		}
		b.typeAhead = buffer{}
	}
	return true
}
