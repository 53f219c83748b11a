; CATCH and THROW. A frame on the return stack holds, from its low end: the size
; of the data stack, a copy of catch_state, a copy of the data stack, and the
; instruction pointer.

FRAME_SIZE EQU 2 + CATCH_STATE_SIZE

        CODE Catch, 'CATCH'             ; ( i*x xt -- j*x 0 | i*x n )
        NEED 1
        dec ix
        dec ix
        ld (ix+0),e
        ld (ix+1),d
        exx
        ld hl,(stack_base)
        sbc hl,sp
        ld b,h
        ld c,l
        push ix
        pop hl
        sbc hl,bc
        ld de,-FRAME_SIZE
        add hl,de
        push hl
        pop ix
        push hl
        call check_return
        pop hl
        ld (hl),c
        inc hl
        ld (hl),b
        inc hl
        ex de,hl
        push bc
        ld hl,catch_state
        ld bc,CATCH_STATE_SIZE
        ldir
        pop bc
        ld hl,0
        add hl,sp
        ldir
        ld (handler),ix
        exx
        ld de,Catch.returned
        jp Execute
Catch.returned:
        DW DropFrame, Zero, Exit

DropFrame:                              ; ( R: frame -- )
        ld ix,(handler)
        ld l,(ix+2)
        ld h,(ix+3)
        ld (handler),hl
        exx
        ld e,(ix+0)
        ld d,(ix+1)
        add ix,de
        ld de,FRAME_SIZE
        add ix,de
        exx
        jp go_on

ThrowIf:                                ; ( flag -- ) throws the operand
        ld a,b
        or c
        pop bc
        jp z,skip_operand
Fail:   push de                         ; ( -- ) throws the operand
; raise throws the code that follows its call.
raise:  pop hl
        push bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        jr throw_bc

RefuseIf:                               ; ( flag -- ) the operand is a reason
        ld a,b
        or c
        pop bc
        jp z,skip_operand
Refuse: push de                         ; ( -- ) likewise
; refuse throws for the reason that follows its call.
refuse: pop hl
        push bc
        ld c,(hl)
        inc hl
        ld b,(hl)
RefuseFor:                              ; ( reason -- )
        ld a,b
        ld (reason),a
        ld b,0
        call negate_bc
        jr throw_bc.system

underflow:
        push bc
        ld bc,-4
        jr throw_bc
overflow:
        push bc
        ld bc,-3
        jr throw_bc

; A code that is caught and thrown again keeps its reason.
        CODE Throw, 'THROW'             ; ( i*x n -- i*x | j*x n )
        NEED 1
        ld a,b
        or c
        jp z,drop_top
        ld hl,(thrown)
        sbc hl,bc
        jr z,throw_bc.note
        ld hl,reason
        ld (hl),0
        jr throw_bc.note

; throw_bc throws BC. The whole data stack is in memory.
throw_bc:
        xor a
        ld (reason),a
throw_bc.system:
        xor a
throw_bc.note:
        ld (program_threw),a
        ld (thrown),bc
        ld hl,(handler)
        ld a,h
        or l
        jp z,uncaught
        call keeps_values
        ex af,af'
        ld c,(hl)
        inc hl
        ld b,(hl)
        inc hl
        ex de,hl
        ld hl,(stack_base)
        or a
        sbc hl,bc
        ld sp,hl
        push de
        ex de,hl
        push bc
        ld bc,CATCH_STATE_SIZE - 2
        add hl,bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        inc hl
        ld (was_defining),bc
        pop bc
        ex af,af'
        jr z,throw_bc.values
        add hl,bc
        jr throw_bc.state
throw_bc.values:
        ldir
throw_bc.state:
        ex (sp),hl
        pop ix
        call is_operator
        ld bc,task_state_end - catch_state      ; only the operator has an input source
        jr nz,throw_bc.restore
        ld c,defining - catch_state
throw_bc.restore:
        ld de,catch_state
        ldir
        ld de,throw_bc.operator
        jr z,throw_bc.resume
        ld de,throw_bc.task
throw_bc.resume:
        call show_mapped
        ld bc,(thrown)
        jp go_on
throw_bc.operator:
        DW CloseIncludes, Get,was_defining, ZeroEqual
        _if
          DW AbandonDefinition
        _then
        DW GetByte,code_open            ; a block stays open, and in the main dictionary
        _if
          DW Zero, PutByte,target
        _then
throw_bc.task:
        DW Exit

; keeps_values returns Z if CATCH is to restore the values on the stack for the code
; in BC. The standard asks only for the depth, but an overflow or a break may have
; spoilt cells that the word never took. It keeps HL.
keeps_values:
        ld de,(forth_2012)
        ld a,d
        or e
        ret z
        inc b
        ret nz
        ld a,c
        cp -3
        ret z
        cp -5
        ret z
        cp -28
        ret

        CODE Abort, 'ABORT'             ; ( i*x -- )
        RAISE -1

        PRIVATE RunAbortQuote           ; ( flag -- ) the operand is a counted string
        DW RFetch, Count, Rot
        _if
          DW Blame, Refuse,ABORT_TEXT
        _then
        DW Plus, RDrop, ToR, Exit
