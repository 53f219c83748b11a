; The instruction set, for the assembler and for SEE. A form is the classes of
; two operands, a prefix and an opcode. The first form that fits is used.

NONE    EQU TAG_NONE

MNEMONIC MACRO name, taker
        LOCAL xt
        IN_SYSTEM
        HEADER xt, name, 0
        TOOL_STUB
        call do_mnemonic
        DW taker, previous_header
        ENDM

; PLAIN is an instruction without operands.
PLAIN   MACRO name, prefix, opcode
        MNEMONIC name, TakeNone
        DB NONE, NONE, prefix, opcode, END_OF_FORMS
        ENDM

; ALU_FORMS ends a mnemonic with the 8-bit forms of an operation on A.
ALU_FORMS MACRO opcode
        DB NONE, REG_LOW, 0, opcode
        DB NONE, BYTE_VALUE, 0, opcode + 46h, END_OF_FORMS
        ENDM

ROTATE  MACRO name, opcode
        MNEMONIC name, TakeOne
        DB NONE, REG_LOW, 0CBh, opcode, END_OF_FORMS
        ENDM

ONE_BIT MACRO name, opcode
        MNEMONIC name, TakeTwo
        DB BIT_NUMBER, REG_LOW, 0CBh, opcode, END_OF_FORMS
        ENDM

