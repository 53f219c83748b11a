package files

import "slices"

// maxRuns is more than any client has requests under way.
const maxRuns = 256

// appends puts what is written to a file that is open for appending in the order
// of its offsets. The offsets themselves cannot be used: clients count from the
// file's start, from its end, or not at all.
type appends struct {
	runs []run // at the file's end, by offset
	size int   // of the file after the last write
}

// A run is writes that followed each other.
type run struct{ offset, length int64 }

// place returns where in a file of this size a write is to be inserted.
func (a *appends) place(size int, offset int64, length int) (at int) {
	if size != a.size {
		a.runs = nil // another handle has written
	}
	at, a.size = size, size+length
	i := len(a.runs)
	for ; i > 0 && a.runs[i-1].offset >= offset+int64(length); i-- {
		at -= int(a.runs[i-1].length)
	}
	if i > 0 && a.runs[i-1].offset+a.runs[i-1].length == offset {
		a.runs[i-1].length += int64(length)
	} else if a.runs = slices.Insert(a.runs, i, run{offset, int64(length)}); len(a.runs) > maxRuns {
		a.runs = slices.Delete(a.runs, 0, 1)
	}
	return at
}
