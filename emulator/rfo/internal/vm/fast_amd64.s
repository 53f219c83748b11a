//go:build !purego

// The ops of fast.go, as threaded code: each handler ends by jumping to the next
// one. The decoder and readyTrace have checked all that is not checked here.

#include "go_asm.h"
#include "textflag.h"

#define VM     DI
#define OP     SI  // the op being run
#define TOS    AX  // the top entry of the data stack, which is stale in memory
#define SLOT   BX  // points at the place of that entry
#define TABLE  R8
#define BASE   R9  // Frame.Base
#define TOP    R10 // Frame.Top
#define LOCALS R11 // points at the frame's first word
#define FRAMES R12
#define FUEL   R13
#define GUARDS R15
// CX and DX are scratch.

#define SECOND         -4(SLOT)
#define REGISTER(name) (VM_registers+name)(VM)
#define MEMORY(at)     VM_memory(VM)(at*1)
#define CALL_STACK(i)  (VM_memory+const_callStack)(VM)(i*2)

#define HANDLER(kind, name) \
	DATA handlers<>+(8*kind)(SB)/8, $name(SB); \
	TEXT name(SB), NOSPLIT|NOFRAME, $0-0

#define DISPATCH MOVBLZX op_kind(OP), CX; JMP (TABLE)(CX*8)
#define NEXT     ADDQ $op__size, OP; DISPATCH

// The assembler has no conditional jump to another function.
#define REFUSAL  refused: JMP refuse<>(SB)

#define PUSH     MOVL TOS, (SLOT); ADDQ $4, SLOT
#define DROP     MOVL SECOND, TOS; SUBQ $4, SLOT
#define DROP_TWO MOVL -8(SLOT), TOS; SUBQ $8, SLOT
#define NUMBER   MOVWLZX TOS, TOS

// OPERANDS takes ( a b ) off the stack as TOS and CX, without their types.
#define OPERANDS MOVWLZX TOS, CX; MOVWLZX SECOND, TOS; SUBQ $4, SLOT

// LOCAL reads the local at op.value into r, and STORE puts the word in r, which it spoils.
#define LOCAL(r)        MOVWLZX op_value(OP), r; MOVWLZX (LOCALS)(r*1), r; ROLW $8, r
#define STORE(r, place) ROLW $8, r; MOVW r, place

// IN_RANGE sets CL to op.inRange of CX.
#define IN_RANGE SUBW op_low(OP), CX; CMPW CX, op_span(OP); SETLS CL

// These finish a test whose outcome is in CL.
#define GIVE_FLAG XORB op_want(OP), CL; XORB $1, CL; MOVBLZX CL, TOS; NEXT
#define MAY_EXIT  CMPB CL, op_want(OP); JEQ exit; NEXT; exit: MOVWLZX op_target(OP), DX; LEAVE

// ADDRESS puts TOS + op.addend in CX. The others refuse what CX points at unless
// it is allotted, a wholeWord, or isData.
#define ADDRESS MOVWLZX op_addend(OP), CX; ADDL TOS, CX; MOVWLZX CX, CX
#define CHECK_BYTE \
	CMPW CX, REGISTER(registers_Here); JCS allotted; \
	CMPL CX, $const_callStack; JCS refused; \
allotted:
#define CHECK_WORD \
	MOVWLZX REGISTER(registers_Here), DX; DECL DX; CMPL CX, DX; JLT allotted; \
	LEAL -const_callStack(CX), DX; CMPL DX, $(2*const_callWords-1); JCC refused; \
allotted:
#define CHECK_DATA(compare) \
	CMPW CX, REGISTER(registers_Protect); JCS refused; \
	compare (GUARDS)(CX*1), $0; JNE refused

// CHECK_ROOM refuses unless the call stack can take as many words as CX says.
#define CHECK_ROOM LEAL (TOP)(CX*1), DX; CMPL DX, $const_safeTop; JHI refused

// ENTER starts a frame above the word in CX.
#define ENTER \
	MOVW BASE, (VM_marks+frame_Base)(VM)(FRAMES*4); \
	MOVW TOP, (VM_marks+frame_Top)(VM)(FRAMES*4); \
	INCL FRAMES; \
	STORE(CX, CALL_STACK(TOP)); \
	INCL TOP; \
	MOVL TOP, BASE; \
	LEAQ CALL_STACK(BASE), LOCALS

