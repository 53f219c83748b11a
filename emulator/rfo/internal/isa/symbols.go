package isa

// A Record is the text of a symbol and where it lies in a program.
type Record struct {
	Address int
	Text    string
}

// SplitSymbols divides a program into its instructions and the records that
// follow them. Nothing marks the border, so it is taken to be the lowest
// address that the code names and from which records run exactly to the end.
func SplitSymbols(program []byte) (code []byte, records []Record) {
	reachesEnd := make([]bool, len(program)+1)
	reachesEnd[len(program)] = true
	for at := len(program) - 2; at >= 0; at-- {
		n, ok := RecordLength(program[at], program[at+1])
		reachesEnd[at] = ok && at+2+n <= len(program) && reachesEnd[at+2+n]
	}

	border := len(program)
	for at := 0; at < border; at++ {
		address, ok := Address(program[at:])
		end := at + AddressSize
		if !ok || address < end || address >= border || !reachesEnd[address] {
			continue
		}
		// A fifth digit makes a longer literal, unless the records start there.
		if _, longer := Digit(program[end]); !longer || address == end {
			border = address
		}
	}

	for at := border; at < len(program); {
		n, _ := RecordLength(program[at], program[at+1])
		records = append(records, Record{at, string(program[at+2 : at+2+n])})
		at += 2 + n
	}
	return program[:border], records
}

// AddressSize is the size of a literal with four digits.
const AddressSize = len("x0000")

// Address decodes the x and four digits at the start of code.
func Address(code []byte) (address int, ok bool) {
	if len(code) < AddressSize || code[0] != 'x' {
		return 0, false
	}
	for _, c := range code[1:AddressSize] {
		digit, ok := Digit(c)
		if !ok {
			return 0, false
		}
		address = address<<4 | int(digit)
	}
	return address, true
}
