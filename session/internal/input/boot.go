package input

// A BootFile is a text that a new machine has typed in.
type BootFile struct {
	Name  string
	Bytes []byte
}

// A boot is the files that a new machine has typed in, one after the other.
type boot struct {
	files  []BootFile // still to be typed
	typing *Text      // the one that is in the queue, or not yet answered
}

// SetBootFiles makes all other input wait for these files.
func (q *Queue) SetBootFiles(files []BootFile) {
	q.boot.files = files
	q.releaseTypeAhead()
}

// EndBootFile is for a guest that has answered all its input. It returns the
// boot file that this was, if any.
func (q *Queue) EndBootFile() *Text {
	t := q.boot.typing
	q.boot.typing = nil
	return t
}

// NextBootFile queues the next file, and reports whether there was one.
func (q *Queue) NextBootFile() bool {
	b := &q.boot
	if len(b.files) == 0 {
		return false
	}
	b.typing = &Text{Name: b.files[0].Name}
	q.waiting.push(b.files[0].Bytes, span{text: b.typing})
	b.files = b.files[1:]
	q.releaseTypeAhead()
	return true
}

// reserved reports whether the line is taken by boot files, or by another
// source's binary transfer.
func (q *Queue) reserved(s *Source) bool {
	return len(q.boot.files) > 0 || q.boot.typing != nil && s.Piped || q.transfer != nil && q.transfer != s
}

// Transfer returns the source with a binary line for which others wait, if any.
func (q *Queue) Transfer() *Source { return q.transfer }

// Leave is for a source that types no more.
func (q *Queue) Leave(s *Source) {
	if q.transfer == s {
		q.transfer = nil
		q.releaseTypeAhead()
	}
}

func (q *Queue) releaseTypeAhead() {
	if len(q.boot.files) > 0 || q.transfer != nil {
		return
	}
	for s, keys := range q.typeAhead.all() {
		q.waiting.push(keys, s)
		s.source.end = q.End()
	}
	q.typeAhead = buffer{}
}