#define END_FRAME \
	DECL    FRAMES; \
	MOVWLZX (VM_marks+frame_Base)(VM)(FRAMES*4), BASE; \
	MOVWLZX (VM_marks+frame_Top)(VM)(FRAMES*4), TOP; \
	LEAQ    CALL_STACK(BASE), LOCALS

// ZEROS_AND_NEXT appends op.span zeros to the frame.
#define ZEROS_AND_NEXT \
	MOVWLZX op_span(OP), CX; TESTL CX, CX; JNE zero; NEXT; \
zero: \
	MOVW $0, CALL_STACK(TOP); INCL TOP; DECL CX; JNE zero; NEXT

// CHECK_CALL refuses unless there is room for a frame of op.span words.
#define CHECK_CALL \
	CMPL FRAMES, $const_maxFrames; JCC refused; \
	MOVWLZX op_span(OP), CX; INCL CX; CHECK_ROOM

// LEAVE goes on at the address in DX: in its trace if readyTrace would give one.
#define LEAVE \
	MOVW    DX, REGISTER(registers_PC); \
	MOVWLZX op_after(OP), CX; SUBQ CX, FUEL; \
	CMPQ    FUEL, $const_traceFuel; JLT unready; \
	CMPQ    DX, (VM_cache+cache_traces+8)(VM); JCC unready; \
	MOVQ    (VM_cache+cache_traces)(VM), CX; MOVQ (CX)(DX*8), DX; TESTQ DX, DX; JEQ unready; \
	LEAQ    (4-VM_data)(SLOT), CX; SUBQ VM, CX; SHRL $2, CX; \
	CMPQ    CX, trace_needs(DX); JLT unready; \
	ADDQ    trace_grows(DX), CX; CMPQ CX, $const_dataSize; JGE unready; \
	MOVQ    trace_ops(DX), OP; DISPATCH; \
unready: \
	MOVL $1, DX; RET

// func runTracesInAssembly(v *VM, t *trace) bool
TEXT ·runTracesInAssembly(SB), NOSPLIT, $0-17
	MOVQ    v+0(FP), VM
	MOVQ    t+8(FP), OP
	MOVQ    trace_ops(OP), OP
	LEAQ    handlers<>(SB), TABLE
	MOVWLZX REGISTER(registers_Depth), CX
	LEAQ    (VM_data-4)(VM)(CX*4), SLOT
	MOVL    (SLOT), TOS
	MOVWLZX REGISTER(registers_Frame+frame_Base), BASE
	MOVWLZX REGISTER(registers_Frame+frame_Top), TOP
	LEAQ    CALL_STACK(BASE), LOCALS
	MOVWLZX REGISTER(registers_Frames), FRAMES
	MOVQ    VM_fuel(VM), FUEL
	MOVQ    (VM_cache+cache_guards)(VM), GUARDS

	CALL start<>(SB) // the last handler returns here, with the result in DX

	MOVL TOS, (SLOT)
	LEAQ (4-VM_data)(SLOT), CX
	SUBQ VM, CX
	SHRL $2, CX
	MOVW CX, REGISTER(registers_Depth)
	MOVW BASE, REGISTER(registers_Frame+frame_Base)
	MOVW TOP, REGISTER(registers_Frame+frame_Top)
	MOVW FRAMES, REGISTER(registers_Frames)
	MOVQ FUEL, VM_fuel(VM)
	MOVB DX, ret+16(FP)
	RET

TEXT start<>(SB), NOSPLIT|NOFRAME, $0-0
	DISPATCH

HANDLER(const_opPlain, refuse<>)
	MOVWLZX op_before(OP), CX; SUBQ CX, FUEL
	MOVWLZX op_pc(OP), CX; MOVW CX, REGISTER(registers_PC)
	XORL    DX, DX
	RET

HANDLER(const_opPush, push<>)
	PUSH; MOVWLZX op_value(OP), TOS; NEXT

HANDLER(const_opDup, dup<>)
	PUSH; NEXT

HANDLER(const_opSwap, swap<>)
	MOVL SECOND, CX; MOVL TOS, SECOND; MOVL CX, TOS; NEXT

HANDLER(const_opDrop, drop<>)
	DROP; NEXT

HANDLER(const_opOver, over<>)
	MOVL SECOND, CX; PUSH; MOVL CX, TOS; NEXT

HANDLER(const_opRetype, retype<>)
	MOVWLZX op_value(OP), CX; SHLL $16, CX; NUMBER; ORL CX, TOS; NEXT

