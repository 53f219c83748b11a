; Operands. On the data stack each is the cell $FF00 + its tag; the tags from
; TAG_IMMEDIATE to TAG_INDEXED_IY have a number beneath them.

TAG_B           EQU 00h
TAG_AT_HL       EQU 06h
TAG_A           EQU 07h
TAG_BC          EQU 08h
TAG_DE          EQU 09h
TAG_HL          EQU 0Ah
TAG_SP          EQU 0Bh
TAG_AF          EQU 0Ch
TAG_IX          EQU 0Dh
TAG_IY          EQU 0Eh
TAG_OTHER_AF    EQU 0Fh
TAG_NZ          EQU 10h
TAG_IREG        EQU 18h
TAG_RREG        EQU 19h
TAG_AT_BC       EQU 1Ah
TAG_AT_DE       EQU 1Bh
TAG_AT_SP       EQU 1Ch
TAG_AT_C        EQU 1Dh
TAG_AT_IX       EQU 1Eh
TAG_AT_IY       EQU 1Fh
TAG_IMMEDIATE   EQU 20h
TAG_MEMORY      EQU 21h
TAG_INDEXED_IX  EQU 22h
TAG_INDEXED_IY  EQU 23h
TAG_TARGET      EQU 24h         ; these two are never on the stack
TAG_NONE        EQU 25h
TAG_LABEL_VALUE EQU 26h         ; these two are TAG_IMMEDIATE and TAG_MEMORY over a label
TAG_LABEL_CELL  EQU 27h
TAG_LABEL       EQU 0A0h
TAGGED          EQU 0FF00h

        IN_SYSTEM
; The names of the tags below TAG_IMMEDIATE, in order.
operand_names:
        DB 1,'B', 1,'C', 1,'D', 1,'E', 1,'H', 1,'L', 4,'(HL)', 1,'A'
        DB 2,'BC', 2,'DE', 2,'HL', 2,'SP', 2,'AF', 2,'IX', 2,'IY', 3,'AF'''
        DB 2,'NZ', 1,'Z', 2,'NC', 2,'CS', 2,'PO', 2,'PE', 1,'P', 1,'M'
        DB 4,'IREG', 4,'RREG', 4,'(BC)', 4,'(DE)', 4,'(SP)', 3,'(C)', 4,'(IX)', 4,'(IY)'

; find_operand returns NZ and a cell in DE if the token names an operand.
find_operand:
        ld hl,operand_names
        ld c,0
find_operand.name:
        push hl
        call is_token
        pop hl
        jr z,find_operand.found
        ld e,(hl)
        ld d,0
        add hl,de
        inc hl
        inc c
        ld a,c
        cp TAG_IMMEDIATE
        jr nz,find_operand.name
        ret
find_operand.found:
        ld e,c
        ld d,HIGH TAGGED
        or d
        ret

last_label:     DB 0            ; the tag of the label named last, or 0
        IN_TOOLS

; The instruction being assembled or disassembled. Each operand is a tag and a
; number, and a lone operand is the second.
first_operand:  DS 3
second_operand: DS 3
index_prefix:   DB 0            ; $DD or $FD, PLAIN_HL, or 0 if HL has no part
displacement:   DW 0            ; its address in an operand, or 0
forward_label:  DB 0            ; the tag of a target that is not fixed yet, or 0
uses_label:     DB 0            ; not 0 if a label stands for a number
INSTRUCTION_SIZE EQU $ - first_operand
PLAIN_HL        EQU 1

        PRIVATE ClearInstruction        ; ( -- )
        DW Lit,first_operand, Lit,INSTRUCTION_SIZE, Erase, Zero, PutByte,last_label
        DW Lit,TAG_NONE, Dup, PutByte,first_operand, PutByte,second_operand, Exit

        PRIVATE NeedBlock               ; ( -- )
        DW GetByte,code_open, ZeroEqual, ThrowIf,-270, Exit

        PRIVATE IsTagged                ; ( x -- flag )
        DW Lit,TAGGED - 1, UGreater, Exit

        PRIVATE Untag                   ; ( x -- tag )
        DW Dup, IsTagged
        _if
          DW Offset,-TAGGED, Exit
        _then
        DW IsSilent, ZeroEqual
        _if
          SAY 'bare integer '
          DW Lit,4, DotHex, Complain
        _then
        DW Fail,-267

