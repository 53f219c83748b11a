package rforth

import (
	"forthbay/emulator"
)

const (
	constantMode = 3 // the highest
	entryCells   = 3 // after the name: the code, the mode and the next older entry
)

// An entry is a word in a dictionary.
type entry struct {
	name     string
	codeCell uint16 // the address that calls go through
	code     uint16 // or a constant's value
	size     uint16 // of the code, if the user defined it
	constant bool
	builtIn  bool
}

// isVariable reports whether VARIABLE or Dict made the entry, whose cell follows it.
func (e entry) isVariable() bool { return e.constant && e.code == e.codeCell+entryCells*cellSize }

func (e entry) holds(address uint16) bool { return address-e.code < e.size }

// entries returns those of a dictionary, newest first. It stops at one that
// cannot be an entry, and whole says whether it got to the end.
func (m memory) entries(dictionary uint16) (list []entry, whole bool) {
	at := m.cell(dictionary)
	// Each lies below the one before it, so a damaged link cannot make a loop.
	for limit := m.Here(); at != 0; {
		e := entry{name: m.text(at), builtIn: at < m.get(userStart)}
		e.codeCell = m.stringEnd(at)
		mode := m.cell(e.codeCell + cellSize)
		if at < m.variables || at >= limit || e.name == "" || mode > constantMode {
			return list, false
		}
		if e.code, e.constant = m.cell(e.codeCell), mode == constantMode; !e.constant && !e.builtIn {
			e.size = m.cell(e.code - cellSize)
		}
		list, limit, at = append(list, e), at, m.cell(e.codeCell+2*cellSize)
	}
	return list, true
}

// visible returns the entries that the interpreter searches, in that order.
func (m memory) visible() []entry {
	list, _ := m.entries(m.address(globalDictionary))
	if inUse := m.get(dictionaryInUse); inUse != 0 {
		first, _ := m.entries(inUse)
		list = append(first, list...)
	}
	return list
}

// all returns the visible entries, and then those of the other dictionaries.
// Nothing marks a dictionary, so any variable that leads to entries is taken for one.
func (m memory) all() []entry {
	list := m.visible()
	known := make(map[uint16]bool, len(list))
	for _, e := range list {
		known[e.codeCell] = true
	}
	for i := 0; i < len(list); i++ {
		if !list[i].isVariable() || known[m.stringEnd(m.cell(list[i].code))] {
			continue
		}
		inner, whole := m.entries(list[i].code)
		for _, e := range inner {
			if whole && !known[e.codeCell] {
				list, known[e.codeCell] = append(list, e), true
			}
		}
	}
	return list
}

func (m memory) Words() (names []string) {
	seen := map[string]bool{}
	for _, e := range m.visible() {
		if !seen[e.name] {
			names, seen[e.name] = append(names, e.name), true
		}
	}
	return names
}

// Symbols takes a constant for a buffer if it points into what the user has allotted.
func (m memory) Symbols() (symbols []emulator.Symbol) {
	for _, e := range m.all() {
		symbol := emulator.Symbol{Name: e.name, Address: uint32(e.code), Size: uint32(e.size)}
		switch {
		case e.isVariable():
			symbol.Size = cellSize
		case e.constant && (e.code < m.get(userStart) || e.code >= m.Here()):
			continue
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}