HANDLER(const_opHere, here<>)
	PUSH; MOVWLZX REGISTER(registers_Here), TOS; NEXT

HANDLER(const_opAdd, add<>)
	ADDL SECOND, TOS; SUBQ $4, SLOT; NUMBER; NEXT

HANDLER(const_opSub, sub<>)
	MOVL TOS, CX; DROP; SUBL CX, TOS; NUMBER; NEXT

HANDLER(const_opMul, mul<>)
	IMULL SECOND, TOS; SUBQ $4, SLOT; NUMBER; NEXT

HANDLER(const_opDiv, div<>)
	TESTW TOS, TOS; JEQ refused
	OPERANDS; XORL DX, DX; DIVL CX; NEXT
	REFUSAL

HANDLER(const_opMod, mod<>)
	TESTW TOS, TOS; JEQ refused
	OPERANDS; XORL DX, DX; DIVL CX; MOVL DX, TOS; NEXT
	REFUSAL

HANDLER(const_opBitAnd, bitAnd<>)
	ANDL SECOND, TOS; SUBQ $4, SLOT; NUMBER; NEXT

HANDLER(const_opBitOr, bitOr<>)
	ORL SECOND, TOS; SUBQ $4, SLOT; NUMBER; NEXT

HANDLER(const_opBitXor, bitXor<>)
	XORL SECOND, TOS; SUBQ $4, SLOT; NUMBER; NEXT

HANDLER(const_opShl, shl<>)
	OPERANDS; MOVL $16, DX; CMPL CX, DX; CMOVLHI DX, CX; SHLL CX, TOS; NUMBER; NEXT

HANDLER(const_opShr, shr<>)
	OPERANDS; MOVL $16, DX; CMPL CX, DX; CMOVLHI DX, CX; SHRL CX, TOS; NEXT

HANDLER(const_opAnd, and<>)
	OPERANDS; IMULL CX, TOS; TESTL TOS, TOS; SETNE CL; MOVBLZX CL, TOS; NEXT

HANDLER(const_opOr, or<>)
	OPERANDS; ORL CX, TOS; SETNE CL; MOVBLZX CL, TOS; NEXT

HANDLER(const_opScale, scale<>)
	IMULW op_value(OP), TOS; ADDW op_addend(OP), TOS; NUMBER; NEXT

HANDLER(const_opBitAndValue, bitAndValue<>)
	MOVWLZX op_value(OP), CX; ANDL CX, TOS; NEXT

HANDLER(const_opShrValue, shrValue<>)
	MOVWLZX op_value(OP), CX; NUMBER; SHRL CX, TOS; NEXT

HANDLER(const_opAddLocal, addLocal<>)
	LOCAL(CX); ADDW op_addend(OP), CX; ADDL CX, TOS; NUMBER; NEXT

HANDLER(const_opEqual, equal<>)
	OPERANDS; CMPL TOS, CX; SETEQ CL; GIVE_FLAG

HANDLER(const_opLess, less<>)
	OPERANDS; CMPL TOS, CX; SETCS CL; GIVE_FLAG

HANDLER(const_opGreater, greater<>)
	OPERANDS; CMPL TOS, CX; SETHI CL; GIVE_FLAG

HANDLER(const_opInRange, inRange<>)
	MOVL TOS, CX; IN_RANGE; GIVE_FLAG

HANDLER(const_opReadByte, readByte<>)
	ADDRESS; CHECK_BYTE
	MOVBLZX MEMORY(CX), TOS; NEXT
	REFUSAL

HANDLER(const_opRead, read<>)
	ADDRESS; CHECK_WORD
	MOVWLZX MEMORY(CX), TOS; ROLW $8, TOS; NEXT
	REFUSAL

HANDLER(const_opWriteByte, writeByte<>)
	ADDRESS; CHECK_BYTE; CHECK_DATA(CMPB)
	MOVL SECOND, DX; MOVB DX, MEMORY(CX); DROP_TWO; NEXT
	REFUSAL

HANDLER(const_opWrite, write<>)
	ADDRESS; CHECK_WORD; CHECK_DATA(CMPW)
	MOVL SECOND, DX; STORE(DX, MEMORY(CX)); DROP_TWO; NEXT
	REFUSAL

HANDLER(const_opReadAt, readAt<>)
	PUSH; MOVWLZX op_value(OP), CX; MOVWLZX MEMORY(CX), TOS; ROLW $8, TOS; NEXT

