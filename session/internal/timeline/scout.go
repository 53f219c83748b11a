package timeline

import (
	"slices"
	"time"

	"forthbay/emulator"
)

// A program that has printed nothing for quietCycles has finished the work that
// came before its last output.
const quietCycles = 1 << 26

// A Scout is a private guest that runs ahead of the real one, to see what becomes
// of a line that an [emulator.LineHolder] hides. Any one goroutine may use it.
type Scout struct {
	runner
	state     emulator.Snapshot // until the guest is built
	hertz     float64
	printedAt int64
	heldUntil int64
}

// A Forecast is what a [Scout] has found.
type Forecast struct {
	// Guess says that the program will get its line by a guess, and not by waiting.
	Guess bool
	// From is the cycle from which it does nothing new until then.
	From int64
}

// Scout returns one that starts from the present, and whose clock moves by a
// second for every hertz cycles.
func (t *Timeline) Scout(hertz float64) *Scout {
	s := &Scout{runner: runner{Guest: Guest{recipe: t.recipe}, situation: t.situation}, state: t.machine.Snapshot(), hertz: hertz}
	s.in, s.now = slices.Clone(s.in), t.Age()
	return s
}

// Run goes on for about budget cycles, and returns nil until it knows.
func (s *Scout) Run(budget int64) (_ *Forecast, err error) {
	defer catch(&err)
	if s.machine == nil {
		if s.Guest, err = s.build(s.state); err != nil {
			return nil, err
		}
	}
	o := s.run(s.now, budget)
	left, held := s.machine.(emulator.LineHolder).HeldFor()
	if left > 0 {
		s.heldUntil = s.cycle + left
	}
	switch {
	case o.Guessed && s.cycle-s.printedAt >= quietCycles:
		return &Forecast{Guess: true, From: s.printedAt}, nil
	case o.Guessed, !held, len(o.Taken) > 0, o.Stop != emulator.Busy && o.Stop != emulator.Sleeping:
		return &Forecast{Guess: o.Guessed}, nil
	case s.cycle > s.heldUntil+quietCycles:
		return &Forecast{}, nil // it has stopped looking for keys
	case len(o.Printed) > 0:
		s.printedAt = s.cycle
	}
	s.now += time.Duration(float64(o.Cycles) / s.hertz * float64(time.Second))
	if o.Stop == emulator.Sleeping {
		s.now = max(s.now, o.Wake)
	}
	return nil, nil
}
