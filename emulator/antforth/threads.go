package antforth

import "strings"

// An operandKind says what follows a word in a thread, as in firmware/tools/see.asm.
type operandKind byte

const (
	cellOperand    operandKind = 0
	countedOperand operandKind = 2
	stringOperand  operandKind = 3
	doesOperand    operandKind = 4
	noOperand      operandKind = 7
)

// An inlineWord is one of the nameless words that the compiler lays down.
type inlineWord struct {
	operand operandKind
	text    string // what SEE prints for it
}

// maxTable is more entries than any table of the firmware has.
const maxTable = 64

// inlineWords reads SEE's table of them, by their xts.
func (f forth) inlineWords() map[uint16]inlineWord {
	words := make(map[uint16]inlineWord, maxTable)
	at := f.at(inlineWords)
	for range maxTable {
		xt, length := f.cellIn(toolSpace, at), uint16(f.byteIn(toolSpace, at+3))
		if xt == 0 {
			break
		}
		words[xt] = inlineWord{operandKind(f.byteIn(toolSpace, at+2)), strings.Trim(f.textIn(toolSpace, at+4, length), " \x00")}
		at += 4 + length
	}
	return words
}

// A thread is the compiled words of a definition.
type thread struct {
	forth
	space      space
	start, end uint16
}

func (t thread) cellAt(ip uint16) uint16 { return t.cellIn(t.space, ip) }

// after returns the place of the word that follows the one at ip.
func (t thread) after(ip uint16, inline map[uint16]inlineWord) uint16 {
	word, ok := inline[t.cellAt(ip)]
	switch {
	case !ok || word.operand == noOperand:
		return ip + 2
	case word.operand == countedOperand:
		return ip + 3 + uint16(t.byteIn(t.space, ip+2))
	case word.operand == stringOperand:
		return ip + 4 + t.cellAt(ip+2)
	case word.operand == doesOperand:
		return ip + 4 + callSize
	}
	return ip + 4
}
