; Choosing a form and laying down its bytes. forms.asm has the table.

; A form names a class for each operand. A class below FIRST_CLASS is that one
; tag; the others are these runs of tags, with the place of the operand's code
; in the opcode and what follows the opcode.
FIRST_CLASS     EQU 40h

TAIL_NONE       EQU 0
TAIL_BYTE       EQU 1
TAIL_CELL       EQU 2
TAIL_RELATIVE   EQU 3
NUMBER_IS_BIT   EQU 4           ; for these two the number goes in the opcode
NUMBER_IS_CALL  EQU 5

CLASS   MACRO name, first, count, shift, tail
name    EQU FIRST_CLASS + ($ - classes) / 4
        DB first, count, shift, tail
        ENDM

classes:
        CLASS REG_LOW,    TAG_B,         8, 0, TAIL_NONE
        CLASS REG_HIGH,   TAG_B,         8, 3, TAIL_NONE
        CLASS PAIR,       TAG_BC,        4, 4, TAIL_NONE
        CLASS STACK_PAIR, TAG_BC,        3, 4, TAIL_NONE
        CLASS CONDITION,  TAG_NZ,        8, 3, TAIL_NONE
        CLASS NEAR_TEST,  TAG_NZ,        4, 3, TAIL_NONE
        CLASS BYTE_VALUE, TAG_IMMEDIATE, 1, 0, TAIL_BYTE
        CLASS CELL_VALUE, TAG_IMMEDIATE, 1, 0, TAIL_CELL
        CLASS ADDRESS,    TAG_MEMORY,    1, 0, TAIL_CELL
        CLASS FAR,        TAG_TARGET,    1, 0, TAIL_CELL
        CLASS NEAR,       TAG_TARGET,    1, 0, TAIL_RELATIVE
        CLASS BIT_NUMBER, TAG_IMMEDIATE, 1, 3, NUMBER_IS_BIT
        CLASS RESTART,    TAG_TARGET,    1, 3, NUMBER_IS_CALL

FORM_PREFIX     EQU 2
FORM_OPCODE     EQU 3
FORM_SIZE       EQU 4
END_OF_FORMS    EQU 0FFh

        PRIVATE ClassOf                 ; ( class -- first count shift tail )
        DW Dup, Lit,FIRST_CLASS, ULess
        _if
          DW One, Zero, Zero, Exit
        _then
        DW TwoStar, TwoStar, Offset,classes - 4 * FIRST_CLASS
        DW Count, Swap, Count, Swap, Count, Swap, CFetch, Exit

; Unindex turns IX and IY into HL with a prefix. They cannot be mixed.
        PRIVATE Unindex                 ; ( record -- )
        DW Dup, CFetch, Dup, IsIndexed
        _if
          DW Over, OnePlus, Put,displacement, Offset,-TAG_INDEXED_IX, Lit,TAG_AT_HL
        _else
          DW Dup, Lit,TAG_IX, Lit,TAG_IY + 1, Within, ZeroEqual
          _if
            DW Nip, Dup, Is,TAG_HL, Swap, Is,TAG_AT_HL, BitOr
            _if
              DW Lit,PLAIN_HL, UseIndex
            _then
            DW Exit
          _then
          DW Offset,-TAG_IX, Lit,TAG_HL
        _then
        DW Rot, CStore, Lit,5, LShift, Offset,0DDh, UseIndex, Exit

        PRIVATE UseIndex                ; ( prefix -- )
        DW GetByte,index_prefix, TwoDup, Unequal, BitAnd, ThrowIf,-258, PutByte,index_prefix, Exit

        PRIVATE HasIndex                ; ( -- flag )
        DW GetByte,index_prefix, Lit,PLAIN_HL, Greater, Exit

        PRIVATE Fits                    ; ( tag class -- flag )
        DW ClassOf, TwoDrop, MinusRot, Minus, UGreater, Exit

        PRIVATE ChooseForm              ; ( forms -- form )
        _begin
          DW Dup, CFetch, Is,END_OF_FORMS, ThrowIf,-258
          DW GetByte,first_operand, Over, CFetch, Fits, Dup
          _if
            DW Drop, GetByte,second_operand, Over, OnePlus, CFetch, Fits
          _then
          DW ZeroEqual
        _while
          DW Offset,FORM_SIZE
        _repeat
        DW Exit

