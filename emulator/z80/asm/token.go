package asm

import (
	"strconv"
	"strings"
	"sync"
)

type kind uint8

const (
	identifier kind = iota + 1
	number
	quoted
	operator // punctuation, or a word such as "and"
	register // or a condition
	mnemonic
	directive
	invalid // text says why; it is an error only if the line is assembled
)

// A token is a word of source. One assembly has one token for each spelling, so
// whatever is known about a word is a field away, not a search.
type token struct {
	text  string // in lower case, for a reserved word
	kind  kind
	level uint8  // of a binary operator
	value uint16 // of a number; for a mnemonic or a register, its number in a form

	// For an identifier:
	symbol *symbol // what it stands for in the current scope
	macro  *macro
}

// is reports whether t is this reserved word or punctuation.
func (t *token) is(text string) bool { return t.kind >= operator && t.text == text }

// A place is where a line is.
type place struct {
	file   *string
	number int
}

func (p place) String() string { return *p.file + ":" + strconv.Itoa(p.number) }

// A line is a line of source that holds more than a comment.
type line struct {
	place
	tokens []*token
}

var reserved = sync.OnceValue(func() map[string]token {
	words := map[string]token{}
	for class, list := range map[kind]string{
		operator: "mod shl shr eq ne lt le gt ge not high low nul defined",
		directive: "org equ defl db defb defm dw defw ds defs end public include incbin .error " +
			"if ifdef ifndef else endif macro rept irp exitm endm local proc endp",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = token{kind: class, text: word, level: precedence(word)}
		}
	}
	for i, word := range registers {
		words[word] = token{kind: register, text: word, value: uint16(i)}
	}
	for word, number := range instructions().mnemonics {
		words[word] = token{kind: mnemonic, text: word, value: number, level: precedence(word)}
	}
	return words
})

// cutItem cuts a list at its first comma.
func cutItem(list []*token) (item, rest []*token, more bool) {
	for i, t := range list {
		if t.is(",") {
			return list[:i], list[i+1:], true
		}
	}
	return list, nil, false
}

// appendItems appends each part of a list with commas.
func appendItems(items [][]*token, list []*token) [][]*token {
	for more := len(list) > 0; more; {
		var item []*token
		item, list, more = cutItem(list)
		items = append(items, item)
	}
	return items
}
