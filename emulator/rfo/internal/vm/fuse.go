package vm

import "math"

// fuse returns one op that does what first and then second do, if there is one.
func (d *decoder) fuse(first, second op) (fused op, ok bool) {
	switch first.kind {
	case opPush:
		return d.fuseLiteral(first.value, second)
	case opScale:
		return fuseScale(first, second)
	case opLocalAddress:
		return fuseLocalAddress(first.value, second)
	case opReadLocal:
		return fuseLocal(first, second)
	case opEqual, opLess, opGreater, opInRange:
		return fuseTest(first, second)
	case opEnter, opCall:
		first.span += second.span
		return first, second.kind == opZeroLocals
	case opDup:
		keeps := second.kind == opExitInRange
		second.kind = opExitKeptInRange
		return second, keeps
	}
	return op{}, false
}

// adds reports whether the op only adds its addend.
func (o *op) adds() bool { return o.kind == opScale && o.value == 1 }

// fuseLiteral gives o its top operand, n, ahead of time.
func (d *decoder) fuseLiteral(n uint16, o op) (fused op, ok bool) {
	switch o.kind {
	case opAdd:
		return op{kind: opScale, value: 1, addend: n}, true
	case opSub:
		return op{kind: opScale, value: 1, addend: -n}, true
	case opMul:
		return op{kind: opScale, value: n}, true
	case opShl:
		return op{kind: opScale, value: 1 << n}, true
	case opShr:
		return op{kind: opShrValue, value: min(n, 16)}, true
	case opBitAnd:
		return op{kind: opBitAndValue, value: n}, true
	case opScale:
		return op{kind: opPush, value: n*o.value + o.addend}, true
	case opAddLocal:
		return op{kind: opReadLocal, value: o.value, addend: n + o.addend}, true

	case opEqual:
		return op{kind: opInRange, low: n, want: o.want}, true
	case opLess: // outside n to the largest word
		return op{kind: opInRange, low: n, span: math.MaxUint16 - n, want: !o.want}, true
	case opGreater: // outside 0 to n
		return op{kind: opInRange, span: n, want: !o.want}, true

	// What is allotted stays so for as long as the traces last.
	case opRead:
		return op{kind: opReadAt, value: n + o.addend}, d.v.wholeWord(n + o.addend)
	case opWrite:
		return op{kind: opWriteAt, value: n + o.addend}, d.v.wholeWord(n + o.addend)
	case opStartFrame:
		return op{kind: opEnter, value: n}, true
	}
	return op{}, false
}

func fuseScale(scale, o op) (fused op, ok bool) {
	switch o.kind {
	case opScale:
		return op{kind: opScale, value: scale.value * o.value, addend: scale.addend*o.value + o.addend}, true
	case opRead, opReadByte, opWrite, opWriteByte:
		o.addend += scale.addend
		return o, scale.adds()
	case opExitKeptInRange:
		o.kind, o.addend = opExitSteppedInRange, scale.addend
		return o, scale.adds()
	}
	return op{}, false
}

func fuseLocalAddress(offset uint16, o op) (fused op, ok bool) {
	offset += o.addend
	switch {
	case o.adds():
		return op{kind: opLocalAddress, value: offset}, true
	case o.kind == opRead:
		return op{kind: opReadLocal, value: offset}, offset <= maxLocal
	case o.kind == opWrite:
		return op{kind: opWriteLocal, value: offset}, offset <= maxLocal
	}
	return op{}, false
}

func fuseLocal(read, o op) (fused op, ok bool) {
	switch {
	case o.adds():
		read.addend += o.addend
	case o.kind == opAdd:
		read.kind = opAddLocal
	case o.kind == opWriteLocal:
		read.kind, read.target = opCopyLocal, o.value
	case o.kind == opExitInRange:
		o.kind, o.value, o.low = opExitLocalInRange, read.value, o.low-read.addend
		return o, true
	default:
		return op{}, false
	}
	return read, true
}

// exits holds the op that leaves the trace on each test.
var exits = map[opKind]opKind{
	opEqual: opExitEqual, opLess: opExitLess, opGreater: opExitGreater, opInRange: opExitInRange,
}

// fuseTest merges a test with a not or a jmp? that looks at its result.
func fuseTest(test, o op) (fused op, ok bool) {
	if o.kind != opInRange && o.kind != opExitInRange || o.low != 0 || o.span != 0 {
		return op{}, false
	}
	test.want = test.want != o.want
	if o.kind == opExitInRange {
		test.kind, test.target = exits[test.kind], o.target
	}
	return test, true
}
