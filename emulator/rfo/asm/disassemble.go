package asm

import (
	"fmt"
	"slices"
	"strings"

	"forthbay/emulator/rfo/internal/isa"
)

// An item is an instruction, an inline or a symbol.
type item struct {
	at   int
	code []byte
	text string
}

// Disassemble returns source that assembles to code, which may be any program
// that [Assemble] or [ParseListing] gives. Tags are named after their address.
func Disassemble(code []byte) string {
	instructions, records := isa.SplitSymbols(code)
	items := splitItems(instructions)
	if named, ok := nameSymbols(items, records); ok {
		items, records = named, nil
	}
	// The last item stands for the end of the instructions, which a tag can name.
	items = append(items, item{at: len(instructions)})
	tagged := nameAddresses(items)

	var source strings.Builder
	writeWord := func(word string, at int) { fmt.Fprintf(&source, "    %-24s ; x%04X\n", word, at) }
	source.WriteString(":Main\n")
	for _, it := range items {
		if tagged[it.at] {
			fmt.Fprintf(&source, ":L%04X\n", it.at)
		}
		if it.text != "" {
			writeWord(it.text, it.at)
		}
	}
	source.WriteString(":DATA\n")
	for _, r := range records {
		writeWord(escape(fmt.Sprintf("%02X%s", len(r.Text), r.Text)), r.Address)
	}
	return source.String()
}

func splitItems(code []byte) []item {
	var items []item
	for at := 0; at < len(code); {
		text, size := isa.TextOrInline(code[at:])
		if isa.Set[code[at]].Name == "" && !isShortestLiteral(text) {
			text = escape(string(code[at : at+size]))
		}
		items = append(items, item{at, code[at : at+size], text})
		at += size
	}
	return items
}

func isShortestLiteral(text string) bool {
	return text == "x0" || text[0] == 'x' && len(text) > 1 && len(text) <= isa.AddressSize && text[1] != '0'
}

func (it item) address() (address int, ok bool) {
	address, ok = isa.Address(it.code)
	return address, ok && len(it.code) == isa.AddressSize
}

// nameSymbols writes each use of a record as 'text. It fails unless the
// assembler would then lay out the very same records.
func nameSymbols(items []item, records []isa.Record) (named []item, ok bool) {
	unused := records
	used := map[int]string{}
	seen := map[string]bool{}
	for i := 0; i < len(items); i++ {
		it := items[i]
		if address, ok := it.address(); ok && i+1 < len(items) && items[i+1].text == "tSymbol" {
			if len(unused) > 0 && unused[0].Address == address {
				text := unused[0].Text
				if seen[text] || !validSymbol(text) {
					return nil, false
				}
				used[address], seen[text], unused = text, true, unused[1:]
			}
			if text, ok := used[address]; ok {
				it = item{at: it.at, text: "'" + text}
				i++
			}
		}
		named = append(named, it)
	}
	return named, len(unused) == 0
}

// nameAddresses writes each four-digit literal that points at an item as a
// tag, and returns the addresses that need one.
func nameAddresses(items []item) map[int]bool {
	tagged := map[int]bool{}
	for i, it := range items {
		address, ok := it.address()
		if !ok {
			continue
		}
		if _, found := slices.BinarySearchFunc(items, address, func(it item, at int) int { return it.at - at }); found {
			items[i].text, tagged[address] = fmt.Sprintf("&L%04X", address), true
		}
	}
	return tagged
}