HANDLER(const_opWriteAt, writeAt<>)
	MOVWLZX op_value(OP), CX; CHECK_DATA(CMPW)
	STORE(TOS, MEMORY(CX)); DROP; NEXT
	REFUSAL

HANDLER(const_opLocalAddress, localAddress<>)
	PUSH; MOVWLZX op_value(OP), TOS; LEAL const_callStack(TOS)(BASE*2), TOS; NUMBER; NEXT

HANDLER(const_opReadLocal, readLocal<>)
	PUSH; LOCAL(TOS); ADDW op_addend(OP), TOS; NEXT

HANDLER(const_opWriteLocal, writeLocal<>)
	MOVWLZX op_value(OP), CX; STORE(TOS, (LOCALS)(CX*1)); DROP; NEXT

HANDLER(const_opCopyLocal, copyLocal<>)
	LOCAL(DX); ADDW op_addend(OP), DX
	MOVWLZX op_target(OP), CX; STORE(DX, (LOCALS)(CX*1)); NEXT

HANDLER(const_opExtendFrame, extendFrame<>)
	MOVWLZX op_value(OP), CX; CHECK_ROOM
move:
	DECL DX; STORE(TOS, CALL_STACK(DX)); DROP
	CMPL DX, TOP; JNE move
	ADDL CX, TOP; NEXT
	REFUSAL

HANDLER(const_opZeroLocals, zeroLocals<>)
	MOVWLZX op_span(OP), CX; CHECK_ROOM
	ZEROS_AND_NEXT
	REFUSAL

HANDLER(const_opStartFrame, startFrame<>)
	CHECK_CALL
	MOVL TOS, CX; ENTER; DROP; NEXT
	REFUSAL

HANDLER(const_opEnter, enter<>)
	CHECK_CALL
	MOVWLZX op_value(OP), CX; ENTER
	ZEROS_AND_NEXT
	REFUSAL

HANDLER(const_opCall, call<>)
	CHECK_CALL
	MOVWLZX op_addend(OP), DX; MOVWLZX MEMORY(DX), DX; ROLW $8, DX
	MOVWLZX op_value(OP), CX; ENTER
	CMPW    DX, op_target(OP); JNE elsewhere
	ZEROS_AND_NEXT
elsewhere:
	MOVWLZX op_after(OP), CX; SUBW op_called(OP), CX; ADDQ CX, FUEL
	LEAVE
	REFUSAL

HANDLER(const_opEndFrame, endFrame<>)
	TESTL FRAMES, FRAMES; JEQ refused
	END_FRAME; NEXT
	REFUSAL

HANDLER(const_opExitEqual, exitEqual<>)
	CMPW SECOND, TOS; SETEQ CL; DROP_TWO; MAY_EXIT

HANDLER(const_opExitLess, exitLess<>)
	CMPW SECOND, TOS; SETCS CL; DROP_TWO; MAY_EXIT

HANDLER(const_opExitGreater, exitGreater<>)
	CMPW SECOND, TOS; SETHI CL; DROP_TWO; MAY_EXIT

HANDLER(const_opExitInRange, exitInRange<>)
	MOVL TOS, CX; DROP; IN_RANGE; MAY_EXIT

HANDLER(const_opExitLocalInRange, exitLocalInRange<>)
	LOCAL(CX); IN_RANGE; MAY_EXIT

HANDLER(const_opExitKeptInRange, exitKeptInRange<>)
	MOVL TOS, CX; IN_RANGE; MAY_EXIT

HANDLER(const_opExitSteppedInRange, exitSteppedInRange<>)
	ADDRESS; MOVL CX, TOS; IN_RANGE; MAY_EXIT

HANDLER(const_opExit, exitAlways<>)
	MOVWLZX op_target(OP), DX; LEAVE

HANDLER(const_opJump, jump<>)
	MOVWLZX TOS, DX; DROP; LEAVE

HANDLER(const_opReturn, return<>)
	TESTL   BASE, BASE; JEQ refused
	TESTL   FRAMES, FRAMES; JEQ refused
	MOVWLZX -2(LOCALS), DX; ROLW $8, DX; END_FRAME
	CMPW    DX, op_target(OP); JNE elsewhere
	NEXT
elsewhere:
	LEAVE
	REFUSAL

GLOBL handlers<>(SB), RODATA|NOPTR, $(8*(const_opReturn+1))
