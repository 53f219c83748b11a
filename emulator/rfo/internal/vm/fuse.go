package vm

import "math"

// fuse returns one op that does what first and then second do, if there is one.
func fuse(first, second op) (fused op, ok bool) {
	switch first.kind {
	case opPush:
		return fuseLiteral(first.value, second)
	case opEqual, opLess, opGreater, opInRange:
		return fuseTest(first, second)
	}

	type pair struct{ first, second opKind }
	switch (pair{first.kind, second.kind}) {
	case pair{opLocalAddress, opAddValue}:
		first.value += second.value
		return first, true
	case pair{opLocalAddress, opRead}:
		return op{kind: opReadLocal, value: first.value + second.addend}, true
	case pair{opLocalAddress, opWrite}:
		return op{kind: opWriteLocal, value: first.value}, true
	case pair{opReadLocal, opAddValue}:
		first.addend += second.value
		return first, true
	case pair{opReadLocal, opAdd}:
		first.kind = opAddLocal
		return first, true
	case pair{opReadLocal, opExitInRange}:
		second.kind, second.value, second.low = opExitLocalInRange, first.value, second.low-first.addend
		return second, true
	case pair{opReadLocal, opEndFrame}:
		return op{kind: opLeaveFrame, value: first.value}, first.addend == 0
	case pair{opLeaveFrame, opJump}:
		return op{kind: opReturn, value: first.value, target: second.target}, true
	case pair{opAddValue, opRead}, pair{opAddValue, opReadByte}:
		second.addend += first.value
		return second, true
	case pair{opDup, opExitInRange}:
		second.kind = opExitKeptInRange
		return second, true
	case pair{opAddValue, opExitKeptInRange}:
		second.kind, second.addend = opExitSteppedInRange, first.value
		return second, true
	}
	return op{}, false
}

// fuseLiteral gives o its top operand, n, ahead of time.
func fuseLiteral(n uint16, o op) (fused op, ok bool) {
	switch o.kind {
	case opAdd:
		return op{kind: opAddValue, value: n}, true
	case opSub:
		return op{kind: opAddValue, value: -n}, true
	case opMul:
		return op{kind: opMulValue, value: n}, true
	case opShl:
		return op{kind: opMulValue, value: 1 << n}, true
	case opShr:
		return op{kind: opShrValue, value: n}, true
	case opBitAnd:
		return op{kind: opBitAndValue, value: n}, true
	case opAddValue:
		return op{kind: opPush, value: n + o.value}, true
	case opMulValue:
		return op{kind: opPush, value: n * o.value}, true

	case opEqual:
		return op{kind: opInRange, low: n, want: o.want}, true
	case opLess: // outside n to the largest word
		return op{kind: opInRange, low: n, span: math.MaxUint16 - n, want: !o.want}, true
	case opGreater: // outside 0 to n
		return op{kind: opInRange, span: n, want: !o.want}, true

	case opRead:
		return op{kind: opReadAt, value: n + o.addend}, true
	case opWrite:
		return op{kind: opWriteAt, value: n}, true
	case opStartFrame:
		return op{kind: opEnter, value: n}, true
	}
	return op{}, false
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
