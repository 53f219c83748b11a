package disk

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// A Name is eight characters and a type of three, padded with spaces. Bit 7 of
// each is an attribute.
type Name [11]byte

// Holds reports whether a character can be part of a name.
func Holds(r rune) bool { return ' ' < r && r <= '~' && !strings.ContainsRune(`<>.,;:=?*[]/\|"`, r) }

// ParseName reads a name such as "lib.fth", if CP/M can hold it.
func ParseName(text string) (name Name, ok bool) {
	base, kind, _ := strings.Cut(text, ".")
	if base == "" || len(base) > 8 || len(kind) > 3 || strings.ContainsFunc(base+kind, func(r rune) bool { return !Holds(r) }) {
		return Name{}, false
	}
	return Name([]byte(strings.ToUpper(fmt.Sprintf("%-8s%-3s", base, kind)))), true
}

func (n Name) String() string {
	n = n.Plain()
	base, kind := strings.TrimRight(string(n[:8]), " "), strings.TrimRight(string(n[8:]), " ")
	if kind == "" {
		return base
	}
	return base + "." + kind
}

// Plain returns the name without its attributes.
func (n Name) Plain() Name {
	for i := range n {
		n[i] &= 0x7F
	}
	return n
}

// ReadOnly reports the attribute of that name.
func (n Name) ReadOnly() bool { return n[8] >= 0x80 }

// Matches compares with a pattern in which ? stands for any character.
func (n *Name) Matches(pattern *Name) bool {
	if *n == *pattern {
		return true
	}
	for i, p := range pattern {
		if p != '?' && (p^n[i])&0x7F != 0 {
			return false
		}
	}
	return true
}

// An Entry of the directory covers two extents of a file. The start of an FCB
// has the same layout, with a drive in place of the user.
type Entry [entrySize]byte

// The fields of an Entry, by their CP/M names.
const (
	EX  = 12 // the extent, modulo 32
	S1  = 13
	S2  = 14 // the rest of the extent's number
	RC  = 15 // the records in that extent
	Map = 16 // eight block numbers
)

const (
	entrySize      = 32
	unused         = 0xE5
	blocksPerEntry = 8
	entryRecords   = 2 * ExtentRecords
)

// Name returns the entry's name, to read or change.
func (e *Entry) Name() *Name { return (*Name)(e[1:]) }

// Is reports whether the entry belongs to user and matches the pattern.
func (e *Entry) Is(user byte, pattern *Name) bool { return e[0] == user && e.Name().Matches(pattern) }

// Extent returns the number of the last extent in use.
func (e *Entry) Extent() int { return int(e[S2]&0x3F)<<5 | int(e[EX]&0x1F) }

// SetExtent sets what Extent returns.
func (e *Entry) SetExtent(extent int) { e[S2], e[EX] = byte(extent>>5), byte(extent&0x1F) }

func (e *Entry) covers(extent int) bool { return e.Extent()/2 == extent/2 }

func (e *Entry) sameBlocks(other *Entry) bool { return *e.blocks() == *other.blocks() }

func (e *Entry) blocks() *[entrySize - Map]byte { return (*[entrySize - Map]byte)(e[Map:]) }

// End returns the number of the record after the entry's last.
func (e *Entry) End() int {
	return min(e.Extent()*ExtentRecords+min(int(e[RC]), ExtentRecords), MaxRecords)
}

// Records returns how many records one of the entry's extents holds.
func (e *Entry) Records(extent int) byte {
	return byte(min(max(e.End()-extent*ExtentRecords, 0), ExtentRecords))
}

// block returns the i-th block, or 0 if there is none. A program that writes
// sectors can put any number there.
func (e *Entry) block(i int) int {
	if n := int(binary.LittleEndian.Uint16(e[Map+2*i:])); n >= directoryBlocks && n < Blocks {
		return n
	}
	return 0
}

func (e *Entry) setBlock(i, n int) { binary.LittleEndian.PutUint16(e[Map+2*i:], uint16(n)) }
