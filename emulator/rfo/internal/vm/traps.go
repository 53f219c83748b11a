package vm

import (
	"slices"

	"forthbay/emulator"
)

// traps stop a run for a debugger. They are no part of the state.
type traps struct {
	emulator.Traps
	atWord func() bool
	armed  bool // any is set
	caught bool
	wrote  bool // to a watched byte
}

// SetTraps replaces the traps. atWord says where [emulator.Traps.Words] stops.
func (v *VM) SetTraps(t emulator.Traps, atWord func() bool) {
	if !slices.Equal(t.Breaks, v.traps.Breaks) || !slices.Equal(t.Watches, v.traps.Watches) {
		v.Rest() // traces are decoded around them
	}
	t.Breaks, t.Watches = slices.Clone(t.Breaks), slices.Clone(t.Watches)
	v.traps = traps{Traps: t, atWord: atWord, armed: t.Words || t.Instructions || len(t.Breaks)+len(t.Watches) > 0}
}

// TakeCaught reports whether a trap has been met since the last call, and
// whether it was a break or a watch.
func (v *VM) TakeCaught() (caught, hit bool) {
	t := &v.traps
	caught, hit = t.caught, t.wrote || t.caught && v.AtBreak()
	t.caught, t.wrote = false, false
	return caught, hit
}

// AtBreak reports whether the instruction at PC has a breakpoint.
func (v *VM) AtBreak() bool { return v.traps.breaksAt(v.PC) }

func (v *VM) testTraps() {
	t := &v.traps
	t.caught = t.caught || t.Instructions || v.AtBreak() || t.Words && t.atWord()
}

func (t *traps) breaksAt(address uint16) bool { return slices.Contains(t.Breaks, uint32(address)) }

func (t *traps) written(address uint16) {
	if t.armed && slices.Contains(t.Watches, uint32(address)) {
		t.caught, t.wrote = true, true
	}
}

// forbidTraceAt reports whether a trace from there could pass a trap unseen.
// Traces follow each other unasked, and do not check their writes to the call stack.
func (t *traps) forbidTraceAt(pc uint16) bool {
	return t.armed && (t.Instructions || t.Words || t.breaksAt(pc) || len(t.Watches) > 0 && slices.Max(t.Watches) >= callStack)
}
