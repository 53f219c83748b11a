package asm

import (
	"sort"
	"strings"
	"unicode"
)

// A Program is code with what its text says about it.
type Program struct {
	Code  []byte
	Tags  []Tag // in the order of their addresses
	lines []lineStart
}

// A Tag is a named address.
type Tag struct {
	Name    string // as in "Main", or "Main.loop" for a local one
	Address int
	Local   bool
}

type lineStart struct{ line, address int }

// Load reads source or a listing, and tells which it is by the first line.
func Load(text []byte) (*Program, error) {
	lines := splitLines(text)
	if isSource(lines) {
		return assemble(lines)
	}
	return parseListing(lines)
}

func isSource(lines []span) bool {
	if tags, _ := cutTagTable(lines); len(lines) == 0 || len(tags) > 0 {
		return false
	}
	first := lines[0].text
	return strings.ContainsFunc(first, unicode.IsSpace) || strings.ContainsAny(first[:1], ":;#'")
}

// Line returns the line of the text that an address came from, or 0.
func (p *Program) Line(address int) int {
	i := sort.Search(len(p.lines), func(i int) bool { return p.lines[i].address > address })
	if i == 0 {
		return 0
	}
	return p.lines[i-1].line
}

func (p *Program) beginLine(line span) {
	if n := len(p.lines); n > 0 && p.lines[n-1].address == len(p.Code) {
		p.lines = p.lines[:n-1] // that line gave no code
	}
	p.lines = append(p.lines, lineStart{line.line, len(p.Code)})
}

func codeOf(p *Program, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	return p.Code, nil
}
