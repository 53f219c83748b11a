package forth

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
)

// A Slip is a token that would give a wrong result, and no fault.
type Slip struct {
	Text string // empty for an underflow
	Hint string
	At   int // the instruction that would read below the stack
	// Allowed is set if the language defines what happens, so that a program may
	// mean it. The token then runs all the same.
	Allowed bool
}

func slip(format string, name []byte) *Slip { return &Slip{Text: fmt.Sprintf(format, name)} }

func joined(token []byte) *Slip {
	text := fmt.Sprintf("the code of %s joins up with the number before it", token)
	return &Slip{Text: text, Hint: "Put , between them.", Allowed: true}
}

// Vet looks at the token that the interpreter is about to act on. depth and top
// describe the user's stack. It returns nil if all is well.
func (m Memory) Vet(token []byte, depth int, top int16) *Slip {
	if isNumber(token) {
		return m.vetNumber(token)
	}
	// Most tokens are only copied, and are not worth a search.
	if m.Inlining() && !m.endsInLiteral() && !slices.Contains([]string{"c:", ";", "(", `"`}, string(token)) {
		return nil
	}
	e, found := m.Find(token)
	switch {
	case !found:
		return nil
	case m.Inlining() && !e.NoInline:
		return m.vetCopy(e)
	case e.InROM():
		if slip := m.vetCompiler(token, depth > 0, top); slip != nil {
			return slip
		}
	}
	return vetDepth(e, depth)
}

func isNumber(token []byte) bool {
	for _, b := range token {
		if b < '0' || b > '9' {
			return false
		}
	}
	return len(token) > 0
}

func (m Memory) vetNumber(token []byte) *Slip {
	var n uint16
	for _, digit := range token {
		n = n*10 + uint16(digit-'0')
	}
	_, err := strconv.ParseUint(string(token), 10, 16)
	switch {
	case m.Inlining() && (err != nil || n > math.MaxUint8):
		text := fmt.Sprintf("%s does not fit a byte of code, and becomes %d", token, byte(n))
		return &Slip{Text: text, Hint: "Write ] N lit2 [ for a number from 128 to 16383.", Allowed: true}
	case err != nil:
		return &Slip{Text: fmt.Sprintf("%s does not fit 16 bits, and becomes %d", token, int16(n)), Allowed: true}
	case m.Inlining() && core.Opcode(n).IsLiteral():
		// LITs join up on purpose, but not so that bits are lost. Ones may be, as in a negative number.
		value, length := m.pendingLiteral()
		if lost := value >> (16 - 7); length > 1 && lost != 0 && lost != 1<<(7*length-(16-7))-1 {
			return joined(token)
		}
	}
	return nil
}

// vetCopy lets the user's own constants extend a literal, as numbers do.
func (m Memory) vetCopy(e Entry) *Slip {
	if _, constant := e.Constant(); constant && !e.InROM() || !core.Opcode(e.Code[0]).IsLiteral() {
		return nil
	}
	return m.vetJoin(e.Name)
}

func (m Memory) vetJoin(token []byte) *Slip {
	if _, length := m.pendingLiteral(); length > 0 {
		return joined(token)
	}
	return nil
}

func (m Memory) endsInLiteral() bool {
	here := m.word(rom.Here)
	return here > 0 && here <= len(m) && core.Opcode(m[here-1]).IsLiteral()
}

// pendingLiteral returns the LITs that the open word ends in, unless a jump
// passes over them, as it does over a string.
func (m Memory) pendingLiteral() (value, length int) {
	if !m.endsInLiteral() {
		return 0, 0
	}
	open, _ := m.Open()
	for at := 0; at < len(open.Code); at++ {
		value, length = literal(open.Code[at:])
		if at += length; at == len(open.Code) {
			return value, length
		}
		if length == 1 && core.Opcode(open.Code[at]) == core.JMP {
			at += value
		}
	}
	return 0, 0
}

func (m Memory) vetCompiler(word []byte, hasTop bool, top int16) *Slip {
	switch string(word) {
	case "c:":
		if open, ok := m.Open(); ok {
			return slip("definition: %s has no ;", open.Name)
		}
	case ";":
		rest, _ := m.Unparsed()
		next, _ := NextToken(rest)
		if open, ok := m.Open(); ok && m[rom.PendingJumps] != 0 && string(next) != "]#" {
			return slip("label: %s has jumps that no ]# has filled in", open.Name)
		}
	case "(":
		return m.vetClosed(word, ')')
	case `"`:
		return cmp.Or(m.vetJoin(word), m.vetClosed(word, '"'))
	case "`", "[!]", "#jmp", "#loop":
		return m.vetJoin(word)
	case "lit2", "_lit2":
		if hasTop && (top < 0 || top >= core.MemorySize) {
			return slip("literal: %s takes 0 to 16383", word)
		}
	case "f>", ">f", ">f<":
		if hasTop && (top < 0 || top > core.SlotN) {
			return slip("slot: %s takes 0 to 15", word)
		}
	}
	return nil
}

func (m Memory) vetClosed(word []byte, closer byte) *Slip {
	if rest, _ := m.Unparsed(); slices.Contains(rest, closer) {
		return nil
	}
	return &Slip{Text: fmt.Sprintf("%s has no %c on its line, so it ends with the line", word, closer), Allowed: true}
}

// vetDepth follows a word up to its first jump. The CPU faults when it pops an
// empty stack, but not when it only reads below it.
func vetDepth(e Entry, depth int) (found *Slip) {
	for at := 0; at < len(e.Code); at++ {
		if e.Code[at] == 0 && at+1 < len(e.Code) && core.Opcode(e.Code[at+1]) == core.JMP {
			at++ // a jump to the next instruction
			continue
		}
		reads, leaves, straight := core.Opcode(e.Code[at]).Effect()
		if !straight {
			break
		}
		if depth < reads && found == nil {
			found = &Slip{At: e.XT + at}
		}
		if depth += leaves - reads; depth < 0 {
			return nil
		}
		_, length := literal(e.Code[at:])
		at += max(length-1, 0)
	}
	return found
}
