// Package forth reads saladforth's dictionary and variables from the CPU's
// memory. The layout belongs to the language, so it serves every saladforth ROM.
// A program may have written anything there.
package forth

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"

	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
)

const (
	noInline   = 64 // in an entry's type byte
	footerSize = 2  // the code's size, as two seven-bit halves
)

// Memory is all of a CPU's memory.
type Memory []byte

// An Entry is a word of the dictionary. Its slices are parts of the memory.
type Entry struct {
	Name     []byte
	XT       int    // the address of its code
	Code     []byte // with its RET
	NoInline bool
}

// InROM reports whether the word is built in.
func (e Entry) InROM() bool { return e.XT < rom.Size }

// body returns what is copied into a definition.
func (e Entry) body() []byte { return e.Code[:len(e.Code)-1] }

// Constant returns the value of a word that does nothing but push one.
func (e Entry) Constant() (value int, ok bool) {
	value, length := literal(e.Code)
	return value, length > 0 && length == len(e.body())
}

// literal returns the value and the length of the LITs at the start of code.
func literal(code []byte) (value, length int) {
	for ; length < len(code) && core.Opcode(code[length]).IsLiteral(); length++ {
		value = value<<7 | int(code[length])
	}
	return value, length
}

func (m Memory) word(addr int) int { return int(binary.LittleEndian.Uint16(m[addr:])) }

// NameAt returns the name in the header before xt, if there can be one.
func (m Memory) NameAt(xt int) []byte {
	if xt < 2 || xt > len(m) || int(m[xt-2]) > xt-2 {
		return nil
	}
	return m[xt-2-int(m[xt-2]) : xt-2]
}

func (e Entry) start() int { return e.XT - 2 - len(e.Name) }

// walk visits each entry, newest first, for as long as visit returns true.
func (m Memory) walk(visit func(xt, end int, name []byte) bool) {
	for floor, end := footerSize, m.word(rom.Last); end > floor && end <= len(m); {
		xt := end - footerSize - int(m[end-2]) - int(m[end-1])<<7
		name := m.NameAt(xt)
		if len(name) == 0 || xt == end-footerSize || !visit(xt, end, name) {
			return
		}
		if xt < rom.Size && string(name) == "wbase+1" {
			first, _ := literal(m[xt:end])
			floor = max(first, footerSize)
		}
		end = xt - 2 - len(name)
	}
}

func (m Memory) entry(xt, end int) Entry {
	return Entry{Name: m.NameAt(xt), XT: xt, Code: m[xt : end-footerSize], NoInline: m[xt-1]&noInline != 0}
}

// Entries yields the words that can be typed, newest first. That leaves out the
// filler, which bridges from the ROM to the user's words.
func (m Memory) Entries() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		m.walk(func(xt, end int, name []byte) bool {
			return slices.ContainsFunc(name, isBlank) || yield(m.entry(xt, end))
		})
	}
}

// Find returns the newest word that a token names.
func (m Memory) Find(token []byte) (e Entry, found bool) {
	m.walk(func(xt, end int, name []byte) bool {
		if found = bytes.Equal(name, token); found {
			e = m.entry(xt, end)
		}
		return !found
	})
	return e, found
}

// Owner returns the word whose code holds addr.
func (m Memory) Owner(addr int) (Entry, bool) {
	for e := range m.Entries() {
		if addr >= e.XT {
			return e, addr < e.XT+len(e.Code)
		}
	}
	return Entry{}, false
}

// Names lists each name once, newest first.
func (m Memory) Names() (names []string) {
	seen := map[string]bool{}
	for e := range m.Entries() {
		if name := string(e.Name); !seen[name] {
			names, seen[name] = append(names, name), true
		}
	}
	return names
}

// Open returns the word that c: has begun and ; has not ended, with its code so far.
func (m Memory) Open() (e Entry, ok bool) {
	here := m.word(rom.Here)
	e.XT = m.word(rom.Code)
	if e.Name = m.NameAt(e.XT); len(e.Name) == 0 || e.start() != m.word(rom.Last) || here < e.XT || here > len(m) {
		return Entry{}, false
	}
	e.Code = m[e.XT:here]
	// A word that was forgotten, by moving last back, still has its footer.
	for size := 1; size+footerSize <= len(e.Code); size++ {
		if core.Opcode(e.Code[size-1]) == core.RET && int(e.Code[size])+int(e.Code[size+1])<<7 == size {
			return Entry{}, false
		}
	}
	return e, true
}

// Inlining reports whether [ is in force.
func (m Memory) Inlining() bool { return m[rom.Inlining] != 0 }

// Unparsed returns the rest of the line, and its address.
func (m Memory) Unparsed() (text []byte, addr int) {
	end := min(m.word(rom.LineEnd), len(m))
	addr = min(m.word(rom.Unparsed), end)
	return m[addr:end], addr
}

// LastToken returns the token that the interpreter has just read.
func (m Memory) LastToken() []byte {
	end := min(m.word(rom.Unparsed), len(m))
	floor := max(end-rom.LineSize, 0)
	if end >= rom.Line {
		floor = max(floor, rom.Line)
	}
	start := end
	for start > floor && !isBlank(m[start-1]) {
		start--
	}
	return m[start:end]
}
