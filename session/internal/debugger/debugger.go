// Package debugger moves through a guest's run in both directions, on any CPU.
//
// It looks only at private copies, which it replays from the machine's past. The
// machine itself runs only when a move goes on beyond the present.
package debugger

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

	"forthbay/emulator"
	"forthbay/internal/inspect"
	"forthbay/session/internal/timeline"
)

// A Target is a machine that stands still for a debugger.
type Target interface {
	// Past returns its run so far, and a cycle after which it has met no failure.
	Past() (past *timeline.Past, calmSince int64, err error)
	// Run lets it run until the goal is reached or it cannot go on, and copies what
	// it prints to out. If ctx ends first, that is [inspect.Interrupted].
	Run(ctx context.Context, goal Goal, out io.Writer) (inspect.Reason, error)
	// Change calls f on the guest, as a step that can be undone. Unless from is
	// nil, the machine first goes back to that moment.
	Change(what string, from *timeline.Copy, f func(emulator.Debuggable) error) error
	// Type queues a line for the guest.
	Type(line string) error
	// Show makes the machine's screen show a picture of the past, or with nil its own.
	Show(*image.Paletted)
	// Output returns what it has printed lately.
	Output() []byte
	// Turn waits until a search may use a processor for a moment.
	Turn(ctx context.Context) (done func(), err error)
	// Context ends when the machine is no longer the debugger's, and says why.
	Context() context.Context
	Close(why error)
}

// A Debugger is at one moment of a machine's run. One goroutine uses it at a
// time, but any may call [Debugger.Close] and [Debugger.Context].
type Debugger struct {
	// Output, unless it is nil, gets what the machine prints while a move runs it.
	Output io.Writer
	// Progress, unless it is nil, is told now and then how many cycles a long search has covered.
	Progress func(done, total int64)

	target      Target
	search      search
	at          int64
	view        *inspect.View
	calmSince   int64
	walk        walk
	found       *int64 // the moment of the last answer of Who or Why
	typed       bool   // a line has been typed, and not yet answered
	breakpoints []inspect.Breakpoint
	lastNumber  int
	labels      []emulator.Symbol
}

// Open returns a debugger at the present. If it fails, it closes the target.
func Open(ctx context.Context, target Target) (*Debugger, error) {
	d := &Debugger{target: target}
	d.search = search{turn: target.Turn, progress: func(done, total int64) {
		if d.Progress != nil {
			d.Progress(done, total)
		}
	}}
	if _, err := d.View(ctx); err != nil {
		target.Close(err)
		return nil, err
	}
	return d, nil
}

// Close lets the machine run on from the present.
func (d *Debugger) Close() { d.CloseWith(errors.New("the debugger was closed")) }

// CloseWith is Close with a cause for [Debugger.Context].
func (d *Debugger) CloseWith(why error) { d.target.Close(why) }

// Context ends when the debugger is closed or loses its machine. Its cause says which.
func (d *Debugger) Context() context.Context { return d.target.Context() }

// View returns the guest at the debugger's moment. That is the present if
// someone has meanwhile replaced the guest, as by an undo.
func (d *Debugger) View(ctx context.Context) (*inspect.View, error) {
	wasPresent := d.search.past == nil || d.inPresent()
	past, calmSince, err := d.target.Past()
	if err != nil {
		return nil, err
	}
	d.calmSince = calmSince
	if d.search.use(past); d.walk.origin <= past.Start() {
		d.walk = walk{}
	}
	if wasPresent || d.at < past.Start() {
		d.at, d.view = past.End(), nil // files may have come, so even the same cycle is looked at anew
	}
	if d.view == nil {
		err = d.goTo(ctx, d.at)
	}
	return d.view, err
}

func (d *Debugger) inPresent() bool { return d.at == d.search.past.End() }

func (d *Debugger) goTo(ctx context.Context, cycle int64) error {
	view, err := d.viewAt(ctx, cycle)
	if err != nil {
		return err
	}
	d.at, d.view = d.search.past.End()-view.Ago, view
	if d.inPresent() {
		d.target.Show(nil)
	} else {
		d.target.Show(view.Picture())
	}
	return nil
}

