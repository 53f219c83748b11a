; The inner interpreter: code fields, branches, loops and stack checks.
;
; A code field is a CALL, so its routine finds the address of the body on the
; Z80's stack. That cell is why the checks below ask for one cell more.

ENTRY_SIZE EQU 5

CHECKED_ENTRIES MACRO routine
checked DEFL 1
        REPT 6
        ld hl,(depth_limits + 2 * checked)
        jr routine
checked DEFL checked + 1
        ENDM
        ENDM

take_checked:
        CHECKED_ENTRIES take_cells
take_none:
        ROOM
        jr take_all
take_cells:
        add hl,sp
        inc h
        jr nz,take_deep
take_all:
        pop hl
take_into:
        push bc
        push hl
        exx
        ret

take_deep:
        ex (sp),hl
        ld (take_deep.caller + 1),hl
        pop hl
        call check_deep
take_deep.caller:
        ld hl,0
        jr take_into

; check_deep follows a GROW that has failed. It returns if the stack is only deep.
check_deep:
        bit 7,h
        pop hl
        jp z,underflow
        push hl
        ld hl,(full_limit)
        inc hl
        inc hl
        add hl,sp
        ccf
        ret nc
        pop hl
        jp overflow

; These end a word that began with TAKE.
give_hl:
        push hl
give:   exx
drop_top:
        pop bc
go_on:  NEXT

; ---- Code fields. SEE and the host know each kind by a range of addresses. ----

; A frame of locals lies on the return stack: from the top, the caller's instruction
; pointer, the older frame's address, the locals, and a way back through DropLocals.
FRAME_MAKER_SIZE EQU 4

; FRAME_MAKERS lays down an entry for each even number of locals.
FRAME_MAKERS MACRO routine
frame_bytes DEFL 0
        REPT MAX_LOCALS / 2
frame_bytes DEFL frame_bytes + 4
        ld a,-frame_bytes
        jr routine
        ENDM
        ENDM

; BODY_TO_TOP moves the child's body from under the thread's address into BC.
BODY_TO_TOP MACRO
        ROOM
        pop hl
        ex (sp),hl
        ld a,c
        ld c,l
        ld l,a
        ld a,b
        ld b,h
        ld h,a
        ex (sp),hl
        push hl
        ENDM

; The code after DOES> starts with a call of one of these, and the child calls that.
does_entries:
        FRAME_MAKERS does_with_locals
does_with_locals:
        ex af,af'
        BODY_TO_TOP
        ex af,af'
        jr make_frame
do_does:
        BODY_TO_TOP
        jp do_colon

make_frame:
        ld (ix-2),e
        ld (ix-1),d
        ld hl,(locals_frame)
        ld (ix-4),l
        ld (ix-3),h
        ld de,-4
        add ix,de
        ld (locals_frame),ix
        ld e,a
        add ix,de
        RETURN_ROOM
        ld de,make_frame.thread
        jp do_colon
make_frame.thread:
        DW DropLocals

colon_entries:
        FRAME_MAKERS make_frame

enter_compiling:
        ld hl,(defining)
        ld a,(state)
        or h
        jr nz,do_colon
compile_only:
        RAISE -14

enter_checked:
        CHECKED_ENTRIES enter_cells
enter_cells:
        add hl,sp
        jr c,too_few
do_colon:
        dec ix
        dec ix
        ld (ix+0),e
        ld (ix+1),d
        RETURN_ROOM
        pop hl
        NEXT_AT_HL

too_few:
        pop hl
        jp underflow

; check_return throws -5 if IX has run down into the data stack. Anywhere lower,
; it is a stack that the program has set up for itself. It keeps BC and DE.
check_return:
        ld hl,(return_floor)
        ld a,ixl
        sub l
        ld a,ixh
        sbc a,h
        ret nc
        push de
        ld de,0 - STACK_GAP - STACK_SIZE
        add hl,de
        pop de
        ld a,ixl
        sub l
        ld a,ixh
        sbc a,h
        ret c
        RAISE -5

; SEE and TO tell kinds of word apart by their routines, so there are twins.
PUSH_BODY MACRO
        ROOM
        pop hl
        push bc
        ld b,h
        ld c,l
        NEXT
        ENDM

PUSH_CELL MACRO
        ROOM
        pop hl
        push bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        NEXT
        ENDM

do_create:      PUSH_BODY
do_variable:    PUSH_BODY
do_constant:    PUSH_CELL
do_value:       PUSH_CELL

do_two_value:
        nop
do_two_constant:
        ROOM
        pop hl
        push bc
        jp fetch_pair

do_defer:
        pop hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        jp (hl)

DropLocals:                             ; ( -- ) ( R: ip frame -- )
        ld ix,(locals_frame)
        ld l,(ix+0)
        ld h,(ix+1)
        ld (locals_frame),hl
        inc ix
        inc ix
        jr Exit

        HEADER Exit, 'EXIT', COMPILE_ONLY_FLAG  ; ( -- ) ( R: ip -- )
        ld l,(ix+0)
        ld h,(ix+1)
        inc ix
        inc ix
        NEXT_AT_HL

        CODE Execute, 'EXECUTE'         ; ( i*x xt -- j*x )
        NEED 1
        ld h,b
        ld l,c
        pop bc
        jp (hl)

        CODE NoOperation, 'NOOP'        ; ( -- )
        jp go_on

; ---- Words with an operand in the thread ----

RunTick:                                ; ( -- xt ) Lit, as ['] compiles it
        nop
Lit:    ROOM                            ; ( -- x )
        push bc
        ex de,hl
        ld c,(hl)
        inc hl
        ld b,(hl)
        inc hl
        NEXT_AT_HL

; inline_cell fetches the operand into HL.
inline_cell:
        ex de,hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ex de,hl
        ret

Get:    call inline_cell                ; ( -- x ) the cell at the operand
        push bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        NEXT

GetByte:                                ; ( -- char )
        call inline_cell
        ld a,(hl)
push_a: push bc
top_a:  ld c,a
        ld b,0
        NEXT

Put:    call inline_cell                ; ( x -- )
        ld (Put.store + 2),hl
Put.store:
        ld (0),bc                       ; one instruction, so that no break splits it
        jp drop_top

PutByte:                                ; ( char -- )
        call inline_cell
        ld (hl),c
        jp drop_top

RunLocal:                               ; ( -- x ) the operand is its offset in the frame
        ROOM
        call inline_cell
        push bc
        ld bc,(locals_frame)
        add hl,bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        NEXT

RunToLocal:                             ; ( x -- ) likewise
        NEED 1
        call inline_cell
        push de
        ld de,(locals_frame)
        add hl,de
        pop de
        ld (hl),c
        inc hl
        ld (hl),b
        jp drop_top

JUMP    MACRO
        ex de,hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        NEXT_AT_HL
        ENDM

ZeroBranch:                             ; ( flag -- )
        NEED 1
        ld a,b
        or c
        pop bc
        jr nz,skip_operand
Branch: JUMP                            ; ( -- )

RunOf:  NEED 2                          ; ( x x -- | x y -- x ) branches if they differ
        pop hl
        sbc hl,bc
        add hl,bc
        ld b,h
        ld c,l
        jr nz,Branch
        pop bc
skip_operand:
        inc de
        inc de
        NEXT

; ---- Counted loops: the index is at IX+0 and the limit at IX+2 ----

RunQueryDo:                             ; ( limit index -- )
        NEED 2
        pop hl
        push hl
        sbc hl,bc
        jr z,RunQueryDo.skip
        inc de
        inc de
        jr push_pair
RunQueryDo.skip:
        pop hl
        pop bc
        jr Branch

RunDo:  NEED 2                          ; ( limit index -- )
push_pair:
        RETURN_ROOM
        ld h,b
        ld l,c
        ld bc,-4
        add ix,bc
        ld (ix+0),l
        ld (ix+1),h
        pop hl
        ld (ix+2),l
        ld (ix+3),h
        pop bc
        NEXT

RunLoop:                                ; ( -- )
        inc (ix+0)
        jr z,RunLoop.carry
RunLoop.compare:
        ld a,(ix+0)
        cp (ix+2)
        jr z,RunLoop.high
        JUMP
RunLoop.carry:
        inc (ix+1)
        jr RunLoop.compare
RunLoop.high:
        ld a,(ix+1)
        cp (ix+3)
        jp nz,Branch
end_loop:
        inc de
        inc de
        jr Unloop

; The loop ends when index - limit + $8000 overflows as the step is added.
RunPlusLoop:                            ; ( step -- )
        NEED 1
        ld l,(ix+0)
        ld h,(ix+1)
        push hl
        add hl,bc
        ld (ix+0),l
        ld (ix+1),h
        pop hl
        ld a,l
        sub (ix+2)
        ld l,a
        ld a,h
        sbc a,(ix+3)
        xor 80h
        ld h,a
        adc hl,bc
        pop bc
        jp po,Branch
        jr end_loop

RunLeave:                               ; ( -- )
        call inline_cell
        ex de,hl
        jr Unloop

        HEADER Unloop, 'UNLOOP', COMPILE_ONLY_FLAG      ; ( -- ) ( R: limit index -- )
        ex de,hl
        ld de,4
        add ix,de
        NEXT_AT_HL

        HEADER Index, 'I', COMPILE_ONLY_FLAG    ; ( -- n )
        ROOM
        push bc
        ld c,(ix+0)
        ld b,(ix+1)
        NEXT

        HEADER OuterIndex, 'J', COMPILE_ONLY_FLAG       ; ( -- n )
        ROOM
        push bc
        ld c,(ix+4)
        ld b,(ix+5)
        NEXT