; OpcodeBits gives an operand's share of the opcode, and checks its range.
        PRIVATE OpcodeBits              ; ( class record -- bits )
        DW ToR, ClassOf, Dup, Is,TAIL_RELATIVE
        _if
          DW RFetch, OnePlus, Fetch, Here, OnePlus, Distance, Drop
        _then
        DW Dup, Is,TAIL_BYTE
        _if
          DW GetByte,uses_label, ThrowIf,-258, RFetch, OnePlus, Fetch, Offset,256, Lit,511, UGreater
          _if
            DW Doubt,BIG_BYTE
          _then
        _then
        DW Dup, Lit,NUMBER_IS_BIT, Less
        _if
          DW Drop, Nip, RFrom, CFetch, Rot, Minus, Swap, LShift, Exit
        _then
        DW Nip, Nip, Nip, RFrom, OnePlus, Fetch, Swap, Is,NUMBER_IS_BIT
        _if
          DW Dup, Lit,7, UGreater, ThrowIf,-272, Lit,3, LShift, Exit
        _then
        DW Dup, Lit,0FFC7h, BitAnd, ThrowIf,-258, Exit

; IsGap tells the few codes that fit a form and yet are not that instruction.
        PRIVATE IsGap                   ; ( opcode prefix -- flag )
        DW Dup, Is,0EDh
        _if                             ; IN (HL),(C), OUT (C),(HL), and all with IX or IY
          DW Drop, One, BitOr, Is,71h, HasIndex, BitOr, Exit
        _then
        DW ZeroEqual, Swap, Dup, Is,0EBh, HasIndex, BitAnd                      ; EX DE,IX
        DW Swap, Is,76h, GetByte,second_operand, Is,TAG_AT_HL, BitAnd           ; LD (HL),(HL)
        DW BitOr, BitAnd, Exit

        PRIVATE TailComma               ; ( class record -- )
        DW OnePlus, Fetch, Swap, ClassOf, Nip, Nip, Nip, Dup, Is,TAIL_CELL
        _if
          DW Drop, Zero, Refer, Comma, Exit
        _then
        DW Dup, Is,TAIL_RELATIVE
        _if
          DW Drop, Lit,RELATIVE_FIXUP, Refer, Here, Distance, CComma, Exit
        _then
        DW Is,TAIL_BYTE
        _if
          DW CComma, Exit
        _then
        DW Drop, Exit

        PRIVATE DisplacementComma       ; ( -- )
        DW Get,displacement, QueryDup
        _if
          DW CFetch, CComma
        _then
        DW Exit

        PRIVATE Encode                  ; ( forms -- )
        DW Lit,first_operand, Unindex, Lit,second_operand, Unindex, ChooseForm, ToR
        DW RFetch, Offset,FORM_OPCODE, CFetch
        DW RFetch, CFetch, Lit,first_operand, OpcodeBits, Plus
        DW RFetch, OnePlus, CFetch, Lit,second_operand, OpcodeBits, Plus
        DW RFetch, Offset,FORM_PREFIX, CFetch, TwoDup, IsGap, ThrowIf,-258
        DW HasIndex
        _if
          DW GetByte,index_prefix, CComma
        _then
        DW Dup
        _if
          DW Dup, CComma
        _then
        DW Is,0CBh
        _if
          DW DisplacementComma, CComma
        _else
          DW CComma, DisplacementComma
        _then
        DW RFetch, CFetch, Lit,first_operand, TailComma
        DW RFrom, OnePlus, CFetch, Lit,second_operand, TailComma, Exit

; A mnemonic's body is the word that takes its operands, its header, and then its forms.
do_mnemonic:
        call do_does
        DW ToR, NeedBlock, ClearInstruction, RFetch, Fetch, Execute, RFrom, Offset,4, Encode, Exit
