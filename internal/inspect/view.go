// Package inspect is what the debugger shows its front ends: a guest at one
// moment with its places named, and why it stopped there.
package inspect

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"
	"sync"

	"forthbay/emulator"
)

// A View is a guest at one moment. It is a private copy, which never runs again.
type View struct {
	emulator.Debuggable
	// Line is the typed line that the guest was reading or had read last.
	Line string
	// Ago is the number of cycles from here to the present.
	Ago int64

	labels  []emulator.Symbol
	symbols func() []emulator.Symbol
}

// NewView returns a view in which labels name what the guest itself does not.
func NewView(guest emulator.Debuggable, labels []emulator.Symbol) *View {
	symbols := func() []emulator.Symbol { return slices.Concat(labels, guest.Symbols()) }
	return &View{Debuggable: guest, labels: labels, symbols: sync.OnceValue(symbols)}
}

// Symbols lists the labels, and then the guest's own names.
func (v *View) Symbols() []emulator.Symbol { return v.symbols() }

// PC returns the address of the next instruction.
func (v *View) PC() uint32 { return v.Registers()[0].Value }

// Bytes returns up to count bytes, and fewer at the end of memory.
func (v *View) Bytes(address, count uint32) []byte {
	data := make([]byte, min(count, v.MemorySize()-min(address, v.MemorySize())))
	for i := range data {
		data[i] = v.Peek(address + uint32(i))
	}
	return data
}

// Picture returns what the guest's screen shows, or nil if it has none.
func (v *View) Picture() *image.Paletted {
	if screen, ok := v.Debuggable.(emulator.Screen); ok {
		return screen.Frame()
	}
	return nil
}

// Drives returns the guest's files, if it keeps any.
func (v *View) Drives() (emulator.Drives, bool) {
	drives, ok := v.Debuggable.(emulator.Drives)
	return drives, ok
}

// AtPrompt reports whether the guest is reading a line for its own interpreter.
func (v *View) AtPrompt() bool {
	prompter, ok := v.Debuggable.(emulator.Prompter)
	return ok && prompter.Prompt().Reading
}

// Frames lists the running word and its callers. There is at least one.
func (v *View) Frames() []emulator.Frame {
	frames := v.Debuggable.Frames()
	if len(frames) == 0 {
		frames = []emulator.Frame{{Address: v.PC()}}
	}
	for i, frame := range frames {
		// A caller's address lies just behind its call, which may be the last thing under its label.
		if label, ok := owner(v.labels, frame.Address-uint32(min(i, 1))); ok && frame.Name == "" {
			frames[i].Name = label.Name
		}
	}
	return frames
}

// NameOf describes an address as in "count" or "count+1", or returns "".
func (v *View) NameOf(address uint32) string {
	switch symbol, ok := owner(v.Symbols(), address); {
	case !ok:
		return ""
	case symbol.Address == address:
		return symbol.Name
	default:
		return fmt.Sprintf("%s+%d", symbol.Name, address-symbol.Address)
	}
}

// owner returns the symbol that starts nearest to an address, of those that cover it.
func owner(symbols []emulator.Symbol, address uint32) (best emulator.Symbol, found bool) {
	for _, s := range symbols {
		if s.Address <= address && address-s.Address < max(s.Size, 1) && (!found || s.Address > best.Address) {
			best, found = s, true
		}
	}
	return best, found
}

// Hex spells an address as the debugger prints and reads it.
func Hex(address uint32) string { return fmt.Sprintf("0x%04X", address) }

// maxCallers keeps a runaway recursion to one line.
const maxCallers = 8

// Where says what comes next, as in "before + in sum, called by main", or else
// is [View.Running].
func (v *View) Where() string {
	if next, names := v.NextWord(), v.names(); next != "" && len(names) > 1 {
		return "before " + next + " in " + chain(names[1:])
	}
	return v.Running()
}

// Running names the running word and its callers, as in "in !, called by fill, called by main".
func (v *View) Running() string {
	switch names := v.names(); {
	case len(names) == 0:
		return "at " + cmp.Or(v.NameOf(v.PC()), Hex(v.PC()))
	case v.Frames()[0].Name == "":
		return "at " + Hex(v.PC()) + ", called by " + chain(names)
	default:
		return "in " + chain(names)
	}
}

// names lists any next word, and then the frames that have names.
func (v *View) names() (names []string) {
	for _, frame := range v.Frames() {
		if frame.Name != "" {
			names = append(names, frame.Name)
		}
	}
	if next := v.NextWord(); next != "" && (len(names) < 2 || names[0] != next) {
		return append([]string{next}, names...)
	}
	return names
}

func chain(names []string) string {
	if len(names) > maxCallers {
		names = slices.Replace(names, maxCallers-2, len(names)-1, fmt.Sprintf("%d more", len(names)-maxCallers+1))
	}
	return strings.Join(names, ", called by ")
}
