package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"time"
)

// keptCheckpoints is how many are kept, to fall back on and for a debugger.
const keptCheckpoints = 4

// A Checkpoint is a state that a machine can go on from.
type Checkpoint struct {
	*Record
	Circumstances
	Timing []byte // when the scrollback was printed
}

// Circumstances are what a replay has to know of a [Checkpoint].
type Circumstances struct {
	Settings GuestSettings `json:"settings"`
	// Follows says that the events before it lead to just this state.
	Follows bool `json:"follows,omitempty"`
	// Line is the one that the guest is reading, or has read last.
	Line string `json:"line,omitempty"`
}

// GuestSettings are those that change what a guest does.
type GuestSettings struct {
	Binary    bool   `json:"binary,omitempty"`
	Terminal  string `json:"terminal,omitempty"`
	Keys      string `json:"keys,omitempty"`
	Standard  bool   `json:"standard,omitempty"`
	DriveSize int    `json:"drive_size"`
}

type checkpoint struct {
	saved
	Circumstances
	Timing ref `json:"timing,omitzero"`
}

// AddCheckpoint makes c the machine's present state.
func (j *Journal) AddCheckpoint(c Checkpoint) {
	j.mu.Lock()
	defer j.mu.Unlock()
	body := encode(checkpoint{j.putRecord(c.Record), c.Circumstances, j.put(c.Timing, blob{}).ref})
	j.addToPresent(j.append(kindCheckpoint, body))
}

// AddEvents adds what has happened to the guest since the last checkpoint or events.
func (j *Journal) AddEvents(events []byte, at time.Time) {
	j.mu.Lock()
	defer j.mu.Unlock()
	var stamp [binary.MaxVarintLen64]byte
	j.addToPresent(j.append(kindEvents, binary.AppendVarint(stamp[:0], at.UnixMilli()), events))
}

// AddTypeAhead replaces the input that waits and has not reached the guest's line.
func (j *Journal) AddTypeAhead(input []byte) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.addToPresent(j.append(kindTypeAhead, encode(j.put(input, blob{}).ref)))
}

func (j *Journal) addToPresent(e extent) {
	if j.present = append(j.present, e); e.kind == kindCheckpoint {
		if oldest := j.findCheckpoint(keptCheckpoints - 1); oldest > 0 {
			j.present = slices.Clone(j.present[oldest:])
		}
	}
}

// findCheckpoint returns the place in present of the one that has back newer ones, or -1.
func (j *Journal) findCheckpoint(back int) int {
	for i, e := range slices.Backward(j.present) {
		if e.kind == kindCheckpoint {
			if back--; back < 0 {
				return i
			}
		}
	}
	return -1
}

// A Stretch is a checkpoint, and what was added between it and the next.
type Stretch struct {
	Checkpoint
	// Unreadable says why the checkpoint is empty, if it is.
	Unreadable error
	Updates    []Update
	// Cut is how many of those come before any damage.
	Cut int
}

// An Update is what [Journal.AddEvents] added, or else [Journal.AddTypeAhead].
type Update struct {
	Events    []byte
	Time      time.Time
	TypeAhead []byte
}

// ErrNoStretch means that a journal has no more checkpoints.
var ErrNoStretch = errors.New("there is no such checkpoint")

// Stretch returns the one that has back newer ones.
func (j *Journal) Stretch(back int) (s Stretch, err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	first := j.findCheckpoint(back)
	if first < 0 {
		return s, ErrNoStretch
	}
	if s.Checkpoint, s.Unreadable = j.readCheckpoint(j.present[first]); s.Unreadable != nil && !errors.Is(s.Unreadable, ErrDamaged) {
		return s, s.Unreadable
	}
	whole := true
	for _, e := range j.present[first+1:] {
		if e.kind == kindCheckpoint {
			break
		}
		update, err := j.readUpdate(e)
		switch {
		case err == nil:
			if s.Updates = append(s.Updates, update); whole {
				s.Cut++
			}
		case !errors.Is(err, ErrDamaged):
			return s, err
		case e.kind != kindTypeAhead:
			whole = false
		}
	}
	return s, nil
}

func readEntry[T any](l *log, e extent) (value T, err error) {
	body, err := l.read(e)
	if err != nil {
		return value, err
	}
	return decode[T](body)
}

func (j *Journal) readCheckpoint(e extent) (Checkpoint, error) {
	c, err := readEntry[checkpoint](&j.log, e)
	if err != nil {
		return Checkpoint{}, err
	}
	record, err := j.getRecord(c.saved)
	if err != nil {
		return Checkpoint{}, err
	}
	timing, err := j.get(c.Timing)
	if err != nil {
		timing.data = nil // the machine is whole without it
	}
	return Checkpoint{record, c.Circumstances, timing.data}, nil
}

func (j *Journal) readUpdate(e extent) (Update, error) {
	switch e.kind {
	case kindEvents:
		body, err := j.read(e)
		if err != nil {
			return Update{}, err
		}
		stamp, events, err := number(body)
		return Update{Events: events, Time: time.UnixMilli(stamp)}, err
	case kindTypeAhead:
		r, err := readEntry[ref](&j.log, e)
		if err != nil {
			return Update{}, err
		}
		input, err := j.get(r)
		return Update{TypeAhead: input.data}, err
	}
	return Update{}, errNonsense
}

// Events returns all events of the stretch in one piece.
func (s Stretch) Events() []byte {
	var events bytes.Buffer
	for _, u := range s.Updates {
		events.Write(u.Events)
	}
	return events.Bytes()
}
