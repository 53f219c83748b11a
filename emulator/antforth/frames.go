package antforth

import (
	"strconv"

	"forthbay/emulator"
)

// atWord recognizes the end of NEXT in one of the user's definitions.
func (f forth) atWord() bool {
	cpu := f.CPU()
	return cpu.PC == cpu.HL && cpu.PC == f.cell(cpu.DE-2) && f.isUsers(space(f.getByte(mapped)), cpu.DE-2)
}

// isUsers reports whether an address lies among the user's words.
func (f forth) isUsers(s space, address uint16) bool {
	if !inWindow(address) {
		s = mainSpace
	}
	return s != toolSpace && address >= f.at(systemEnd) && address < f.here(s)
}

// A tracer turns instruction pointers into frames, from the innermost outward.
// The return stack holds other data too, so it takes only what points into a
// thread of the user's, just after an xt.
type tracer struct {
	dictionary
	space  space // what the next pointer's word had in the window
	frames []emulator.Frame
}

func (f forth) frames() []emulator.Frame {
	cpu, shown := f.CPU(), f.shownTask()
	t := tracer{dictionary: f.dictionary(), space: space(shown.variable(mapped))}
	if word, ok := t.owner(t.spaceOf(cpu.PC), cpu.PC); ok && f.getByte(failing) == 0 && f.isUsers(t.space, cpu.PC) {
		t.add(word.name, cpu.PC)
	}
	cells := append([]uint16{shown.ip}, shown.returnCells()...)
	for i := 0; i < len(cells); i++ {
		switch {
		case cells[i] == f.at(farThread) && i+1 < len(cells):
			i++
			t.space = space(cells[i])
		case cells[i] == f.at(interpreterIP) && len(t.frames) == 0:
			t.add(f.lastWord(), cpu.PC)
		default:
			t.trace(cells[i])
		}
	}
	return t.frames
}

func (t *tracer) spaceOf(address uint16) space {
	if inWindow(address) {
		return t.space
	}
	return mainSpace
}

func (t *tracer) add(name string, address uint16) {
	t.frames = append(t.frames, emulator.Frame{Name: name, Address: debugAddress(t.spaceOf(address), address)})
}

// trace adds the definition that ip points into. The built-in word that it has
// called comes first, since that leaves no trace of its own.
func (t *tracer) trace(ip uint16) {
	if !t.isUsers(t.space, ip-2) {
		return
	}
	s := t.spaceOf(ip - 2)
	caller, ok := t.threadName(s, ip)
	if !ok {
		return
	}
	xt := t.cellIn(s, ip-2)
	callee, named := t.byXT(xt)
	inline, isInline := t.inlineName(xt, t.cellIn(s, ip))
	switch {
	case isInline:
		t.add(inline, xt)
	case named && (callee.builtIn || len(t.frames) == 0):
		t.add(callee.name, xt)
	case !named && t.routine(t.resolve(xt)) == 0:
		return
	}
	t.add(caller, ip)
}

// threadName looks back from ip for the code field that starts its thread. One
// that follows no header belongs to :NONAME.
func (t *tracer) threadName(s space, ip uint16) (name string, ok bool) {
	const longestThread = 4096
	word, named := t.owner(s, ip-2)
	start := max(word.code, t.at(systemEnd), ip-longestThread)
	for at := ip - 2 - callSize; at >= start && at < ip; at-- {
		switch routine := t.routine(s, at); {
		case routine < t.at(doesEntries) || routine > t.at(doColon):
		case named && at == word.code:
			return word.name, true
		case routine >= t.at(colonEntries):
			return ":NONAME", true
		}
	}
	return "", false
}

// inlineName names the nameless word with an xt, which may have an operand.
func (f forth) inlineName(xt, operand uint16) (name string, ok bool) {
	word, ok := f.inlineWords()[xt]
	switch {
	case word.text != "":
		return word.text, ok
	case word.operand == cellOperand:
		return strconv.Itoa(int(int16(operand))), ok
	}
	return "(branch)", ok
}
