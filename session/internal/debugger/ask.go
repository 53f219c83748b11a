package debugger

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"forthbay/emulator"
	"forthbay/internal/inspect"
	"forthbay/session/internal/remark"
	"forthbay/session/internal/timeline"
)

const (
	// A failure comes with this many words and instructions, from within horizon cycles.
	lastWords        = 6
	lastInstructions = 8
	horizon          = 4 << 20
)

// Memory returns how many cycles the machine remembers before the debugger's moment.
func (d *Debugger) Memory() int64 { return d.at - d.search.past.Start() }

// Why returns the last failure up to the debugger's moment, or nil if the machine
// remembers none.
func (d *Debugger) Why(ctx context.Context) (*inspect.Failure, error) {
	if _, err := d.View(ctx); err != nil {
		return nil, err
	}
	var last timeline.Outcome
	isFailure := func(_ emulator.Debuggable, o timeline.Outcome) bool { return failed(o) }
	cycle, found, err := d.search.last(ctx, 0, min(d.at, d.calmSince), emulator.Traps{}, remember(isFailure, &last))
	if !found {
		return nil, err
	}
	f := &inspect.Failure{}
	if last.Faults > 0 { // by then the machine may have cleared its stacks
		f.At, err = d.instructionBefore(ctx, cycle)
	} else {
		f.At, err = d.viewAt(ctx, cycle)
	}
	if err != nil {
		return nil, err
	}
	f.Remark, d.found = remarkOn(last, f.At), new(d.search.past.End()-f.At.Ago)
	if f.Words, err = d.wordsBefore(ctx, cycle, f.At.Line); err != nil {
		return nil, err
	}
	f.Instructions, err = d.instructionsBefore(ctx, cycle, f.At)
	return f, err
}

// There goes to the moment that [Debugger.Who] or [Debugger.Why] found last.
func (d *Debugger) There(ctx context.Context) (inspect.Stop, error) {
	if _, err := d.View(ctx); err != nil {
		return inspect.Stop{}, err
	}
	if d.found == nil || *d.found < d.search.past.Start() {
		return inspect.Stop{}, errors.New("there is nowhere to go until `who` or `why` has found something")
	}
	d.walk = walk{}
	return inspect.Stop{}, d.goTo(ctx, *d.found)
}

// Console returns the recent output as it was at the debugger's moment.
func (d *Debugger) Console(ctx context.Context) ([]byte, error) {
	if _, err := d.View(ctx); err != nil {
		return nil, err
	}
	output, later := d.target.Output(), 0
	_, _, err := d.search.first(ctx, d.at, emulator.Traps{}, func(_ emulator.Debuggable, o timeline.Outcome) bool {
		later += len(o.Printed)
		return later > len(output)
	})
	if later > len(output) {
		return nil, fmt.Errorf("the console keeps only its last %d bytes, and more have been printed since", len(output))
	}
	return output[:len(output)-later], err
}

func failed(o timeline.Outcome) bool { return o.Errors+o.Faults > 0 }

func failedInProgram(o timeline.Outcome) bool {
	inProgram := func(r emulator.Report) bool { return r.Wreck || len(r.Words) > 0 && r.Unknown == "" }
	return o.Faults > 0 || failed(o) && slices.ContainsFunc(o.Reports, inProgram)
}

func remarkOn(o timeline.Outcome, at *inspect.View) []string {
	words := func() []string {
		if dictionary, ok := at.Debuggable.(emulator.Dictionary); ok {
			return dictionary.Words()
		}
		return nil
	}
	for _, report := range slices.Backward(o.Reports) {
		if !report.Warning {
			return remark.Of(report, nil, words).Lines()
		}
	}
	return []string{"an error that the machine does not describe"}
}

// wordsBefore returns the guest before each of the last words that a typed line ran.
func (d *Debugger) wordsBefore(ctx context.Context, cycle int64, line string) (views []*inspect.View, err error) {
	for from := cycle - horizon; len(views) < lastWords; {
		var found bool
		if cycle, found, err = d.search.last(ctx, from, cycle-1, emulator.Traps{Words: true}, caught); !found {
			break
		}
		view, err := d.viewAt(ctx, cycle)
		if err != nil {
			return nil, err
		}
		if view.Line != line || view.NextWord() == "" {
			break
		}
		views = append(views, view)
	}
	slices.Reverse(views)
	return views, err
}

// instructionsBefore looks further back until it has enough, since a CPU that has
// gone astray may have slid through thousands of equal ones.
func (d *Debugger) instructionsBefore(ctx context.Context, cycle int64, names *inspect.View) (runs []inspect.Run, err error) {
	for length := int64(nearCycles); len(runs) <= lastInstructions && length <= horizon; length *= growth {
		c, err := d.search.seek(ctx, cycle-length)
		if err != nil {
			return nil, err
		}
		runs = runs[:0]
		guestOf(c).SetTraps(emulator.Traps{Instructions: true})
		if _, err := d.search.run(ctx, c, cycle, func(guest emulator.Debuggable, o timeline.Outcome) bool {
			if o.Caught && c.Cycle() < cycle {
				runs = appendNext(runs, guest)
			}
			return false
		}); err != nil {
			return nil, err
		}
	}
	runs = runs[max(0, len(runs)-lastInstructions):]
	for i := range runs {
		runs[i].Place = names.NameOf(runs[i].Address)
	}
	return runs, nil
}

func appendNext(runs []inspect.Run, guest emulator.Debuggable) []inspect.Run {
	pc := guest.Registers()[0].Value
	text, size := guest.Disassemble(pc)
	if n := len(runs); n > 0 && runs[n-1].Text == text {
		runs[n-1].Count++
		return runs
	}
	if len(runs) > 2*lastInstructions {
		runs = slices.Delete(runs, 0, lastInstructions)
	}
	return append(runs, inspect.Run{Instruction: inspect.Instruction{Address: pc, Size: uint32(size), Text: text}, Count: 1})
}
