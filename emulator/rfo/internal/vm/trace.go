package vm

import (
	"slices"

	"forthbay/emulator/rfo/internal/isa"
)

const (
	// A trace ends at its first jump after longTrace instructions, and wherever
	// it stands after maxTrace.
	longTrace = 160
	maxTrace  = 256
	// traceFuel is enough for any trace, with the instructions that end it.
	traceFuel = maxTrace + 8
)

// A trace is the path that a program will probably take from some address. It
// follows calls, returns and loops, and has an exit wherever the program may
// turn another way. Its last op always leaves it.
type trace struct {
	ops []op
	// The data stack is checked once, on entry: the trace needs this many
	// entries and room for this many more.
	needs, grows int
}

// simpleOps holds the instructions that are an op as they stand.
var simpleOps = [256]op{
	'M': {kind: opDup}, 'N': {kind: opSwap}, 'j': {kind: opDrop}, 'o': {kind: opOver}, 'g': {kind: opHere},
	'W': {kind: opRetype, value: uint16(symbolType >> 16)},
	'X': {kind: opRetype, value: uint16(pointerType >> 16)},
	'+': {kind: opAdd}, '-': {kind: opSub}, '*': {kind: opMul}, '/': {kind: opDiv}, '%': {kind: opMod},
	'q': {kind: opBitAnd}, 'r': {kind: opBitOr}, '^': {kind: opBitXor}, '{': {kind: opShl}, '}': {kind: opShr},
	'&': {kind: opAnd}, '|': {kind: opOr}, 'i': {kind: opInRange, want: true},
	'=': {kind: opEqual, want: true}, 'h': {kind: opEqual},
	'<': {kind: opLess, want: true}, '>': {kind: opGreater, want: true},
	'G': {kind: opReadByte}, 'I': {kind: opRead}, 'H': {kind: opWriteByte}, 'J': {kind: opWrite},
	'Q': {kind: opLocalAddress}, 'R': {kind: opEndFrame},
}

type decoder struct {
	trace
	v       *VM
	at      uint16   // the instruction being decoded
	next    uint16   // the one to decode after it
	count   uint16   // instructions before it
	depth   int      // of the data stack, relative to the trace's start
	returns []uint16 // of the calls that the trace is inside
	closed  bool     // the last op always leaves
}

func (v *VM) decode(start uint16) *trace {
	d := decoder{v: v, next: start}
	for ; !d.closed; d.count++ {
		d.at = d.next
		char := v.memory[d.at]
		if char == 'Q' && d.ret() {
			continue
		}
		if !d.instruction(char) {
			d.ops = append(d.ops, op{kind: opPlain, pc: d.at, before: d.count})
			break
		}
		d.account(isa.Set[char].In, isa.Set[char].Out)
		jumped := char == 'S' || char == 'T'
		if !d.closed && (d.count >= maxTrace || d.count >= longTrace && jumped) {
			d.add(op{kind: opExit, target: d.next})
			break
		}
	}
	if d.ops[0].kind == opPlain {
		d.needs = dataSize // never ready, since entering it would be a detour
	}
	v.cache.credit -= decodeCost * int64(d.count)
	return &trace{slices.Clone(d.ops), d.needs, d.grows}
}

// instruction adds the instruction at d.at, or reports that traces cannot run it.
func (d *decoder) instruction(char byte) bool {
	if d.at >= d.v.Here || d.at >= callStack-1 || d.v.traps.breaksAt(d.at) {
		return false
	}
	d.next = d.at + 1
	d.dependOn(d.at, d.at)
	switch char {
	case 'x':
		value, end := d.v.literal(d.next)
		if end-d.next >= bytesPerCycle || end >= callStack || d.v.jumpsToItself(d.at, value, end) {
			return false
		}
		d.dependOn(d.at, end) // a digit written at end would lengthen the literal
		d.next = end
		d.add(op{kind: opPush, value: value})
	case 'U':
		d.dependOn(d.next, d.next)
		if d.v.jumpsToItself(d.at, d.at, d.next) {
			return false
		}
		d.add(op{kind: opPush, value: d.at})
	case 'O':
		return d.cpush()
	case 'S':
		d.jump()
	case 'T':
		return d.branch()
	default:
		if simpleOps[char].kind == opPlain {
			return false
		}
		d.add(simpleOps[char])
	}
	return true
}

