package machinetest

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/internal/testenv"
)

const (
	exactSeeds = 6
	// maxSpan and maxRuns end the recording of a script that never ends.
	maxSpan = 20_000_000
	maxRuns = 1500
	// lineRoom is how much output fills a line.
	lineRoom = 16 << 10
)

// CheckExact tests that a machine is exact, as [emulator.Machine] defines it. It
// records runs of each script with random budgets, arrivals, clock steps and
// breaks, and replays their events as the journal does: with other budgets, on
// lines that are nearly full, with restarts, and with no times but those that
// the machine said it saw. A script may look at the clock, and need not end.
func CheckExact(t *testing.T, typ emulator.Type, scripts ...string) {
	for i, script := range scripts {
		script = strings.ReplaceAll(script, "\n", string(rune(typ.Enter)))
		span := spanOf(t, typ, script)
		for seed := range uint64(exactSeeds) {
			t.Run(fmt.Sprintf("script %d seed %d", i, seed), func(t *testing.T) {
				random := rand.New(rand.NewPCG(seed, uint64(i)))
				events := newTape(t, typ, random, span).record([]byte(script), seed)
				newTape(t, typ, random, span).replay(events)
			})
		}
	}
}

func spanOf(t *testing.T, typ emulator.Type, script string) int64 {
	d := New(t, typ, emulator.Options{})
	d.line.In = []byte(script)
	for runs := 0; runs < maxRuns && d.Cycles < maxSpan && !d.settled(); runs++ {
		d.Slice(sliceBudget)
	}
	return d.Cycles
}

// An event is something that the host does, or checks, at a cycle count.
type event struct {
	cycle int64
	act   func(*tape)
}

// A tape is one machine, being recorded or replayed.
type tape struct {
	t       *testing.T
	typ     emulator.Type
	random  *rand.Rand
	span    int64
	machine emulator.Machine
	line    emulator.Line
	now     time.Duration
	events  []event

	cycles                  int64
	output                  []byte
	reports                 []string
	errors, faults, hangups int
}

func newTape(t *testing.T, typ emulator.Type, random *rand.Rand, span int64) *tape {
	return &tape{t: t, typ: typ, random: random, span: span, machine: New(t, typ, emulator.Options{}).Machine}
}

func (p *tape) oneIn(n int) bool { return p.random.IntN(n) == 0 }

// budget is as often tiny as large, so that cuts fall inside short work too.
func (p *tape) budget() int64 {
	return int64(math.Pow(float64(p.span/10+2), p.random.Float64()))
}

// do acts now, and again at this cycle of the replay.
func (p *tape) do(act func(*tape)) {
	act(p)
	p.events = append(p.events, event{p.cycles, act})
}

// record varies with the seed how the script arrives: the first seeds leave it
// undisturbed, as keys and as a paste, and the later ones get in its way.
func (p *tape) record(script []byte, seed uint64) []event {
	p.do(func(p *tape) { p.line.Scripted = seed%2 == 1 })
	piece := len(script)/8 + 1
	var result emulator.Result
	for runs := 0; runs < maxRuns && p.cycles < 2*maxSpan; runs++ {
		if len(script) > 0 && (p.oneIn(6) || result.Stop.WantsInput()) {
			arrived := script[:min(1+p.random.IntN(piece), len(script))]
			script = script[len(arrived):]
			p.do(func(p *tape) { p.line.In = append(slices.Clip(p.line.In), arrived...) })
		}
		if seed >= 2 && p.oneIn(12) {
			p.disturb(result, seed >= 4)
		}
		p.stepClock(result)
		result = p.recordRun()
		idle := result.Cycles == 0 && result.Wake == 0
		if idle && len(script) == 0 {
			break
		}
	}
	p.mark()
	return p.events
}

func (p *tape) disturb(last emulator.Result, breaks bool) {
	_, hasDrives := p.machine.(emulator.Drives)
	_, endsInput := p.machine.(emulator.InputEnder)
	switch choice := p.random.IntN(5); {
	case choice == 0:
		p.do(func(p *tape) { p.line.Scripted = !p.line.Scripted })
	case choice == 1:
		p.do(func(p *tape) { p.line.Epoch += 86_461 })
	case choice == 2 && hasDrives:
		data := fmt.Append(nil, p.cycles)
		p.do(func(p *tape) { testenv.Must(p.t, p.machine.(emulator.Drives).WriteFile('A', "EXACT.TXT", data)) })
	case choice == 3 && endsInput && last.Stop.WantsInput() && len(p.line.In) == 0:
		p.do(func(p *tape) { p.machine.(emulator.InputEnder).EndInput() })
	case choice == 4 && breaks:
		p.do(func(p *tape) {
			p.line.In = nil
			p.machine.Break()
		})
	}
}

