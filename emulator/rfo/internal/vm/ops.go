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
}

func (o *op) inRange(word uint16) bool { return word-o.low <= o.span }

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
	opAddValue
	opMulValue
	opBitAndValue
	opShrValue
	opAddLocal

	opEqual
	opLess
	opGreater
	opInRange // any comparison with a literal, and not

	opReadByte // at the top entry + addend
	opRead     // likewise
	opReadAt   // at value
	opWriteByte
	opWrite
	opWriteAt

	opLocalAddress // cbase + value
	opReadLocal    // adds addend to the word there
	opWriteLocal
	opExtendFrame // by value entries
	opStartFrame  // above the top entry
	opEnter       // starts a frame above value, a return address
	opEndFrame
	opLeaveFrame // reads a local, then ends the frame

	// These leave the trace for target if their test says so.
	opExitEqual
	opExitLess
	opExitGreater
	opExitInRange
	opExitLocalInRange
	opExitKeptInRange    // leaves the entry that it tests
	opExitSteppedInRange // adds addend to that entry first
	opExit               // always

	// These jump to an address that is known only at run time. The trace goes
	// on if it is target, the decoder's guess.
	opJump
	opReturn // opLeaveFrame, then opJump
)
