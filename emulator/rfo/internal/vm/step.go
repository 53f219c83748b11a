package vm

import "forthbay/emulator/rfo/internal/isa"

const (
	maxCpush = 5
	// bytesPerCycle prices the instructions that handle many bytes.
	bytesPerCycle = 8
)

// step executes the instruction at PC. One that waits is tried again.
func (v *VM) step() Stop {
	at := v.PC
	stop := v.execute()
	if stop != Running {
		v.PC = at
	}
	if stop.Waits() {
		return stop
	}
	v.fuel--
	if stop != Unfinished {
		v.Executed++
		if v.traps.armed {
			v.testTraps()
		}
	}
	return stop
}

func (v *VM) execute() Stop {
	if !v.allotted(v.PC) {
		return badAddress
	}
	char := v.memory[v.PC]
	instruction := &isa.Set[char]
	if !instruction.Valid {
		return badOpcode
	}
	if stop := v.fits(instruction.In, instruction.Out); stop != Running {
		return stop
	}
	v.PC++

	switch char {
	case 'x':
		value, end := v.literal(v.PC)
		if v.jumpsToItself(v.PC-1, value, end) && v.Trap == 0 {
			return Halted
		}
		v.charge(end - v.PC)
		v.push(value)
		v.PC = end
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', 'A', 'B', 'C', 'D', 'E', 'F':
		digit, _ := isa.Digit(char)
		v.push(v.pop()<<4 | digit)

	case 'M': // dup
		v.pushEntry(v.data[v.Depth-1])
	case 'N': // swap
		v.data[v.Depth-1], v.data[v.Depth-2] = v.data[v.Depth-2], v.data[v.Depth-1]
	case 'j': // drop
		v.Depth--
	case 'o': // over
		v.pushEntry(v.data[v.Depth-2])
	case 'y': // pick
		i := v.pop()
		if i >= v.Depth {
			return dataUnderflow
		}
		v.pushEntry(v.data[v.Depth-1-i])
	case 's': // depth
		v.push(v.Depth)
	case 'w': // clear
		v.Depth = 0
	case 'W': // tSymbol
		v.pushEntry(entry(v.pop()) | symbolType)
	case 'X': // tPtr
		v.pushEntry(entry(v.pop()) | pointerType)

	case '+', '-', '*', '/', '%', '=', 'h', '>', '<', '&', '|', 'q', 'r', '^', '{', '}':
		b, a := v.pop(), v.pop()
		if b == 0 && (char == '/' || char == '%') {
			return divisionByZero
		}
		v.push(calculate(char, a, b))
	case 'i': // not
		v.push(flag(v.pop() == 0))

	case 'G': // readb
		address := v.pop()
		if !v.allotted(address) {
			return badAddress
		}
		v.push(uint16(v.memory[address]))
	case 'I': // @
		address := v.pop()
		if !v.wordAllotted(address) {
			return badAddress
		}
		v.push(v.word(address))
	case 'H': // writeb
		address, value := v.pop(), v.pop()
		return v.write(address, byte(value))
	case 'J': // !
		address, value := v.pop(), v.pop()
		return v.write(address, byte(value>>8), byte(value))
	case 'K': // allot
		return v.allot(v.pop())
	case 'L': // memcpy
		n, to, from := v.pop(), v.pop(), v.pop()
		return v.copyBytes(from, to, n)
	case '(': // memeq
		n, b, a := v.pop(), v.pop(), v.pop()
		return v.compareBytes(a, b, n)
	case ')': // replace
		with, b, n, address := v.pop(), v.pop(), v.pop(), v.pop()
		return v.replaceBytes(address, n, byte(b), byte(with))
	case '_': // readn
		base, n, address := v.pop(), v.pop(), v.pop()
		return v.readNumber(address, n, base)
	case 'g': // HERE
		v.push(v.Here)
	case 'l': // protect
		v.Protect = v.pop()

	case 'O': // cpush
		if v.memory[v.PC] == 'P' {
			v.PC++
			return v.startFrame(1)
		}
		n := v.pop()
		if n < 1 || n > maxCpush {
			return badCount
		}
		return v.extendFrame(n)
	case 'P': // cmark
		return v.startFrame(0)
	case 'Q': // cbase
		v.push(v.Frame.address())
	case 'R': // cpop
		return v.endFrame()

	case 'S': // jmp
		v.PC = v.pop()
	case 'T': // jmp?
		if target := v.pop(); v.pop() != 0 {
			v.PC = target
		}
	case 'U': // PC
		if v.jumpsToItself(v.PC-1, v.PC-1, v.PC) && v.Trap == 0 {
			return Halted
		}
		v.push(v.PC - 1)
	case 'V': // halt
		return Halted
	case 'z': // trap
		v.Trap = v.pop()

	case 'v': // readc
		return v.readChar()
	case 'k': // key
		return v.pollKey()
	case 'm': // readln
		return v.readLine()
	case '[': // quiet
		v.push(flag(v.console.Quiet()))
	case 'n': // native
		return v.native()
	default:
		return v.output(char)
	}
	return Running
}

// charge burns the cycles for handling n bytes.
func (v *VM) charge(n uint16) { v.fuel -= int64(n / bytesPerCycle) }

// jumpsToItself reports whether the instruction from at to end, which pushes
// value, starts a loop of nothing but a jump. The design's programs stop that
// way. One that has set a trap waits there for a break.
func (v *VM) jumpsToItself(at, value, end uint16) bool { return value == at && v.memory[end] == 'S' }

// literal reads the digits from start on. It needs no check of addresses,
// because memory that is not allotted holds zeros.
func (v *VM) literal(start uint16) (value, end uint16) {
	for end = start; ; end++ {
		digit, ok := isa.Digit(v.memory[end])
		if !ok {
			return value, end
		}
		value = value<<4 | digit
	}
}

// calculate applies an instruction that makes one number of two.
func calculate(char byte, a, b uint16) uint16 {
	switch char {
	case '+':
		return a + b
	case '-':
		return a - b
	case '*':
		return a * b
	case '/':
		return a / b
	case '%':
		return a % b
	case '=':
		return flag(a == b)
	case 'h':
		return flag(a != b)
	case '>':
		return flag(a > b)
	case '<':
		return flag(a < b)
	case '&':
		return flag(a != 0 && b != 0)
	case '|':
		return flag(a != 0 || b != 0)
	case 'q':
		return a & b
	case 'r':
		return a | b
	case '^':
		return a ^ b
	case '{':
		return a << b
	default: // '}'
		return a >> b
	}
}

func flag(b bool) uint16 {
	if b {
		return 1
	}
	return 0
}
