; Memory and ports.

        CODE Fetch, '@'                 ; ( addr -- x )
        NEED 1
        ld h,b
        ld l,c
        ld c,(hl)
        inc hl
        ld b,(hl)
        NEXT

        CODE UserStore, '!'             ; ( x addr -- )
        NEED 2
        GUARD
Store:
        ld h,b
        ld l,c
        pop bc
        ld (hl),c
        inc hl
        ld (hl),b
        pop bc
        NEXT

        CODE UserPlusStore, '+!'        ; ( n addr -- )
        NEED 2
        GUARD
PlusStore:
        pop hl
        ld a,(bc)
        add a,l
        ld (bc),a
        inc bc
        ld a,(bc)
        adc a,h
        ld (bc),a
        pop bc
        NEXT

        CODE CFetch, 'C@'               ; ( addr -- char )
        NEED 1
        ld a,(bc)
        ld c,a
        ld b,0
        NEXT

        CODE UserCStore, 'C!'           ; ( char addr -- )
        NEED 2
        GUARD
CStore:
        pop hl
        ld a,l
        ld (bc),a
        pop bc
        NEXT

        CODE TwoFetch, '2@'             ; ( addr -- x1 x2 )
        GROW 1
        ld h,b
        ld l,c
fetch_pair:
        ld c,(hl)
        inc hl
        ld b,(hl)
        inc hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        push hl
        NEXT

        CODE UserTwoStore, '2!'         ; ( x1 x2 addr -- )
        NEED 3
        GUARD
TwoStore:
        ld h,b
        ld l,c
        pop bc
        ld (hl),c
        inc hl
        ld (hl),b
        inc hl
        pop bc
        ld (hl),c
        inc hl
        ld (hl),b
        jp drop_top

        CODE Count, 'COUNT'             ; ( addr -- addr+1 char )
        GROW 1
        ld a,(bc)
        inc bc
        jp push_a

        COLON On, 'ON', 1               ; ( addr -- )
        DW True, Swap, UserStore, Exit

        COLON Off, 'OFF', 1             ; ( addr -- )
        DW Zero, Swap, UserStore, Exit

        CONST Cell, 'CELL', 2           ; ( -- n )

        CODE CellPlus, 'CELL+'          ; ( addr1 -- addr2 )
        NEED 1
        inc bc
        inc bc
        NEXT

        CODE Cells, 'CELLS'             ; ( n1 -- n2 )
        jp TwoStar

        CODE CharPlus, 'CHAR+'          ; ( addr1 -- addr2 )
        jp OnePlus

        CODE Chars, 'CHARS'             ; ( n -- n )
        NEED 1
        jp go_on

        CODE Aligned, 'ALIGNED'         ; ( addr1 -- addr2 )
        NEED 1
        inc bc
        res 0,c
        jp go_on

        COLON Bounds, 'BOUNDS', 2       ; ( addr u -- addr+u addr )
        DW Over, Plus, Swap, Exit

; ---- Blocks ----

CMove:  TAKE 3                          ; ( from to u -- ) with no guard
        pop bc
        pop de
        jr move_from

        CODE UserCMove, 'CMOVE'         ; ( from to u -- )
        TAKE 3
        pop bc
        pop de
        call check_range
move_from:
        pop hl
move_up:
        call copy
        jp give

; copy is LDIR, but does nothing if BC is 0.
copy:   ld a,b
        or c
        ret z
        ldir
check_entry:
        ld a,(entry_mark)
        cp CTRL_Z
        ret z
        rst 0                           ; the Forth is wiped out: let the host say so

        CODE CMoveUp, 'CMOVE>'          ; ( from to u -- )
        TAKE 3
        pop bc
        pop de
        call check_range
        pop hl
move_down:
        ld a,b
        or c
        jp z,give
        add hl,bc
        dec hl
        ex de,hl
        add hl,bc
        dec hl
        ex de,hl
        lddr
        call check_entry
        jp give

        CODE Move, 'MOVE'               ; ( from to u -- )
        TAKE 3
        pop bc
        pop de
        call check_range
        pop hl
        or a
        sbc hl,de
        add hl,de
        jr c,move_down
        jr move_up

        CODE Fill, 'FILL'               ; ( addr u char -- )
        TAKE 3
        pop hl
        pop bc
        pop de
        push hl
        call check_range
        ex de,hl
        pop de
Fill.block:
        call fill_block
        jp give

Erase:  TAKE 2                          ; ( addr u -- ) with no guard
        pop bc
        pop hl
        ld e,0
        jr Fill.block

; fill_block stores E in the BC bytes at HL.
fill_block:
        ld a,b
        or c
        ret z
        ld (hl),e
        dec bc
        ld d,h
        ld e,l
        inc de
        jr copy

        COLON UserErase, 'ERASE', 2     ; ( addr u -- )
        DW Zero, Fill, Exit

        COLON Blank, 'BLANK', 2         ; ( addr u -- )
        DW Lit,' ', Fill, Exit

; ---- Ports ----

        CODE PortIn, 'IN'               ; ( port -- byte )
        NEED 1
        in a,(c)
        jp top_a

        CODE PortOut, 'OUT'             ; ( byte port -- )
        NEED 2
        pop hl
        out (c),l
        jp drop_top
