package inspect

import "regexp"

// An Instruction is one line of a listing.
type Instruction struct {
	Address uint32
	Size    uint32
	Place   string // as [View.NameOf] gives it
	Text    string
}

// longestInstruction bounds the search for where earlier instructions start.
const longestInstruction = 6

var addressOperand = regexp.MustCompile(`\$[0-9A-F]{4}\b`)

// Instruction disassembles one, and adds the name of the address that it mentions.
func (v *View) Instruction(address uint32) Instruction {
	text, size := v.Disassemble(address)
	if operand, ok := Number(addressOperand.FindString(text)); ok && operand != 0 {
		if symbol, ok := owner(v.Symbols(), uint32(operand)); ok && symbol.Address == uint32(operand) {
			text += "  ; " + symbol.Name
		}
	}
	return Instruction{address, uint32(size), v.NameOf(address), text}
}

// Listing returns up to count instructions from an address on.
func (v *View) Listing(address uint32, count int) (lines []Instruction) {
	for len(lines) < count && address < v.MemorySize() {
		line := v.Instruction(address)
		lines, address = append(lines, line), address+line.Size
	}
	return lines
}

// ListingBefore returns up to count instructions that end at an address. It is
// a guess, since code cannot be read backwards, but a long run-up mostly falls into step.
func (v *View) ListingBefore(end uint32, count int) (lines []Instruction) {
	const runUp = 16
	var starts []uint32
	for from := end - min(end, uint32(count*longestInstruction+runUp)); from < end; from++ {
		at := from
		for starts = starts[:0]; at < end; {
			_, size := v.Disassemble(at)
			starts, at = append(starts, at), at+uint32(size)
		}
		if at == end {
			break
		}
		starts = starts[:0]
	}
	for _, address := range starts[max(0, len(starts)-count):] {
		lines = append(lines, v.Instruction(address))
	}
	return lines
}