first_mnemonic:
        MNEMONIC 'LD,', TakeLoad
        DB REG_HIGH,   REG_LOW,      0,    40h
        DB REG_HIGH,   BYTE_VALUE,   0,    06h
        DB PAIR,       CELL_VALUE,   0,    01h
        DB TAG_A,      TAG_AT_BC,    0,    0Ah
        DB TAG_A,      TAG_AT_DE,    0,    1Ah
        DB TAG_A,      ADDRESS,      0,    3Ah
        DB TAG_AT_BC,  TAG_A,        0,    02h
        DB TAG_AT_DE,  TAG_A,        0,    12h
        DB ADDRESS,    TAG_A,        0,    32h
        DB TAG_HL,     ADDRESS,      0,    2Ah
        DB ADDRESS,    TAG_HL,       0,    22h
        DB PAIR,       ADDRESS,      0EDh, 4Bh
        DB ADDRESS,    PAIR,         0EDh, 43h
        DB TAG_SP,     TAG_HL,       0,    0F9h
        DB TAG_A,      TAG_IREG,     0EDh, 57h
        DB TAG_A,      TAG_RREG,     0EDh, 5Fh
        DB TAG_IREG,   TAG_A,        0EDh, 47h
        DB TAG_RREG,   TAG_A,        0EDh, 4Fh, END_OF_FORMS

        MNEMONIC 'PUSH,', TakeOne
        DB NONE,       TAG_AF,       0,    0F5h
        DB NONE,       STACK_PAIR,   0,    0C5h, END_OF_FORMS

        MNEMONIC 'POP,', TakeOne
        DB NONE,       TAG_AF,       0,    0F1h
        DB NONE,       STACK_PAIR,   0,    0C1h, END_OF_FORMS

        MNEMONIC 'EX,', TakeTwo
        DB TAG_DE,     TAG_HL,       0,    0EBh
        DB TAG_AF,     TAG_OTHER_AF, 0,    08h
        DB TAG_AT_SP,  TAG_HL,       0,    0E3h, END_OF_FORMS

        MNEMONIC 'ADD,', TakeSum
        DB TAG_HL,     PAIR,         0,    09h
        ALU_FORMS 80h

        MNEMONIC 'ADC,', TakeSum
        DB TAG_HL,     PAIR,         0EDh, 4Ah
        ALU_FORMS 88h

        MNEMONIC 'SBC,', TakeSum
        DB TAG_HL,     PAIR,         0EDh, 42h
        ALU_FORMS 98h

        MNEMONIC 'SUB,', TakeOne
        ALU_FORMS 90h

        MNEMONIC 'AND,', TakeOne
        ALU_FORMS 0A0h

        MNEMONIC 'XOR,', TakeOne
        ALU_FORMS 0A8h

        MNEMONIC 'OR,', TakeOne
        ALU_FORMS 0B0h

        MNEMONIC 'CP,', TakeOne
        ALU_FORMS 0B8h

        MNEMONIC 'INC,', TakeOne
        DB NONE,       REG_HIGH,     0,    04h
        DB NONE,       PAIR,         0,    03h, END_OF_FORMS

        MNEMONIC 'DEC,', TakeOne
        DB NONE,       REG_HIGH,     0,    05h
        DB NONE,       PAIR,         0,    0Bh, END_OF_FORMS

        ROTATE 'RLC,', 00h
        ROTATE 'RRC,', 08h
        ROTATE 'RL,',  10h
        ROTATE 'RR,',  18h
        ROTATE 'SLA,', 20h
        ROTATE 'SRA,', 28h
        ROTATE 'SRL,', 38h

        ONE_BIT 'BIT,', 40h
        ONE_BIT 'RES,', 80h
        ONE_BIT 'SET,', 0C0h

        MNEMONIC 'JP,', TakeJump
        DB NONE,       FAR,          0,    0C3h
        DB CONDITION,  FAR,          0,    0C2h
        DB NONE,       TAG_AT_IX,    0DDh, 0E9h
        DB NONE,       TAG_AT_IY,    0FDh, 0E9h
        DB NONE,       TAG_AT_HL,    0,    0E9h, END_OF_FORMS

        MNEMONIC 'JR,', TakeJump
        DB NONE,       NEAR,         0,    18h
        DB NEAR_TEST,  NEAR,         0,    20h, END_OF_FORMS

        MNEMONIC 'DJNZ,', TakeTarget
        DB NONE,       NEAR,         0,    10h, END_OF_FORMS

        MNEMONIC 'CALL,', TakeJump
        DB NONE,       FAR,          0,    0CDh
        DB CONDITION,  FAR,          0,    0C4h, END_OF_FORMS

        MNEMONIC 'RET,', TakeCondition
        DB NONE,       NONE,         0,    0C9h
        DB NONE,       CONDITION,    0,    0C0h, END_OF_FORMS

        MNEMONIC 'RST,', TakeTarget
        DB NONE,       RESTART,      0,    0C7h, END_OF_FORMS

        MNEMONIC 'IN,', TakeTwo
        DB TAG_A,      BYTE_VALUE,   0,    0DBh
        DB REG_HIGH,   TAG_AT_C,     0EDh, 40h, END_OF_FORMS

        MNEMONIC 'OUT,', TakeTwo
        DB BYTE_VALUE, TAG_A,        0,    0D3h
        DB TAG_AT_C,   REG_HIGH,     0EDh, 41h, END_OF_FORMS

        PLAIN 'NOP,',  0, 00h
        PLAIN 'HALT,', 0, 76h
        PLAIN 'DI,',   0, 0F3h
        PLAIN 'EI,',   0, 0FBh
        PLAIN 'EXX,',  0, 0D9h
        PLAIN 'RLCA,', 0, 07h
        PLAIN 'RRCA,', 0, 0Fh
        PLAIN 'RLA,',  0, 17h
        PLAIN 'RRA,',  0, 1Fh
        PLAIN 'DAA,',  0, 27h
        PLAIN 'CPL,',  0, 2Fh
        PLAIN 'SCF,',  0, 37h
        PLAIN 'CCF,',  0, 3Fh

        PLAIN 'NEG,',  0EDh, 44h
        PLAIN 'RETN,', 0EDh, 45h
        PLAIN 'RETI,', 0EDh, 4Dh
        PLAIN 'IM0,',  0EDh, 46h
        PLAIN 'IM1,',  0EDh, 56h
        PLAIN 'IM2,',  0EDh, 5Eh
        PLAIN 'RRD,',  0EDh, 67h
        PLAIN 'RLD,',  0EDh, 6Fh

        PLAIN 'LDI,',  0EDh, 0A0h
        PLAIN 'CPI,',  0EDh, 0A1h
        PLAIN 'INI,',  0EDh, 0A2h
        PLAIN 'OUTI,', 0EDh, 0A3h
        PLAIN 'LDD,',  0EDh, 0A8h
        PLAIN 'CPD,',  0EDh, 0A9h
        PLAIN 'IND,',  0EDh, 0AAh
        PLAIN 'OUTD,', 0EDh, 0ABh
        PLAIN 'LDIR,', 0EDh, 0B0h
        PLAIN 'CPIR,', 0EDh, 0B1h
        PLAIN 'INIR,', 0EDh, 0B2h
        PLAIN 'OTIR,', 0EDh, 0B3h
        PLAIN 'LDDR,', 0EDh, 0B8h
        PLAIN 'CPDR,', 0EDh, 0B9h
        PLAIN 'INDR,', 0EDh, 0BAh
        PLAIN 'OTDR,', 0EDh, 0BBh
mnemonics_end:
