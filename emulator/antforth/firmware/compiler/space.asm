; Data space. Definitions go to the target space, which is not the mapped one
; while a word of another bank runs, so writes bring it into the window first.

; show_target skips an address in HL that lies below the window.
show_target:
        bit 7,h
        ret z
        ld a,(target)
        jr show
map_space:
        ld (mapped),a
show_mapped:
        ld a,(mapped)
; show puts space A in the window. It keeps all registers but A, and the flags.
show:   push af
        cp (iy+SHOWN_AT)
        jr z,show.done
        ld (shown),a
        or a
        jr nz,show.page
        ld a,(home_page)
show.page:
        out (WINDOW_PORT),a
show.done:
        pop af
        ret

; MapSpace changes what running code sees, until it is called again.
MapSpace:                               ; ( space -- )
        ld a,c
        call map_space
        jp drop_top

; here_cell gives in HL the address of the HERE of space A.
here_cell:
        and 31
        add a,a
        add a,LOW here_table
        ld l,a
        ld h,HIGH here_table
        ret

HereCell:                               ; ( space -- addr )
        ld a,c
        call here_cell
        jp top_hl

; reserve moves HERE by BC, and gives the old one in HL. It keeps BC and DE.
reserve:
        push de
        push bc
        ld a,(target)
        call here_cell
        ld (reserve.store + 1),hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        ld h,b
        ld l,c
        add hl,de
        push de
        ld de,-system_end
        push hl
        ld hl,(main_end)
        add hl,de
        inc hl
        ld b,h
        ld c,l
        pop hl
        cp LOW here_table
        jr z,reserve.check
        ld de,-WINDOW
        ld bc,BANK_END - WINDOW + 1
reserve.check:
        ex de,hl
        add hl,de
        or a
        sbc hl,bc
        jr nc,dictionary_full
        ex de,hl
reserve.store:
        ld (0),hl                       ; one instruction, so that no break splits it
        pop hl
        pop bc
        pop de
        ret
dictionary_full:
        RAISE -8

; append_cell adds BC to the dictionary, and keeps DE.
append_cell:
        push bc
        ld bc,2
        call reserve
        pop bc
; patch_cell stores BC at HL in the target space.
patch_cell:
        inc hl
        call show_target
        dec hl
        ld (hl),c
        inc hl
        ld (hl),b
        jp show_mapped

        CODE Here, 'HERE'               ; ( -- addr )
        ROOM
        ld a,(target)
        call here_cell
        push bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        NEXT

        CODE Allot, 'ALLOT'             ; ( n -- )
        NEED 1
        bit 7,b
        jr z,Allot.move
        ld a,(latest_space)
        ld hl,target
        cp (hl)
        jr nz,Allot.move
        call here_cell
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        add hl,bc
        push de
        ld de,(latest_code)
        or a
        sbc hl,de
        pop de
        jr nc,Allot.move
        REFUSE ALLOT_TOO_LOW
Allot.move:
        call reserve
        jp drop_top

        CODE Comma, ','                 ; ( x -- )
        NEED 1
        call append_cell
        jp drop_top

        CODE CComma, 'C,'               ; ( char -- )
        NEED 1
        push bc
        ld bc,1
        call reserve
        pop bc
patch_byte:
        call show_target
        ld (hl),c
        call show_mapped
        jp drop_top

PatchByte:                              ; ( char addr -- ) in the target space
        ld h,b
        ld l,c
        pop bc
        jr patch_byte

Patch:  NEED 2                          ; ( x addr -- ) in the target space
        ld h,b
        ld l,c
        pop bc
        call patch_cell
        jp drop_top

Peek:   ld h,b                          ; ( addr -- x ) in the target space
        ld l,c
        inc hl
        call show_target
        dec hl
fetch_shown:
        ld c,(hl)
        inc hl
        ld b,(hl)
        call show_mapped
        jp go_on

StringComma:                            ; ( addr u -- )
        TAKE 2
        pop bc
        call reserve
        ex de,hl
        pop hl
        ld a,(target)
        cp (iy+MAPPED_AT)
        jp z,move_up
StringComma.byte:
        ld a,b
        or c
        jp z,give
        ld a,(hl)
        push af
        ex de,hl
        call show_target
        ex de,hl
        pop af
        ld (de),a
        call show_mapped
        inc hl
        inc de
        dec bc
        jr StringComma.byte

Compile:                                ; ( -- ) compiles the operand
        call inline_cell
        push bc
        ld b,h
        ld c,l
        call append_cell
        jp drop_top

        CODE CompileComma, 'COMPILE,'   ; ( xt -- )
        jp Comma

        PRIVATE CallComma               ; ( addr -- )
        DW Lit,CALL_OPCODE, CComma, Comma, Exit

        COLON Align, 'ALIGN', 0         ; ( -- )
        DW Here, One, BitAnd, Allot, Exit

        PRIVATE SpaceEnd                ; ( space -- addr )
        _if
          DW Lit,BANK_END, Exit
        _then
        DW Get,main_end, Exit

        COLON Unused, 'UNUSED', 0       ; ( -- u )
        DW GetByte,target, SpaceEnd, Here, Minus, Exit

; FreeSpace is HERE, unless running code would find another bank's words there.
        PRIVATE FreeSpace               ; ( -- addr )
        DW Here, Dup, Lit,WINDOW - 2 * PAD_SIZE, UGreater
        _if
          DW Drop, GetByte,mapped, HereCell, Fetch
        _then
        DW Exit

        COLON Pad, 'PAD', 0             ; ( -- addr )
        DW FreeSpace, Offset,PAD_SIZE, Exit
