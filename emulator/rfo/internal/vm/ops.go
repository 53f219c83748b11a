package vm

// An op is one step of a trace: an instruction, or several fused into one.
type op struct {
	kind opKind
	// want turns a test round: the op gives 1, or leaves the trace, if the
	// outcome equals want.
	want      bool
	value     uint16 // a literal, an address or an offset in the frame
	addend    uint16
	low, span uint16 // a range holds the words from low to low+span
	target    uint16 // where the program goes on if the op leaves the trace

	pc            uint16 // of its first instruction
	before, after uint16 // how many of the trace's instructions are done by then
	called        uint16 // and by the jump of an opCall
}

func (o *op) inRange(word uint16) bool { return word-o.low <= o.span }

// An opKind has a case in fast.go and a handler in fast_amd64.s, both in this order.
type opKind uint8

const (
	opPlain opKind = iota // hands the instruction at pc to the plain interpreter

	opPush
	opDup
	opSwap
	opDrop
	opOver
	opRetype
	opHere

	opAdd
	opSub
	opMul
	opDiv
	opMod
	opBitAnd
	opBitOr
	opBitXor
	opShl
	opShr
	opAnd
	opOr

	// These take their second operand from value.
	opScale // multiplies, and then adds addend
	opBitAndValue
	opShrValue
	opAddLocal

	opEqual
	opLess
	opGreater
	opInRange // any comparison with a literal, and not

	opReadByte // at the top entry + addend, like the next three
	opRead
	opWriteByte
	opWrite
	opReadAt // value, which is allotted, like the next
	opWriteAt

	opLocalAddress // cbase + value
	opReadLocal    // adds addend to the word there
	opWriteLocal
	opCopyLocal   // opReadLocal, then opWriteLocal at the offset target
	opExtendFrame // by value entries
	opZeroLocals  // extends the frame by span zeros
	opStartFrame  // above the top entry
	opEnter       // starts a frame of span zeros above value, a return address
	opCall        // opEnter; if the word at addend is not target, it leaves for there before the zeros
	opEndFrame

	// These leave the trace for target if their test says so.
	opExitEqual
	opExitLess
	opExitGreater
	opExitInRange
	opExitLocalInRange
	opExitKeptInRange    // leaves the entry that it tests
	opExitSteppedInRange // adds addend to that entry first
	opExit               // always

	opJump // leaves the trace for the address in the top entry
	// opReturn ends the frame, and jumps to the word below it. The trace goes on
	// if that is target, the decoder's guess.
	opReturn
)
