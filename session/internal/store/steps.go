package store

import (
	"encoding/binary"
	"errors"
	"slices"
	"time"
)

// maxPending bounds what the history holds in memory while the disk is full.
const maxPending = 64 << 20

// A Step is something that was done to a machine. The journal keeps the state
// just before it.
type Step struct {
	Number int `json:"-"`
	// Aside marks a step that undo passes over. Such steps are counted apart,
	// so that going back never pushes out the steps that one is going back to.
	Aside bool `json:"-"`

	Kind string    `json:"kind"`
	Time time.Time `json:"time"`
	User string    `json:"user"`
	Text string    `json:"text"`
	// Where undo and redo led just before the step, and just after.
	Before Cursor `json:"before,omitzero"`
	After  Cursor `json:"after,omitzero"`
}

// A Cursor holds the numbers of the steps whose states undo and redo return to, or zero.
type Cursor struct {
	Undo int `json:"undo,omitempty"`
	Redo int `json:"redo,omitempty"`
}

// A step's entry is its number, negative if it is aside, and then this.
type step struct {
	Step
	Machine saved `json:"machine"`
}

type stepPlace struct {
	extent
	number int
	aside  bool
}

// ErrNoStep means that a step was never taken, or is no longer kept.
var ErrNoStep = errors.New("no such step")

func (j *Journal) indexStep(e extent, body []byte) error {
	n, _, err := number(body)
	if err != nil || max(n, -n) <= int64(j.lastStep()) {
		return errNonsense
	}
	j.steps = append(j.steps, stepPlace{e, int(max(n, -n)), n < 0})
	return nil
}

func (j *Journal) lastStep() int {
	if len(j.steps) == 0 {
		return 0
	}
	return j.steps[len(j.steps)-1].number
}

// StepRange returns the numbers of the first and the last step, or zeros.
func (j *Journal) StepRange() (first, last int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.steps) == 0 {
		return 0, 0
	}
	return j.steps[0].number, j.lastStep()
}

// AddStep adds a step, whose number must be above all others.
func (j *Journal) AddStep(s Step, before *Record) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.pending) > maxPending {
		return errors.New("the history has no room while the machine cannot be saved")
	}
	n := int64(s.Number)
	if s.Aside {
		n = -n
	}
	body := encode(step{s, j.putRecord(before)})
	j.steps = append(j.steps, stepPlace{j.append(kindStep, binary.AppendVarint(nil, n), body), s.Number, s.Aside})
	j.pruneSteps()
	return nil
}

// pruneSteps drops the oldest of each sort that is over the limit.
func (j *Journal) pruneSteps() {
	var ordinary, aside int
	for _, s := range j.steps {
		if s.aside {
			aside++
		} else {
			ordinary++
		}
	}
	if max(ordinary, aside) <= j.limits.Steps {
		return
	}
	j.steps = slices.DeleteFunc(j.steps, func(s stepPlace) bool {
		left := &ordinary
		if s.aside {
			left = &aside
		}
		*left--
		return *left >= j.limits.Steps
	})
}

func (j *Journal) readStep(place stepPlace) (s step, err error) {
	body, err := j.read(place.extent)
	if err != nil {
		return s, err
	}
	_, body, _ = number(body) // it has been indexed
	s, err = decode[step](body)
	s.Number, s.Aside = place.number, place.aside
	return s, err
}

func (j *Journal) findStep(number int) (step, error) {
	i, found := slices.BinarySearchFunc(j.steps, number, func(s stepPlace, number int) int { return s.number - number })
	if !found {
		return step{}, ErrNoStep
	}
	return j.readStep(j.steps[i])
}

// Steps lists the steps, oldest first.
func (j *Journal) Steps() ([]Step, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	steps := make([]Step, len(j.steps))
	for i, place := range j.steps {
		s, err := j.readStep(place)
		if err != nil {
			return nil, err
		}
		steps[i] = s.Step
	}
	return steps, nil
}

// Step returns one step.
func (j *Journal) Step(number int) (Step, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	s, err := j.findStep(number)
	return s.Step, err
}

// StateBefore returns the machine as it was just before a step.
func (j *Journal) StateBefore(number int) (*Record, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	s, err := j.findStep(number)
	if err != nil {
		return nil, err
	}
	return j.getRecord(s.Machine)
}
