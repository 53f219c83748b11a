// Package asm converts between the three forms of an RFO program: source,
// bytes, and the listing that is pasted into a console. docs/rfo.md describes
// them. Errors read "line L column C: REASON", or "empty program".
package asm

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator/rfo/internal/isa"
)

const (
	maxSymbol = 0xFF
	// rawPrefix starts a word that is emitted as it stands. Disassemble needs
	// it for bytes that no other word gives.
	rawPrefix = "raw:"
)

// fixedWords holds the code of each instruction and inline.
var fixedWords = func() map[string]string {
	words := map[string]string{
		"call": isa.Call, "ret": isa.Ret,
		"a": "Q", "b": "Qx2+", "c": "Qx2x2*+", "d": "Qx2x3*+", "e": "Qx2x4*+", "f": "Qx2x5*+",
		"WORDSIZE": "x2", "W+": "x2+", "CDR": "x2+",
	}
	for char, instruction := range isa.Set {
		if instruction.Name != "" {
			words[instruction.Name] = string(rune(char))
		}
	}
	return words
}()

// Words returns the names of the instructions and inlines, sorted.
func Words() []string { return slices.Sorted(maps.Keys(fixedWords)) }

// A reference is a literal whose address is known only at the end.
type reference struct {
	at     int // of its x
	word   span
	tag    *tag // nil for a symbol
	record int  // a symbol's offset among the records
}

type assembler struct {
	Program
	records    []byte
	scope      *tag // the last global one
	scopeName  string
	tags       map[tagName]*tag
	symbols    map[string]int // offsets in records
	references []reference
}

// Assemble turns source into a program. It reports only the first error.
func Assemble(source []byte) ([]byte, error) { return codeOf(assemble(splitLines(source))) }

func assemble(lines []span) (*Program, error) {
	a := assembler{tags: map[tagName]*tag{}, symbols: map[string]int{}}
	a.scope = a.tagBelow(nil, "")
	for _, line := range lines {
		a.beginLine(line)
		for word := range line.words() {
			if err := a.add(word); err != nil {
				return nil, err
			}
			if len(a.Code)+len(a.records) > isa.MaxProgram {
				return nil, word.refuse("program too large")
			}
		}
	}
	if len(a.Code) == 0 {
		return nil, errEmpty
	}
	return a.link()
}

func (a *assembler) add(word span) error {
	if code, ok := fixedWords[word.text]; ok {
		a.Code = append(a.Code, code...)
		return nil
	}
	switch word.text[0] {
	case '#':
		return a.number(word, 10)
	case 'x':
		return a.number(word, 16)
	case ':':
		return a.defineTag(word)
	case '&':
		return a.useTag(word)
	case '\'':
		return a.symbol(word)
	}
	if text, ok := unescape(word.text); ok {
		a.Code = append(a.Code, text...)
		return nil
	}
	return word.unknown("unknown word")
}

func (a *assembler) number(word span, base int) error {
	n, err := strconv.ParseUint(word.text[1:], base, 16)
	if err != nil {
		return word.blame("bad number")
	}
	a.Code = fmt.Appendf(a.Code, "x%X", n)
	return nil
}

func (a *assembler) symbol(word span) error {
	text := word.text[1:]
	if !validSymbol(text) {
		return word.blame("bad symbol")
	}
	offset, ok := a.symbols[text]
	if !ok {
		offset = len(a.records)
		a.symbols[text] = offset
		a.records = fmt.Appendf(a.records, "%02X%s", len(text), text)
	}
	a.references = append(a.references, reference{at: len(a.Code), record: offset})
	a.Code = append(a.Code, "x0000W"...)
	return nil
}

func validSymbol(text string) bool {
	return text != "" && len(text) <= maxSymbol && firstUnprintable([]byte(text)) < 0 && !strings.Contains(text, ";")
}

func (a *assembler) link() (*Program, error) {
	for _, ref := range a.references {
		address := len(a.Code) + ref.record
		if ref.tag != nil {
			if !ref.tag.defined {
				return nil, a.unknownTag(ref.word)
			}
			address = ref.tag.address
		}
		copy(a.Code[ref.at:], fmt.Sprintf("x%04X", address))
	}
	a.Code = append(a.Code, a.records...)
	return &a.Program, nil
}

// A raw word cannot hold a semicolon, which would start a comment.
var (
	escaper   = strings.NewReplacer(`\`, `\\`, `;`, `\,`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\,`, `;`)
)

func escape(text string) string { return rawPrefix + escaper.Replace(text) }

func unescape(word string) (text string, ok bool) {
	text, ok = strings.CutPrefix(word, rawPrefix)
	return unescaper.Replace(text), ok && text != "" && firstUnprintable([]byte(text)) < 0
}
