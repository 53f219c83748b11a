// Package console is the serial port as a CP/M program sees it.
//
// Most programs poll for a key as they work, and stop at it or throw it away.
// That would eat the rest of a script. So polls do not see a line of scripted
// input until the program waits for one, which is when a typist would type it.
package console

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/cpm/internal/terminal"
	"forthbay/emulator/internal/parts"
)

const (
	ctrlC = 0x03
	ctrlS = 0x13

	// A program whose waiting never shows gets its line after maxHold T-states,
	// or after it has slept for maxSleep milliseconds.
	maxHold  = 1 << 33
	maxSleep = 5000
	// interruptHold is for a Ctrl-C, which may be meant for the work in progress.
	interruptHold = 1 << 27
)

// A Manner is how a program wants its console.
type Manner uint8

const (
	// Classic is for programs that know only CP/M.
	Classic Manner = iota
	// Aware programs know this host. No line is held back from them, and they may
	// send UTF-8 and lines of any length to an emulated terminal.
	Aware
	// SelfEditing programs are aware, and decode today's cursor keys themselves.
	SelfEditing
)

// A Console works on the line of the current run.
type Console struct {
	Terminal terminal.Terminal
	Manner   Manner // of the running program

	line         *emulator.Line
	alwaysBinary bool
	binary       bool
	hold         hold
	slept        slept
}

// The order of the fields of hold and slept is a stored format.
type hold struct {
	Offered bool  // polls see the rest of this line
	Until   int64 // in the machine's cycles; 0 unless a poll has overlooked the line
}

type slept struct{ Milliseconds uint16 }

// New returns the console that the options describe.
func New(options emulator.Options) (Console, error) {
	t, err := terminal.New(options.Terminal, options.Keys)
	return Console{Terminal: t, alwaysBinary: options.Binary}, err
}

// Connect starts a run.
func (c *Console) Connect(line *emulator.Line) {
	c.line, c.binary = line, c.alwaysBinary || line.Binary
}

// Disconnect ends it.
func (c *Console) Disconnect() { c.line = nil }

// Binary reports whether the line is pure.
func (c *Console) Binary() bool { return c.binary }

// Reset is for the next program, from which the next line is held back again.
func (c *Console) Reset() { c.hold, c.slept = hold{}, slept{} }

// HasInput reports whether there is input, held back or not.
func (c *Console) HasInput() bool { return len(c.line.In) > 0 || c.Terminal.HasKey() }

// Holds reports whether polls overlook the input that waits.
func (c *Console) Holds() bool {
	return len(c.line.In) > 0 && c.line.Scripted && !c.hold.Offered && !c.binary && c.Manner == Classic
}

// Offer lets polls see the line that waits, since the program now waits for it.
func (c *Console) Offer() { c.hold.Offered = c.hold.Offered || len(c.line.In) > 0 }

// Sleep notes that a program which polls has slept without being idle.
func (c *Console) Sleep(span time.Duration) {
	if c.hold.Until != 0 {
		c.slept.Milliseconds = uint16(min(int64(c.slept.Milliseconds)+max(span.Milliseconds(), 1), maxSleep))
	}
}

// Poll reports whether the program is to find a key.
func (c *Console) Poll(cycles int64) bool {
	if c.Holds() {
		if c.hold.Until == 0 {
			c.hold.Until = cycles + maxHold
		}
		left := c.hold.Until - cycles
		if left > 0 && c.slept.Milliseconds < maxSleep && (c.line.In[0] != ctrlC || maxHold-left < interruptHold) {
			return c.Terminal.HasKey()
		}
		c.Offer()
	}
	if len(c.line.In) == 0 { // a line that was withdrawn must not shorten the next one's wait
		c.hold.Until, c.slept = 0, slept{}
		return c.Terminal.HasKey()
	}
	c.decode()
	return c.HasInput()
}

// HeldFor returns the T-states until a poll sees the line that one has overlooked, if any.
func (c *Console) HeldFor(cycles int64) (left int64, held bool) {
	return max(c.hold.Until-cycles, 0), c.hold.Until != 0 && !c.hold.Offered
}

// EndHold lets polls see that line.
func (c *Console) EndHold() { c.hold.Offered = c.hold.Offered || c.hold.Until != 0 }

// decode takes the sequences that today's terminals send for special keys.
func (c *Console) decode() {
	if c.Terminal.HasKeys() && !c.binary && c.Manner != SelfEditing {
		c.line.In = c.Terminal.Decode(c.line.In)
	}
}

// Key takes a key as the emulated terminal would send it, if there is one.
func (c *Console) Key() (key byte, ok bool) {
	if !c.Terminal.HasKeys() || c.binary {
		return c.RawKey()
	}
	if c.decode(); c.Terminal.HasKey() {
		return c.Terminal.TakeKey(), true
	}
	key, ok = c.RawKey()
	return c.Terminal.Plain(key), ok
}

// RawKey takes a byte as it came, if there is one.
func (c *Console) RawKey() (key byte, ok bool) {
	if c.Terminal.HasKey() {
		return c.Terminal.TakeKey(), true
	}
	if key, ok = c.line.Recv(); ok {
		c.hold, c.slept = hold{Offered: c.line.Scripted && key != '\r' && key != '\n'}, slept{}
	}
	return key, ok
}

// Pauses reports whether the next key is Ctrl-S. CP/M itself would take any
// other key too when it looks for that.
func (c *Console) Pauses() bool { return len(c.line.In) > 0 && c.line.In[0] == ctrlS && !c.binary }

// StopsListing reports whether someone has pressed a key to stop TYPE.
func (c *Console) StopsListing() bool { return len(c.line.In) > 0 && !c.line.Scripted && !c.Pauses() }

// BeginsScriptLine reports whether the input is more than the answer to "press any key".
func (c *Console) BeginsScriptLine() bool {
	in := c.line.In
	return c.line.Scripted && len(in) > 1 && in[0] != '\r' && in[0] != ctrlC && in[1] != '\r'
}

// Send prints a byte that is meant for the emulated terminal.
func (c *Console) Send(b byte) {
	if !c.Terminal.HasScreen() || c.binary {
		c.line.Send(b)
	} else {
		c.line.Out = c.Terminal.Translate(c.line.Out, b, c.Manner == Classic)
	}
}

// Print sends text that is meant for today's terminal.
func (c *Console) Print(text string) {
	c.line.SendString(text)
	c.Terminal.LoseCursor()
}

// Save adds all but the terminal's [terminal.Sequence] to a snapshot.
func (c *Console) Save(s emulator.Snapshot) {
	parts.Put(s, "type-ahead", &c.hold)
	stored.PutOptional(s, "type-ahead/slept", &c.slept)
	c.Terminal.Save(s)
}

// Load takes over what Save stored.
func (c *Console) Load(l *stored.Loader) {
	stored.Get(l, "type-ahead", &c.hold)
	stored.GetOptional(l, "type-ahead/slept", &c.slept)
	c.Terminal.Load(l)
}