func (p *tape) stepClock(last emulator.Result) {
	switch {
	case last.Wake != 0 && p.oneIn(2):
		p.now = max(p.now, last.Wake)
	case p.oneIn(8):
		p.now += time.Duration(p.random.Int64N(int64(700 * time.Millisecond)))
	case p.oneIn(2):
		p.now += time.Duration(p.random.Int64N(int64(5 * time.Millisecond)))
	}
}

func (p *tape) recordRun() emulator.Result {
	var before emulator.Snapshot
	if p.oneIn(4) {
		before = p.mark()
	}
	start, now, unread, printed := p.cycles, p.now, len(p.line.In), len(p.output)
	result := p.run(p.budget(), lineRoom)
	if result.SawTime {
		p.events = append(p.events, event{start, func(p *tape) { p.now = now }})
	}
	if result.Cycles > 0 {
		return result
	}
	if len(p.line.In) != unread || len(p.output) != printed {
		p.t.Fatalf("at cycle %d a run took input or printed, and counted no cycles", start)
	}
	if before != nil {
		if part := differingPart(p.machine.Snapshot(), before); part != "" {
			p.t.Fatalf("at cycle %d a run changed part %q of the state, and counted no cycles", start, part)
		}
	}
	return result
}

// mark has the replay compare itself with the recording at this point.
func (p *tape) mark() emulator.Snapshot {
	want, state := *p, p.machine.Snapshot()
	p.events = append(p.events, event{p.cycles, func(p *tape) {
		switch part := differingPart(p.machine.Snapshot(), state); {
		case !bytes.Equal(p.output, want.output):
			p.t.Fatalf("by cycle %d the replay has printed\n%q, want\n%q", p.cycles, tail(string(p.output)), tail(string(want.output)))
		case len(p.line.In) != len(want.line.In):
			p.t.Fatalf("at cycle %d the replay leaves %d bytes unread, want %d", p.cycles, len(p.line.In), len(want.line.In))
		case p.errors != want.errors || p.faults != want.faults || p.hangups != want.hangups || !slices.Equal(p.reports, want.reports):
			p.t.Fatalf("by cycle %d the replay has other errors, faults, hangups or reports:\n%q, want\n%q", p.cycles, p.reports, want.reports)
		case part != "":
			p.t.Fatalf("at cycle %d part %q of the replay's state differs; the output ends in %q", p.cycles, part, tail(string(p.output)))
		}
	}})
	return state
}

func (p *tape) replay(events []event) {
	for _, e := range events {
		for p.cycles < e.cycle {
			p.replayRun(e.cycle - p.cycles)
		}
		if p.cycles > e.cycle {
			p.t.Fatalf("the replay ran past cycle %d, to %d; the output ends in %q", e.cycle, p.cycles, tail(string(p.output)))
		}
		e.act(p)
	}
}

func (p *tape) replayRun(remaining int64) {
	budget, room := remaining, lineRoom
	if !p.oneIn(3) {
		budget = min(p.budget(), remaining)
	}
	if p.oneIn(4) {
		room = 1 + p.random.IntN(20)
	}
	if p.oneIn(8) {
		next := New(p.t, p.typ, emulator.Options{}).Machine
		testenv.Must(p.t, next.Restore(p.machine.Snapshot()))
		p.machine = next
	}
	if result := p.run(budget, room); result.Cycles == 0 {
		p.t.Fatalf("the replay is %v at cycle %d, where the recording ran on; the output ends in %q", result.Stop, p.cycles, tail(string(p.output)))
	}
}

// run calls Run with so much room on the line.
func (p *tape) run(budget int64, room int) emulator.Result {
	filled := lineRoom - room
	p.line.Out, p.line.Reports = slices.Grow(p.line.Out[:0], lineRoom)[:filled], nil
	result := p.machine.Run(&p.line, p.now, budget)
	for _, r := range p.line.Reports {
		p.reports = append(p.reports, fmt.Sprint(len(p.output)+r.Printed-filled, r.Unread, Report{Report: r}))
	}
	p.output = append(p.output, p.line.Out[filled:]...)
	p.cycles += result.Cycles
	p.errors += result.Errors
	p.faults += result.Faults
	if result.Hangup {
		p.hangups++
	}
	return result
}
