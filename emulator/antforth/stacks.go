package antforth

import (
	"slices"

	"forthbay/emulator"
)

const (
	// maxStack, in cells, is more than either stack can hold.
	maxStack = 600
	// editCall is BC and DE while the host is asked to edit a line.
	editCallBC, editCallDE = serviceLetter<<8 | 231, 1
	// bdosVector holds the address from which CP/M takes up the memory.
	bdosVector = 6
	// requestSize is the room that a [lineRequest] takes on the stack.
	requestSize = 3 * 2
)

// A taskView is a task as the Forth sees it. A task that waits has its registers
// elsewhere than in the CPU.
type taskView struct {
	forth
	shift       uint16 // of its variables, from those of the running task
	ip, returns uint16
	// The deepest cell of the data stack is a dummy, and the top one is not at sp.
	sp, top uint16
}

// shownTask returns the running task, or the operator while none runs.
func (f forth) shownTask() taskView {
	cpu := f.CPU()
	t := taskView{forth: f, ip: cpu.DE, returns: cpu.IX, sp: cpu.SP, top: cpu.BC}
	reads, inSystem := f.getByte(reader) != nobody, cpu.PC >= f.cell(bdosVector)
	switch back := f.cell(cpu.SP); {
	case f.getByte(failing) != 0:
		t.ip = f.get(failedIP)
		t.popFrom(f.get(failedSP))
	case f.getByte(scheduling) != 0:
		saved := f.get(operatorSP) // which has IX, DE and BC on it
		t.shift, t.returns, t.ip = f.at(operatorShift), f.cell(saved), f.cell(saved+2)
		if reads {
			saved += requestSize
		}
		t.popFrom(saved + 4)
	case reads && cpu.BC == editCallBC && cpu.DE == editCallDE:
		t.popFrom(cpu.HL + 2*requestSize) // EditLine keeps a copy
	case inSystem && back == f.at(afterKey): // above it lie DE, BC and another return address
		t.ip, t.top, t.sp = f.cell(cpu.SP+2), f.cell(cpu.SP+4), cpu.SP+8
	case inSystem && back == f.at(afterPoll): // likewise, and KEY? has pushed BC before
		t.ip = f.cell(cpu.SP + 2)
		t.popFrom(cpu.SP + 8)
	}
	return t
}

// popFrom takes a data stack that lies wholly in memory.
func (t *taskView) popFrom(sp uint16) { t.top, t.sp = t.cell(sp), sp+2 }

func (t taskView) variable(e entry) uint16 { return t.cell(t.at(e) + t.shift) }

func (f forth) stacks() []emulator.Stack {
	t := f.shownTask()
	base := t.variable(stackBase)
	data := f.cells(t.sp, base-2)
	if t.sp < base {
		data = append(data, int64(int16(t.top)))
	}
	return []emulator.Stack{{Name: "data", Items: data}, {Name: "return", Items: f.cells(t.returns, t.variable(returnBase))}}
}

// returnCells returns the return stack, top first, without the frames of CATCH.
func (t taskView) returnCells() []uint16 {
	var cells []uint16
	base, catch := t.variable(returnBase), t.variable(handler)
	for at, steps := t.returns, 0; at < base && steps < maxStack; steps++ {
		if at == catch {
			at, catch = at+t.at(catchFrameSize)+t.cell(at), t.cell(at+2)
			continue
		}
		cells, at = append(cells, t.cell(at)), at+2
	}
	return cells
}

// cells returns a stack that grows down, with its top last.
func (f forth) cells(top, base uint16) []int64 {
	var items []int64
	for at := int(top); at < int(base) && len(items) < maxStack; at += 2 {
		items = append(items, int64(int16(f.cell(uint16(at)))))
	}
	slices.Reverse(items)
	return items
}