func (d *decoder) dependOn(first, last uint16) {
	for at := first; at <= last; at++ {
		d.v.cache.guards[at] |= decoded
	}
}

// account follows the depth of the data stack.
func (d *decoder) account(in, out int) {
	d.needs = max(d.needs, in-d.depth)
	d.depth += out - in
	d.grows = max(d.grows, d.depth)
}

// add appends the op for the present instruction.
func (d *decoder) add(o op) {
	o.pc, o.before, o.after = d.at, d.count, d.count+1
	d.append(o)
}

// append fuses o with as many of the ops before it as it can.
func (d *decoder) append(o op) {
	for len(d.ops) > 0 {
		first := d.last(0)
		fused, ok := d.fuse(first, o)
		if !ok {
			break
		}
		fused.pc, fused.before, fused.after = first.pc, first.before, o.after
		d.ops, o = d.ops[:len(d.ops)-1], fused
	}
	d.ops = append(d.ops, o)
}

// last returns the op n places before the last, or an opPlain if there is none.
func (d *decoder) last(n int) op {
	if n >= len(d.ops) {
		return op{}
	}
	return d.ops[len(d.ops)-1-n]
}

// replaceLast puts o in place of the last n ops and the present instruction.
func (d *decoder) replaceLast(n int, o op) {
	first := d.last(n - 1)
	o.pc, o.before, o.after = first.pc, first.before, d.count+1
	d.ops = d.ops[:len(d.ops)-n]
	d.append(o)
}

func (d *decoder) cpush() bool {
	d.dependOn(d.next, d.next)
	if d.v.memory[d.next] == 'P' {
		d.next++
		d.add(op{kind: opStartFrame})
		return true
	}
	count := d.last(0).value
	if d.last(0).kind != opPush || count < 1 || count > maxCpush {
		return false
	}
	d.account(1+int(count), 1)
	for n := range int(count) {
		if word := d.last(1 + n); word.kind != opPush || word.value != 0 {
			d.replaceLast(1, op{kind: opExtendFrame, value: count})
			return true
		}
	}
	d.replaceLast(1+int(count), op{kind: opZeroLocals, span: count})
	return true
}

// ret decodes that inline as a whole, if it starts here.
func (d *decoder) ret() bool {
	const instructions = 6
	end := d.at + uint16(len(isa.Ret))
	if d.at >= d.v.Here || end > d.v.Here || d.count >= maxTrace || string(d.v.memory[d.at:end]) != isa.Ret {
		return false
	}
	for at := d.at; at < end; at++ {
		if d.v.traps.breaksAt(at) {
			return false
		}
	}
	d.dependOn(d.at, end-1)
	d.account(0, 2)
	d.account(2, 0)
	o := op{kind: opReturn, pc: d.at, before: d.count, after: d.count + instructions}
	d.count += instructions - 1
	if n := len(d.returns) - 1; n >= 0 {
		d.returns, d.next, o.target = d.returns[:n], d.returns[n], d.returns[n]
		d.ops = append(d.ops, o)
		return true
	}
	d.ops, d.closed = append(d.ops, o), true
	d.add(op{kind: opExit}) // for a return that does go to address 0
	return true
}

// jump follows a jmp if it can tell or guess where that leads.
func (d *decoder) jump() {
	last, previous := d.last(0), d.last(1)
	calls := last.kind == opEnter && last.span == 0
	switch {
	case last.kind == opPush:
		d.ops, d.next = d.ops[:len(d.ops)-1], last.value
	case calls && previous.kind == opPush:
		d.returns, d.next = append(d.returns, last.value), previous.value
		d.replaceLast(2, last)
	case calls && previous.kind == opReadAt:
		d.returns, d.next = append(d.returns, last.value), d.v.word(previous.value)
		d.replaceLast(2, op{kind: opCall, value: last.value, addend: previous.value, target: d.next, called: d.count + 1})
	default:
		d.add(op{kind: opJump})
		d.closed = true
	}
}

// branch guesses that a jmp? is taken if it leads back, as in a loop.
func (d *decoder) branch() bool {
	address := d.last(0)
	if address.kind != opPush {
		return false
	}
	exit := op{kind: opExitInRange, target: address.value} // the range holds only 0, which is false
	if address.value <= d.at {
		exit.want, exit.target, d.next = true, d.next, address.value
	}
	d.replaceLast(1, exit)
	return true
}