; A number may look like a label, but not while one has just been named. That one
; can be an operand; a sum with it cannot.
        PRIVATE TagNumber               ; ( n tag -- n operand )
        DW NeedBlock, Over, IsTagged, GetByte,last_label, BitAnd
        _if
          DW Over, GetByte,last_label, Offset,TAGGED, Unequal, Over, IsIndexed, BitOr, ThrowIf,-258
          DW Offset,TAG_LABEL_VALUE - TAG_IMMEDIATE
        _then
        DW Offset,TAGGED, Exit

        GATE ImmediateOperand           ; ( n -- n operand )
        DW Lit,TAG_IMMEDIATE, TagNumber, Exit

        TOOL MemoryOperand, '()', 0     ; ( addr -- addr operand )
        DW Lit,TAG_MEMORY, TagNumber, Exit

        PRIVATE IsOutOfReach            ; ( n -- flag )
        DW Offset,128, Lit,255, UGreater, Exit

        TOOL IndexedOperand, '+D', 0    ; ( operand1 n -- n operand2 )
        DW NeedBlock, Swap, Untag, Dup, Lit,TAG_AT_IX, Lit,TAG_AT_IY + 1, Within, ZeroEqual
        DW ThrowIf,-258, Over, IsOutOfReach, ThrowIf,-271
        DW Offset,TAG_INDEXED_IX - TAG_AT_IX, TagNumber, Exit

; ---- Taking operands from the stack. Each mnemonic names one of these. ----

        PRIVATE TakeOperand             ; ( operand record -- )
        DW ToR, Untag, Dup, One, BitOr, Is,TAG_LABEL_CELL
        _if
          DW Swap, LabelValue, Swap, Offset,TAG_IMMEDIATE - TAG_LABEL_VALUE, True, PutByte,uses_label
        _then
        DW Dup, Lit,TAG_TARGET, ULess, ZeroEqual, ThrowIf,-258
        DW Dup, RFetch, CStore, Lit,TAG_IMMEDIATE, ULess, ZeroEqual
        _if
          DW RFetch, OnePlus, Store
        _then
        DW RDrop, Exit

        PRIVATE TakeFirst               ; ( operand -- )
        DW Lit,first_operand, TakeOperand, Exit

        PRIVATE TakeOne                 ; ( operand -- )
        DW Lit,second_operand, TakeOperand, Exit

        PRIVATE TakeTwo                 ; ( operand1 operand2 -- )
        DW TakeOne, TakeFirst, Exit

TakeNone EQU go_on                      ; ( -- )

        PRIVATE IsIndexed               ; ( tag -- flag )
        DW One, BitOr, Is,TAG_INDEXED_IY, Exit

; LD, between a register and an indexed operand is written source first.
        PRIVATE SwapIndexed             ; ( -- )
        DW GetByte,first_operand, GetByte,second_operand, TwoDup, Min, Lit,TAG_BC, Less
        DW MinusRot, Max, IsIndexed, BitAnd
        _if
          DW Lit,first_operand, Lit,scratch, Lit,3, CMove
          DW Lit,second_operand, Lit,first_operand, Lit,3, CMove
          DW Lit,scratch, Lit,second_operand, Lit,3, CMove
        _then
        DW Exit

        PRIVATE TakeLoad                ; ( operand1 operand2 -- )
        DW TakeTwo, SwapIndexed, Exit

        PRIVATE TakeSum                 ; ( operand | pair1 pair2 -- )
        DW TakeOne, GetByte,second_operand, Lit,TAG_BC, Lit,TAG_NZ, Within
        _if
          DW TakeFirst
        _then
        DW Exit

        PRIVATE HasCondition            ; ( -- flag )
        DW Depth, Dup
        _if
          DW Drop, Dup, Lit,TAGGED + TAG_NZ, Lit,TAGGED + TAG_IREG, Within
        _then
        DW Exit

        PRIVATE TakeCondition           ; ( cc | -- )
        DW HasCondition
        _if
          DW TakeOne
        _then
        DW Exit

        PRIVATE TakeTarget              ; ( addr | label | operand -- )
        DW Dup, IsLabel
        _if
          DW LabelValue
        _else
          DW Dup, IsTagged
          _if
            DW Dup, Lit,TAGGED + TAG_IMMEDIATE, ULess, ZeroEqual, ThrowIf,-258, TakeOne, Exit
          _then
        _then
        DW Put,second_operand + 1, Lit,TAG_TARGET, PutByte,second_operand, Exit

        PRIVATE TakeJump                ; ( cc target | target -- )
        DW TakeTarget, HasCondition
        _if
          DW TakeFirst
        _then
        DW Exit
