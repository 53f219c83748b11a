// The registers and the frames of the amd64 core. See docs/internals/z80.md.

#include "go_asm.h"
#include "textflag.h"

// All but WZ are zero above their width. BH, CH and DH cannot share an
// instruction with R8 to R15, so whatever meets them has one of the old registers.
#define rA     AX
#define rBC    BX
#define rB     BH
#define rC     BL
#define rDE    CX
#define rD     CH
#define rE     CL
#define rHL    DX
#define rH     DH
#define rL     DL
#define rPC    SI
#define MEM    DI  // the address of CPU.Mem
#define rF     R8  // F without its carry
#define CARRY  R9  // 0 or 1
#define rSP    R10
#define rWZ    R11
#define CLOCK  R12
#define TABLE  R14 // the address of a dispatchTable
#define T0     BP
#define T1     R15
#define T2     R13

#define FIELD(offset)        ((offset)-CPU_Mem)(MEM)
#define GUARDS(offset)       (CPU_guards+(offset)-CPU_Mem)(MEM)
#define FLAGS(offset, index) (dispatchTable_flags+(offset))(TABLE)(index*1)
#define AT(address)          (MEM)(address*1)
#define COST(states, fetches) ((states)*const_state+(fetches))

// DISPATCH jumps to the handler of the two bytes at PC. Each handler has a copy,
// so that the processor predicts each of them apart.
#define DISPATCH \
	MOVWLZX AT(rPC), T0; \
	JMP     (TABLE)(T0*8)

// A handler starts by charging the clock and moving PC past all that it runs. If
// that or anything else is out of the ordinary, it takes both back and returns,
// and the Go core runs the next instruction.
#define ENTER(name, size, cost) \
	TEXT name<>(SB), NOSPLIT|NOFRAME, $0; \
	SUBQ $(cost), CLOCK; \
	JLT  refund; \
	ADDW $(size), rPC; \
	JCS  undo

#define UNDO(size, cost) \
undo: \
	SUBW $(size), rPC; \
refund: \
	ADDQ $(cost), CLOCK; \
	RET

// LIST fills in element i of the list of handlers.
#define LIST(i, name, key, role) \
	DATA ·handlers+((i)*handler__size+handler_code)(SB)/8, $name<>(SB); \
	DATA ·handlers+((i)*handler__size+handler_key)(SB)/2, $(key); \
	DATA ·handlers+((i)*handler__size+handler_role)(SB)/1, $(role)

#define SINGLE(i, name, key, role, size, cost, body) \
	LIST(i, name, key, role); \
	ENTER(name, size, cost); \
	body; \
	DISPATCH; \
undoLast: \
	UNDO(size, cost)

// The first half of a pair is one byte long and does not branch.
#define PAIR(i, name, key, role, firstCost, first, size, cost, last) \
	LIST(i, name, key, role); \
	ENTER(name, 1+size, firstCost+cost); \
	first; \
	last; \
	DISPATCH; \
undoLast: \
	SUBW $(size), rPC; \
	ADDQ $(cost), CLOCK; \
	RET; \
	UNDO(1+size, firstCost+cost)

// STILL follows a first half that stores, which may have changed the opcode of the last.
#define STILL(opcode, size) \
	CMPB (-size)AT(rPC), $(opcode); \
	JNE  undoLast

// TRAP is the body of ED FE.
#define TRAP \
	MOVB $1, FIELD(CPU_passedTrap); \
	RET

// INDEXED_BIT is the handler of DD CB or FD CB. It leaves the operand's address
// in T2, and dispatches on the fourth byte.
#define INDEXED_BIT(i, name, key, register) \
	LIST(i, name, key, 0); \
	TEXT name<>(SB), NOSPLIT|NOFRAME, $0; \
	MOVBLSX 2 AT(rPC), T2; \
	ADDW    register, T2; \
	MOVBLZX 3 AT(rPC), T0; \
	JMP     dispatchTable_byFourthByte(TABLE)(T0*8)
