package core

import "sync"

// An op is a run of instructions that the fast path executes as one: any NOPs,
// then a literal, an instruction, or both, and a short jump after a condition.
type op struct {
	kind    kind
	size    uint8 // in bytes, and so in instructions
	needs   uint8 // the least depth at which it cannot underflow
	small   uint8 // a frame slot, or the distance of a branch
	literal int16
	target  uint16 // of a jump
}

type kind uint8

const (
	undecoded kind = iota
	slow           // left to step

	opLiteral
	opPick
	opOver
	opDup
	opExchange
	opSwap
	opMove
	opNip
	opDrop
	opSwapBelow
	opNeg
	opInc
	opDec
	opAdd
	opSub
	opAnd
	opOr
	opXor
	opShr
	opShl
	opMul
	opDiv
	opZero
	opNonzero
	opEqual
	opUnequal
	opAtLeast
	opLess
	opLoadByte
	opLoadWord
	opStoreByte
	opStoreWord
	opStoreByteAt
	opStoreWordAt
	opReturn

	// With a literal for T.
	opAddLiteral
	opSubLiteral
	opAndLiteral
	opOrLiteral
	opShrLiteral
	opShlLiteral
	opMulLiteral
	opDivLiteral
	opEqualLiteral
	opUnequalLiteral
	opAtLeastLiteral
	opLessLiteral
	opStoreLiteral
	opSetFrame
	opDropFrame
	opJump
	opCall

	// A condition and the jump after it.
	opBranchZero
	opBranchNonzero
	opBranchEqual
	opBranchUnequal
	opBranchAtLeast
	opBranchLess
)

// forms gives the kinds of an instruction alone and after a literal, where it
// has them, and how many cells it pops.
var forms = [256]struct {
	alone, afterLiteral kind
	pops                uint8
}{
	RPICK:   {opPick, 0, 0},
	RSWAP:   {opExchange, 0, 0},
	RMOV:    {opMove, 0, 1},
	DROP:    {opDrop, 0, 1},
	DUP:     {opDup, 0, 0},
	NSWAP:   {opSwapBelow, 0, 0},
	NEG:     {opNeg, 0, 0},
	INC:     {opInc, 0, 0},
	DEC:     {opDec, 0, 0},
	ADD:     {opAdd, opAddLiteral, 1},
	SUB:     {opSub, opSubLiteral, 1},
	AND:     {opAnd, opAndLiteral, 1},
	OR:      {opOr, opOrLiteral, 1},
	XOR:     {opXor, 0, 1},
	SHR:     {opShr, opShrLiteral, 1},
	SHL:     {opShl, opShlLiteral, 1},
	MUL:     {opMul, opMulLiteral, 1},
	DIV:     {opDiv, opDivLiteral, 1},
	CZERO:   {opZero, 0, 1},
	CNZERO:  {opNonzero, 0, 1},
	CEQ:     {opEqual, opEqualLiteral, 1},
	CNEQ:    {opUnequal, opUnequalLiteral, 1},
	CGEQ:    {opAtLeast, opAtLeastLiteral, 1},
	CLESS:   {opLess, opLessLiteral, 1},
	ILOADB:  {opLoadByte, 0, 0},
	ILOADW:  {opLoadWord, 0, 0},
	STOREB:  {opStoreByte, opStoreLiteral, 1},
	STOREW:  {opStoreWord, 0, 1},
	ASTOREB: {opStoreByteAt, 0, 1},
	ASTOREW: {opStoreWordAt, 0, 1},
	FSET:    {0, opSetFrame, 1},
	FKEEP:   {0, opDropFrame, 1},
	RET:     {opReturn, 0, 0},
	CALL:    {0, opCall, 1},
	JMP:     {0, opJump, 1},
	LOOP:    {0, opJump, 1},
}

// onN gives the kind of a frame instruction for [SlotN].
var onN = map[kind]kind{opPick: opOver, opExchange: opSwap, opMove: opNip}

// branches gives the kind of a condition when a short jump follows it.
var branches = map[kind]kind{
	opZero:           opBranchZero,
	opNonzero:        opBranchNonzero,
	opEqualLiteral:   opBranchEqual,
	opUnequalLiteral: opBranchUnequal,
	opAtLeastLiteral: opBranchAtLeast,
	opLessLiteral:    opBranchLess,
}

const (
	maxPrefix = 6             // NOPs and LITs at the start of an op
	maxSpan   = maxPrefix + 3 // the most bytes that an op depends on
)

// A cache holds the op that starts at each address.
type cache struct {
	ops  [MemorySize]op
	used [MemorySize]bool // whether some op may depend on the byte
}

// spareCaches holds empty caches. One is nine times the size of the memory that
// it describes, so idle CPUs share them.
var spareCaches = sync.Pool{New: func() any { return new(cache) }}

// forget drops the ops that depend on the byte at addr.
func (k *cache) forget(addr int) {
	if k.used[addr] {
		clear(k.ops[max(addr-maxSpan+1, 0) : addr+1])
		k.used[addr] = false
	}
}

// learn decodes the op at pc.
func (k *cache) learn(mem *[MemorySize]byte, pc int) {
	// The fast path writes to the stacks without looking for code there.
	inStacks := pc+maxSpan > spillBase && pc < returnBase+entrySize
	if pc == 0 || pc+maxSpan > MemorySize || inStacks {
		k.ops[pc] = op{kind: slow}
		return
	}
	decoded := decode(mem[pc:pc+maxSpan], uint16(pc))
	k.ops[pc] = decoded
	// A literal also depends on the byte after it, which must not extend it.
	depends := int(decoded.size)
	if decoded.kind == opLiteral || decoded.kind == slow {
		depends++
	}
	for i := range depends {
		k.used[pc+i] = true
	}
}

func decode(code []byte, pc uint16) (o op) {
	for o.size < maxPrefix && Opcode(code[o.size]) == NOP {
		o.size++
	}
	nops := o.size
	for ; o.size < maxPrefix && Opcode(code[o.size]).IsLiteral(); o.size++ {
		o.literal = o.literal<<7 | int16(code[o.size])
	}
	instruction, slot := Opcode(code[o.size]).split()
	form := forms[instruction]
	switch hasLiteral := o.size > nops; {
	case instruction.IsLiteral() || !hasLiteral && form.alone == 0:
		return op{kind: slow}
	case !hasLiteral:
		o.kind, o.needs, o.small = form.alone, form.pops, slot
	case form.afterLiteral == 0 || isRare(instruction, o.literal):
		o.kind = opLiteral
		return o
	default:
		o.kind = form.afterLiteral
	}
	o.size++
	if slot == SlotN {
		o.kind = onN[o.kind]
	}
	if o.kind == opJump {
		o.target = jumpTarget(instruction, pc+uint16(o.size), o.literal)
	}
	distance, jump := code[o.size], Opcode(code[o.size+1])
	if branch, ok := branches[o.kind]; ok && Opcode(distance).IsLiteral() && (jump == JMP || jump == LOOP) {
		o.kind, o.small, o.size = branch, distance, o.size+2
		o.target = jumpTarget(jump, pc+uint16(o.size), int16(distance))
	}
	return o
}

// isRare reports whether the fast path leaves this operand to step.
func isRare(instruction Opcode, t int16) bool {
	switch instruction {
	case DIV:
		return t == 0
	case FSET:
		return uint16(t) > ringSize
	case FKEEP:
		return t != 0
	}
	return false
}
