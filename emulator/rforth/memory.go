package rforth

import (
	"bytes"
	"strconv"

	"forthbay/emulator/rfo"
	"forthbay/internal/lazy"
)

// A variable is one of firmware/variables.rfo, by its place there. Stored
// machines keep their firmware, so the order is a stored format.
type variable uint16

const (
	_ variable = iota // CreatedAt
	createdName
	_ // Scratch
	lineBuffer
	cursor
	lineEnd
	inComment
	wordBuffer
	globalDictionary
	dictionaryInUse
	userStart
	isCompiling
	nameBuffer
	_ // Mode
	_ // Code
	_ // CodeEnd
	_ // CodeLimit
	_ // Section
	openIfs
	openLoops
)

const cellSize = 2

// memory reads a running RFOrth. Addresses wrap, so none can be out of range.
type memory struct {
	rfo.View
	variables uint16 // their address, which is also the end of the firmware's code
}

// Every release's firmware starts by protecting all below its variables.
var firmwareStart = lazy.Regexp(`^x0006Sx0006zx([0-9A-F]{4})l`)

// Recognize returns a guide if the program is RFOrth, of this or an earlier release.
func Recognize(view rfo.View) rfo.Guide {
	start := firmwareStart().FindSubmatch(view.Program())
	if start == nil || !bytes.Contains(view.Program(), []byte("RFOrth,_")) {
		return nil
	}
	variables, _ := strconv.ParseUint(string(start[1]), 16, 16) // the pattern has checked it
	return &guide{memory: memory{view, uint16(variables)}}
}

func (m memory) byteAt(address uint16) byte { return m.Memory()[address] }

func (m memory) cell(address uint16) uint16 {
	return uint16(m.byteAt(address))<<8 | uint16(m.byteAt(address+1))
}

func (m memory) address(v variable) uint16 { return m.variables + cellSize*uint16(v) }

func (m memory) get(v variable) uint16 { return m.cell(m.address(v)) }

// bytes returns those from start up to end, or none if they lie the other way round.
func (m memory) bytes(start, end uint16) []byte { return m.Memory()[start:max(start, end)] }

// text returns the string that has its length at address.
func (m memory) text(address uint16) string { return string(m.bytes(address+1, m.stringEnd(address))) }

func (m memory) stringEnd(address uint16) uint16 { return address + 1 + uint16(m.byteAt(address)) }

// endsAt reports whether code lies just before address.
func (m memory) endsAt(code string, address uint16) bool {
	return string(m.bytes(address-uint16(len(code)), address)) == code
}

func (m memory) compiling() bool { return m.byteAt(m.address(isCompiling)) != 0 }

// lastWord returns the word of input that was read last.
func (m memory) lastWord() string { return m.text(m.get(wordBuffer)) }
