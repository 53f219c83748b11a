package core

// An op is a run of instructions that the fast path executes as one: any NOPs,
// then a literal, an instruction, or both, and a short jump after a condition.
type op struct {
	kind     kind
	slot     uint8  // of a frame instruction
	size     uint8  // in bytes, and so in instructions
	at       uint16 // its address
	literal  int16
	distance int16  // of a jump
	target   uint16 // of a jump
}

// next returns the address after o.
func (o *op) next() int { return int(o.at) + int(o.size) }

type kind uint8

const (
	slow  kind = iota // left to step
	opEnd             // of a block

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

	// A condition and the jump after it.
	opBranchZero
	opBranchNonzero
	opBranchEqual
	opBranchUnequal
	opBranchAtLeast
	opBranchLess

	// Two or three ops that programs often write together.
	opOffset    // dup 4 +
	opAddSlot   // 0 f> +
	opPoke      // 1 stb drop
	opDecDup    // 1- dup
	opIfZero    // dup 0? 3 jmp
	opIfNonzero // dup /0? 3 jmp
	opCountDown // 1- dup /0? 3 loop
	opCountUp   // 1+ 9 <? 3 loop

	// These end a block: the next op, or the depth at it, is not known.
	opDropFrame
	opJump
	opCall
	opReturn
)

func (k kind) endsBlock() bool { return k >= opDropFrame }

// forms gives the kinds of an instruction alone and after a literal, where it
// has them, and how it changes the depth.
var forms = [256]struct {
	alone, afterLiteral kind
	effect              int8
}{
	RPICK:   {opPick, 0, 1},
	RSWAP:   {opExchange, 0, 0},
	RMOV:    {opMove, 0, -1},
	DROP:    {opDrop, 0, -1},
	DUP:     {opDup, 0, 1},
	NSWAP:   {opSwapBelow, 0, 0},
	NEG:     {opNeg, 0, 0},
	INC:     {opInc, 0, 0},
	DEC:     {opDec, 0, 0},
	ADD:     {opAdd, opAddLiteral, -1},
	SUB:     {opSub, opSubLiteral, -1},
	AND:     {opAnd, opAndLiteral, -1},
	OR:      {opOr, opOrLiteral, -1},
	XOR:     {opXor, 0, -1},
	SHR:     {opShr, opShrLiteral, -1},
	SHL:     {opShl, opShlLiteral, -1},
	MUL:     {opMul, opMulLiteral, -1},
	DIV:     {opDiv, opDivLiteral, -1},
	CZERO:   {opZero, 0, -1},
	CNZERO:  {opNonzero, 0, -1},
	CEQ:     {opEqual, opEqualLiteral, -1},
	CNEQ:    {opUnequal, opUnequalLiteral, -1},
	CGEQ:    {opAtLeast, opAtLeastLiteral, -1},
	CLESS:   {opLess, opLessLiteral, -1},
	ILOADB:  {opLoadByte, 0, 0},
	ILOADW:  {opLoadWord, 0, 0},
	STOREB:  {opStoreByte, opStoreLiteral, -1},
	STOREW:  {opStoreWord, 0, -1},
	ASTOREB: {opStoreByteAt, 0, -1},
	ASTOREW: {opStoreWordAt, 0, -1},
	FSET:    {0, opSetFrame, -1},
	FKEEP:   {0, opDropFrame, -1},
	RET:     {opReturn, 0, 0},
	CALL:    {0, opCall, -1},
	JMP:     {0, opJump, -1},
	LOOP:    {0, opJump, -1},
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

// idioms gives the kind of two ops in a row. At most one of them has a literal,
// and only the first may have a slot or stop the fast path.
var idioms = map[[2]kind]kind{
	{opDup, opAddLiteral}:       opOffset,
	{opPick, opAdd}:             opAddSlot,
	{opStoreLiteral, opDrop}:    opPoke,
	{opDec, opDup}:              opDecDup,
	{opDup, opBranchZero}:       opIfZero,
	{opDup, opBranchNonzero}:    opIfNonzero,
	{opDecDup, opBranchNonzero}: opCountDown,
	{opInc, opBranchLess}:       opCountUp,
}

// absorb makes o do the work of the op after it too, if the two are an idiom.
func (o *op) absorb(next op) bool {
	idiom, ok := idioms[[2]kind{o.kind, next.kind}]
	if ok {
		o.kind, o.size = idiom, o.size+next.size
		o.literal, o.distance, o.target = o.literal|next.literal, next.distance, next.target
	}
	return ok
}

const (
	maxPrefix = 6             // NOPs and LITs at the start of an op
	maxSpan   = maxPrefix + 3 // the most bytes that an op depends on
)

// decode returns the op at the start of code, which lies at pc, and how many
// cells it adds to the stack.
func decode(code []byte, pc uint16) (o op, effect int) {
	o.at = pc
	for o.size < maxPrefix && Opcode(code[o.size]) == NOP {
		o.size++
	}
	nops := o.size
	for ; o.size < maxPrefix && Opcode(code[o.size]).IsLiteral(); o.size++ {
		o.literal = o.literal<<7 | int16(code[o.size])
	}
	instruction, slot := Opcode(code[o.size]).Split()
	form := forms[instruction]
	switch hasLiteral := o.size > nops; {
	case instruction.IsLiteral() || !hasLiteral && form.alone == 0:
		return op{kind: slow}, 0
	case !hasLiteral:
		o.kind, o.slot, effect = form.alone, slot, int(form.effect)
	case form.afterLiteral == 0 || isRare(instruction, o.literal):
		o.kind = opLiteral
		return o, 1
	default:
		o.kind, effect = form.afterLiteral, 1+int(form.effect)
	}
	o.size++
	if slot == SlotN {
		o.kind = onN[o.kind]
	}
	if o.kind == opJump {
		o.aim(instruction, o.literal)
	}
	distance, jump := code[o.size], Opcode(code[o.size+1])
	if branch, ok := branches[o.kind]; ok && Opcode(distance).IsLiteral() && (jump == JMP || jump == LOOP) {
		o.kind, o.size = branch, o.size+2
		o.aim(jump, int16(distance))
	}
	return o, effect
}

// aim sets where the JMP or LOOP at the end of o goes.
func (o *op) aim(jump Opcode, distance int16) {
	o.distance, o.target = distance, jumpTarget(jump, uint16(o.next()), distance)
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
