// Package stored lets each part of a machine restore its own state, in such a
// way that either all of them do or none.
package stored

import (
	"errors"
	"fmt"

	"forthbay/emulator"
	"forthbay/emulator/internal/parts"
)

// A Loader collects the changes that a snapshot asks for.
type Loader struct {
	Snapshot emulator.Snapshot
	err      error
	changes  []func()
}

// Get reads a part that is to replace *to, and returns it to be checked.
func Get[T any](l *Loader, name string, to *T) *T {
	next := new(T)
	l.Then(parts.Get(l.Snapshot, name, next), func() { *to = *next })
	return next
}

// PutOptional leaves out a zero value, so it suits parts that older snapshots lack.
func PutOptional[T comparable](s emulator.Snapshot, name string, value *T) {
	if *value != *new(T) {
		parts.Put(s, name, value)
	}
}

// GetOptional is Get for a part from [PutOptional].
func GetOptional[T any](l *Loader, name string, to *T) *T {
	if _, ok := l.Snapshot[name]; ok {
		return Get(l, name, to)
	}
	l.Then(nil, func() { *to = *new(T) })
	return new(T)
}

// Then adds a change, and the error of preparing it.
func (l *Loader) Then(err error, change func()) {
	l.err, l.changes = errors.Join(l.err, err), append(l.changes, change)
}

// Check refuses the snapshot unless a part is valid.
func (l *Loader) Check(name string, valid bool) {
	if !valid && l.err == nil {
		l.err = fmt.Errorf("part %q of the state is damaged", name)
	}
}

// Commit makes the changes in order, unless there was an error.
func (l *Loader) Commit() error {
	if l.err == nil {
		for _, change := range l.changes {
			change()
		}
	}
	return l.err
}
