// Package compact holds snapshots in little memory.
package compact

import (
	"bytes"
	"maps"
	"slices"
	"unique"

	"forthbay/emulator"
)

const (
	pageSize = 1 << 10
	// A larger part is a file, which seldom changes and is shared with the machine.
	maxPagedPart = 64 << 10
	// Changes are found and kept in pieces of this size.
	grain = 32
)

// A Shared is a snapshot that shares equal pages with all others in the process.
type Shared struct {
	paged map[string][]unique.Handle[string]
	whole emulator.Snapshot
}

// Share returns the shared form of state.
func Share(state emulator.Snapshot) Shared {
	s := Shared{map[string][]unique.Handle[string]{}, emulator.Snapshot{}}
	for name, part := range state {
		if len(part) > maxPagedPart {
			s.whole[name] = part
			continue
		}
		pages := make([]unique.Handle[string], 0, (len(part)+pageSize-1)/pageSize)
		for page := range slices.Chunk(part, pageSize) {
			pages = append(pages, unique.Make(string(page)))
		}
		s.paged[name] = pages
	}
	return s
}

// Snapshot returns the state that was shared.
func (s Shared) Snapshot() emulator.Snapshot {
	state := emulator.Snapshot{}
	maps.Copy(state, s.whole)
	for name, pages := range s.paged {
		part := make([]byte, 0, len(pages)*pageSize)
		for _, page := range pages {
			part = append(part, page.Value()...)
		}
		state[name] = part
	}
	return state
}

// A Patch turns one snapshot into another.
type Patch []change

// A change removes a part, edits it, or else replaces it whole.
type change struct {
	part    string
	removed bool
	edits   []edit
	whole   []byte
}

type edit struct {
	at    int
	bytes string
}

// Diff returns the patch that turns from into to.
func Diff(from, to emulator.Snapshot) (p Patch) {
	for name := range from {
		if _, kept := to[name]; !kept {
			p = append(p, change{part: name, removed: true})
		}
	}
	for name, part := range to {
		switch old, existed := from[name]; {
		case existed && bytes.Equal(old, part):
		case existed && len(old) == len(part):
			p = append(p, change{part: name, edits: editsBetween(old, part)})
		default:
			p = append(p, change{part: name, whole: part})
		}
	}
	return p
}

// editsBetween takes two parts of one length.
func editsBetween(from, to []byte) (edits []edit) {
	differsAt := func(at int) bool {
		end := min(at+grain, len(to))
		return at < end && !bytes.Equal(from[at:end], to[at:end])
	}
	for at := 0; at < len(to); at += grain {
		start := at
		for differsAt(at) {
			at += grain
		}
		if at > start {
			edits = append(edits, edit{start, string(to[start:min(at, len(to))])})
		}
	}
	return edits
}

// Apply returns the patched state, and leaves from as it is.
func (p Patch) Apply(from emulator.Snapshot) emulator.Snapshot {
	to := emulator.Snapshot{}
	maps.Copy(to, from)
	for _, c := range p {
		switch {
		case c.removed:
			delete(to, c.part)
		case c.edits == nil:
			to[c.part] = c.whole
		default:
			to[c.part] = bytes.Clone(from[c.part])
			for _, e := range c.edits {
				copy(to[c.part][e.at:], e.bytes)
			}
		}
	}
	return to
}