func (d *Debugger) viewAt(ctx context.Context, cycle int64) (*inspect.View, error) {
	c, err := d.search.seek(ctx, cycle)
	if err != nil {
		return nil, err
	}
	view := inspect.NewView(guestOf(c), d.labels)
	view.Line, view.Ago = c.Line(), d.search.past.End()-c.Cycle()
	return view, nil
}

// guestOf relies on the target to be of a type that can be debugged.
func guestOf(c *timeline.Copy) emulator.Debuggable { return c.Machine().(emulator.Debuggable) }

// SetLabels adds names from a symbol file, in place of any earlier ones.
func (d *Debugger) SetLabels(labels []emulator.Symbol) { d.labels, d.view = labels, nil }

// Type queues a line for the guest, which reads it once it runs on from the present.
func (d *Debugger) Type(line string) error {
	d.typed, d.walk = true, walk{}
	return d.target.Type(line)
}

// Change lets f change the guest at the debugger's moment, which becomes the
// present. what names the change in the machine's history.
func (d *Debugger) Change(ctx context.Context, what string, f func(emulator.Debuggable) error) error {
	if _, err := d.View(ctx); err != nil {
		return err
	}
	rehearsal, err := d.search.seek(ctx, d.at)
	if err == nil {
		err = f(guestOf(rehearsal)) // so that a change that is refused starts no branch
	}
	var from *timeline.Copy
	if err == nil && !d.inPresent() {
		from, err = d.search.seek(ctx, d.at)
	}
	if err != nil {
		return err
	}
	err = d.target.Change(what, from, f)
	if from != nil {
		d.search.marks, d.found, d.typed = nil, nil, false
	}
	d.at, d.walk = d.search.past.End(), walk{}
	return errors.Join(err, d.settle(ctx))
}

// settle catches up with a machine that has moved, however the move has ended.
func (d *Debugger) settle(ctx context.Context) error {
	_, err := d.View(context.WithoutCancel(ctx))
	return err
}

// A guest tests its traps often, so their number is bounded.
const (
	maxBreakpoints = 64
	maxWatched     = 256
)

// Add numbers a breakpoint and keeps it.
func (d *Debugger) Add(b inspect.Breakpoint) (inspect.Breakpoint, error) {
	if len(d.breakpoints) == maxBreakpoints {
		return b, fmt.Errorf("there are %d breakpoints already, which is the most; delete some", maxBreakpoints)
	}
	if err := checkSize(b.Place); err != nil {
		return b, err
	}
	d.lastNumber++
	b.Number = d.lastNumber
	d.breakpoints = append(d.breakpoints, b)
	return b, nil
}

func checkSize(p inspect.Place) error {
	if p.Size < 1 || p.Size > maxWatched {
		return fmt.Errorf("from 1 to %d bytes can be watched at once, not %d", maxWatched, p.Size)
	}
	return nil
}

// Delete removes the breakpoints that match, and returns how many there were.
func (d *Debugger) Delete(matches func(inspect.Breakpoint) bool) int {
	before := len(d.breakpoints)
	d.breakpoints = slices.DeleteFunc(d.breakpoints, matches)
	return before - len(d.breakpoints)
}

// Clear removes all breakpoints, and numbers the next from 1 again.
func (d *Debugger) Clear() { d.breakpoints, d.lastNumber = nil, 0 }

// Breakpoints lists them, oldest first.
func (d *Debugger) Breakpoints() []inspect.Breakpoint { return slices.Clone(d.breakpoints) }

func trapsFor(breakpoints ...inspect.Breakpoint) (traps emulator.Traps) {
	for _, b := range breakpoints {
		if !b.Watches {
			traps.Breaks = append(traps.Breaks, b.Address)
			continue
		}
		for i := range b.Size {
			traps.Watches = append(traps.Watches, b.Address+i)
		}
	}
	return traps
}
