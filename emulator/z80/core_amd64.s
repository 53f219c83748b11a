//go:build !purego

#include "core_amd64.h"

// func runHandlers(c *CPU, table *dispatchTable, now clock) clock
//
// The frame is there so that BP is saved.
TEXT ·runHandlers(SB), NOSPLIT, $8-32
	MOVQ    c+0(FP), MEM
	ADDQ    $CPU_Mem, MEM
	MOVQ    table+8(FP), TABLE
	MOVQ    now+16(FP), CLOCK
	MOVBLZX FIELD(Registers_A), rA
	MOVBLZX FIELD(Registers_F), rF
	MOVL    rF, CARRY
	ANDL    $const_flagC, CARRY
	XORL    CARRY, rF
	MOVWLZX FIELD(Registers_BC), rBC
	MOVWLZX FIELD(Registers_DE), rDE
	MOVWLZX FIELD(Registers_HL), rHL
	MOVWLZX FIELD(Registers_SP), rSP
	MOVWLZX FIELD(Registers_PC), rPC
	MOVWLZX FIELD(Registers_WZ), rWZ
	CALL    dispatch<>(SB)
	ORL     CARRY, rF
	MOVB    rA, FIELD(Registers_A)
	MOVB    rF, FIELD(Registers_F)
	MOVW    rBC, FIELD(Registers_BC)
	MOVW    rDE, FIELD(Registers_DE)
	MOVW    rHL, FIELD(Registers_HL)
	MOVW    rSP, FIELD(Registers_SP)
	MOVW    rPC, FIELD(Registers_PC)
	MOVW    rWZ, FIELD(Registers_WZ)
	MOVQ    CLOCK, ret+24(FP)
	RET

TEXT dispatch<>(SB), NOSPLIT|NOFRAME, $0
	DISPATCH

// leave is the handler of all that is left to the Go core.
TEXT leave<>(SB), NOSPLIT|NOFRAME, $0
	RET

// checkBreak stands before every handler while there are breaks.
TEXT checkBreak<>(SB), NOSPLIT|NOFRAME, $0
	MOVQ  FIELD(CPU_traps), T1
	TESTB $const_breakMark, traps_marks(T1)(rPC*1)
	JNE   stop
	MOVQ  dispatchTable_behind(TABLE), T1
	JMP   (T1)(T0*8)

stop:
	RET

// func ownHandlers() (leave, checkBreak uintptr)
TEXT ·ownHandlers(SB), NOSPLIT, $0-16
	LEAQ leave<>(SB), AX
	MOVQ AX, leave+0(FP)
	LEAQ checkBreak<>(SB), AX
	MOVQ AX, checkBreak+8(FP)
	RET

// STORE does what CPU.store does, with the address in T2 and the value in T1,
// which lies within one slot. It changes T0, and keeps its starting point in X0.
#define STORE(move, test, watched) \
	MOVL  T2, T0; \
	SHRL  $14, T0; \
	CMPB  GUARDS(guards_rom)(T0*1), $0; \
	JNE   done; \
	MOVQ  T2, X0; \
twin: \
	move  T1, AT(T2); \
	MOVQ  FIELD(CPU_traps), T0; \
	TESTQ T0, T0; \
	JEQ   next; \
	test  $(watched), traps_marks(T0)(T2*1); \
	JNE   hit; \
next: \
	MOVL  T2, T0; \
	SHRL  $14, T0; \
	ADDW  GUARDS(guards_toTwin)(T0*2), T2; \
	MOVQ  X0, T0; \
	CMPL  T2, T0; \
	JNE   twin; \
done: \
	RET; \
hit: \
	MOVB  $1, FIELD(CPU_Caught); \
	MOVB  $1, FIELD(CPU_Hit); \
	JMP   next

TEXT z80_storeByte(SB), NOSPLIT|NOFRAME, $0
	STORE(MOVB, TESTB, const_watchMark)

// A word goes in whole if it can, since loading one that went in by halves is slow.
TEXT z80_storeWord(SB), NOSPLIT|NOFRAME, $0
	LEAL  1(T2), T0
	TESTL $(const_slotSize-1), T0
	JEQ   halves
	STORE(MOVW, TESTW, const_watchMark*0x101)

halves:
	CALL z80_storeByte(SB)
	SHRL $8, T1
	INCW T2
	JMP  z80_storeByte(SB)
