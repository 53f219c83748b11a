package antforth

import "forthbay/emulator/internal/companion"

// An entry is a place in host_table of firmware/system/host.asm, and is named
// after the label that stands there. The order is a stored format.
type entry uint16

const (
	systemEnd entry = iota
	stubs
	hashTable
	hereTable
	orderCount
	homePage
	mapped
	target
	state
	forth2012
	quiet
	reader
	lastKey
	tib
	tibLength
	sourceAddress
	sourceLength
	toIn
	blk
	wordAddress
	wordLength
	defining
	colonHeader
	colonSpace
	codeOpen
	codeHeader
	openIfs
	fileSlots
	includeDepth
	includedCount
	task
	operator
	stackBase
	returnBase
	handler
	catchFrameSize
	thrown
	programThrew
	reason
	cause
	untold
	openedLine
	failing
	failedIP
	failedSP
	interpreterIP
	farThread
	doesEntries
	colonEntries
	doColon
	doCreate
	doVariable
	doValue
	inlineWords
	entryMark
	openVariables
	radix
	sourceID
	definitionStart
	returnRoles
	checkedExit
	testOpen
	scheduling
	operatorSP
	operatorShift // from a variable of the running task to the operator's saved copy
	afterKey
	afterPoll
)

// These are as in firmware/layout.asm.
const (
	window      = 0x8000
	windowEnd   = 0xC000
	mainEnd     = 0xD400
	callOpcode  = 0xCD
	callSize    = 3
	strayOpcode = 0xFF
)

// A space is a part of the dictionary: the main one, or a bank by its page.
type space byte

const (
	mainSpace space = 0
	toolSpace space = 0x40
)

// A forth reads and writes the memory of the running program, which may be
// damaged in any way.
type forth struct{ companion.Host }

// at returns what the table holds, which is mostly an address.
func (f forth) at(e entry) uint16 { return f.cell(f.Table() + companion.NameSize + 2*uint16(e)) }

// get and getByte return the variable whose address the table holds.
func (f forth) get(e entry) uint16   { return f.cell(f.at(e)) }
func (f forth) getByte(e entry) byte { return f.CPU().Mem[f.at(e)] }

func (f forth) put(e entry, value uint16)   { f.Write(f.at(e), byte(value), byte(value>>8)) }
func (f forth) putByte(e entry, value byte) { f.Write(f.at(e), value) }

func (f forth) isStandard() bool { return f.get(forth2012) != 0 }

func (f forth) cell(address uint16) uint16 {
	memory := &f.CPU().Mem
	return uint16(memory[address]) | uint16(memory[address+1])<<8
}

// bytes returns a copy of what the CPU sees.
func (f forth) bytes(address, length uint16) []byte {
	memory, data := &f.CPU().Mem, make([]byte, length)
	n := copy(data, memory[address:])
	copy(data[n:], memory[:])
	return data
}

func (f forth) counted(address uint16) string {
	return string(f.bytes(address+1, uint16(f.CPU().Mem[address])))
}

func inWindow(address uint16) bool { return address >= window && address < windowEnd }

// byteIn reads an address as it would look with a space in the window.
func (f forth) byteIn(s space, address uint16) byte {
	if !inWindow(address) {
		return f.CPU().Mem[address]
	}
	if s == mainSpace {
		s = space(f.getByte(homePage))
	}
	if s < companion.FirstPage || s > toolSpace {
		return 0
	}
	return f.Peek(companion.InPage(byte(s), address))
}

func (f forth) cellIn(s space, address uint16) uint16 {
	return uint16(f.byteIn(s, address)) | uint16(f.byteIn(s, address+1))<<8
}

func (f forth) textIn(s space, address, length uint16) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = f.byteIn(s, address+uint16(i))
	}
	return string(text)
}

// sourceText reads text that is being interpreted, which a tool's page may cover.
func (f forth) sourceText(address, length uint16) string {
	s := space(f.getByte(mapped))
	if s == toolSpace {
		s = space(f.getByte(target))
	}
	return f.textIn(s, address, length)
}
