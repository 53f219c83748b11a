package timeline

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"slices"
	"time"

	"forthbay/emulator"
)

// maxLine is how much of a typed line is remembered.
const maxLine = 200

// A situation is all that decides a guest's next run, apart from its snapshot.
type situation struct {
	cycle int64
	in    []byte
	mode  mode
	epoch int64
	now   time.Duration // the age that the guest saw last

	sum      uint32 // of the output since the last check
	lastLine string // the line being read, or else the last one that had text
	midLine  bool
}

// A runner is a guest in a situation. The present and every replay use one.
type runner struct {
	Guest
	situation
	line emulator.Line
}

// An Outcome is what one run did. Its slices last until the next run.
type Outcome struct {
	emulator.Result
	Taken, Printed []byte
	Reports        []emulator.Report
	edits          []emulator.Edit
	unread         int // the length of the line's input afterwards
}

// Edited returns what the guest's line editor made of the line that ends with
// Taken[at], if it had that line.
func (o Outcome) Edited(at int) (text string, ok bool) {
	unread := o.unread + len(o.Taken) - at - 1
	i, ok := slices.BinarySearchFunc(o.edits, unread, func(e emulator.Edit, unread int) int { return unread - e.Unread })
	if !ok {
		return "", false
	}
	return o.edits[i].Text, true
}

func (r *runner) run(now time.Duration, budget int64) Outcome {
	l := &r.line
	*l = emulator.Line{In: r.in, Out: l.Out[:0], Scripted: r.mode&scripted != 0, Binary: r.mode&pure != 0, Epoch: r.epoch}
	result := r.machine.Run(l, now, budget)
	taken := len(r.in) - len(l.In)
	o := Outcome{result, r.in[:taken], l.Out, l.Reports, l.Edits, len(l.In)}
	if r.in = r.in[taken:]; len(r.in) == 0 {
		r.in = nil
	}
	r.cycle, r.sum = r.cycle+o.Cycles, crc32.Update(r.sum, crc32.IEEETable, o.Printed)
	r.noteLine(o.Taken)
	if text, _ := o.Edited(taken - 1); text != "" {
		r.lastLine = text[:min(len(text), maxLine)]
	}
	l.In, l.Reports, l.Edits = nil, nil, nil
	if o.Stop != emulator.Busy && cap(l.Out) > 1<<10 {
		l.Out = nil // an idle machine keeps no large buffer
	}
	return o
}

func (s *situation) noteLine(taken []byte) {
	if len(taken) == 0 {
		return
	}
	text := bytes.TrimRight(taken, "\r\n")
	if start := bytes.LastIndexAny(text, "\r\n") + 1; len(text) > 0 {
		if start > 0 || !s.midLine {
			s.lastLine = ""
		}
		s.lastLine += string(text[start:min(len(text), start+max(0, maxLine-len(s.lastLine)))])
	}
	s.midLine = len(text) == len(taken) && text[len(text)-1] != '\x03'
}

// check returns the value of a [checked] event.
func (s *situation) check() int64 { return int64(s.sum) | int64(len(s.in))<<32 }

// apply does all but patches.
func (r *runner) apply(e event) error {
	switch e.kind {
	case typed:
		if e.value < 0 || e.value > int64(len(r.in)) {
			return fmt.Errorf("%w: the guest has taken other input", ErrMismatch)
		}
		r.in = append(r.in[e.value:], e.data...)
	case modeSet:
		r.mode = mode(e.value)
	case timeSeen:
		r.now = time.Duration(e.value)
	case epochSet:
		r.epoch = e.value
	case broken:
		r.machine.Break()
		r.midLine = false
	case ended:
		if ender, ok := r.machine.(emulator.InputEnder); ok {
			ender.EndInput()
		}
	case cleared:
		r.in, r.mode, r.epoch, r.sum = nil, 0, 0, 0
	case checked:
		if r.check() != e.value {
			return fmt.Errorf("%w: the guest has read or printed something else", ErrMismatch)
		}
		r.sum = 0
	default:
		return errBadEvent
	}
	return nil
}
