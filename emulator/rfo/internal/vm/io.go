package vm

import (
	"fmt"
	"math"
	"strconv"

	"forthbay/emulator/rfo/internal/isa"
	"forthbay/emulator/rfo/internal/tty"
)

// output executes an instruction that prints.
func (v *VM) output(char byte) Stop {
	if v.console.Full() {
		return Yielded
	}
	v.polling = polling{}
	switch char {
	case '.': // print
		v.Depth--
		return v.printEntry(v.data[v.Depth])
	case 'Y': // show
		n := v.pop()
		if n > v.Depth {
			return dataUnderflow
		}
		v.Depth -= n
		for _, e := range v.data[v.Depth:][:n] {
			if stop := v.printSymbol(uint16(e)); stop != Running {
				return stop
			}
		}
	case 'Z': // cr
		v.console.Put('\n')
	case 'p': // emit
		v.console.Put(byte(v.pop()))
	case 't': // type
		n, address := v.pop(), v.pop()
		text, stop := v.read(address, n)
		v.console.PutAll(text)
		return stop
	case 'u': // printn
		base, value := v.pop(), v.pop()
		if !isBase(base) {
			return badArgument
		}
		v.console.PutAll(digits(new([maxDigits]byte), value, base))
	case ']': // help
		n, address := v.pop(), v.pop()
		topic, stop := v.read(address, n)
		if stop == Running {
			v.console.Help(string(topic))
		}
		return stop
	case ',': // warn
		v.console.BeginWarning()
	}
	return Running
}

func isBase(base uint16) bool { return 2 <= base && base <= 16 }

// maxDigits is the length of the largest word in binary.
const maxDigits = 16

// digits writes value at the end of buffer, which spares printing an allocation.
func digits(buffer *[maxDigits]byte, value, base uint16) []byte {
	for at := maxDigits - 1; ; at-- {
		buffer[at] = "0123456789ABCDEF"[value%base]
		if value /= base; value == 0 {
			return buffer[at:]
		}
	}
}

func (v *VM) printEntry(e entry) Stop {
	switch {
	case e&symbolType != 0:
		return v.printSymbol(uint16(e))
	case e&pointerType != 0:
		v.console.Print(fmt.Sprintf("x%04X ", uint16(e)))
	default:
		v.console.Print(strconv.Itoa(int(uint16(e))) + " ")
	}
	return Running
}

func (v *VM) printSymbol(address uint16) Stop {
	head, stop := v.read(address, 2)
	if stop != Running {
		return stop
	}
	n, ok := isa.RecordLength(head[0], head[1])
	if !ok {
		return badSymbol
	}
	text, stop := v.read(address+2, uint16(n))
	if stop == Running {
		v.console.Print(string(text) + " ")
	}
	return stop
}

// afterRead turns the outcome of a read into that of its instruction.
func (v *VM) afterRead(status tty.Status) Stop {
	switch status {
	case tty.Empty:
		return Reading
	case tty.Stalled:
		return Yielded
	}
	v.polling = polling{}
	switch status {
	case tty.Taken:
		return Unfinished
	case tty.Cancelled:
		v.console.DropInput()
		v.console.TakeLine()
		return Interrupted
	}
	return Running
}

func (v *VM) readChar() Stop { return v.pushKey(v.console.Key()) }

func (v *VM) pollKey() Stop {
	b, status := v.console.Key()
	if status != tty.Empty {
		return v.pushKey(b, status)
	}
	stop := v.pollInVain()
	if stop == Running {
		v.push(0)
	}
	return stop
}

func (v *VM) pushKey(b byte, status tty.Status) Stop {
	if status == tty.Ready {
		v.push(uint16(b))
	}
	return v.afterRead(status)
}

func (v *VM) readLine() Stop {
	v.PC-- // the editor asks who is reading
	status := v.console.Edit()
	v.PC++
	if stop := v.afterRead(status); stop != Running {
		return stop
	}
	line, length := v.console.TakeLine()
	limit, address := v.pop(), v.pop()
	v.push(uint16(min(length, math.MaxUint16)))
	return v.write(address, line[:min(len(line), int(limit))]...)
}
