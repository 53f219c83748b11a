; The two stacks. With n cells on the data stack, SP is stack_base - 2n, and
; the deepest cell in memory is the dummy that BC held when it was empty.

        CODE Dup, 'DUP'                 ; ( x -- x x )
        GROW 1
        push bc
        NEXT

        CODE QueryDup, '?DUP'           ; ( x -- x x | 0 )
        GROW 1
        ld a,b
        or c
        jp z,go_on
        push bc
        NEXT

        CODE Drop, 'DROP'               ; ( x -- )
        NEED 1
        pop bc
        NEXT

        CODE Swap, 'SWAP'               ; ( x y -- y x )
        NEED 2
        pop hl
        push bc
        ld b,h
        ld c,l
        NEXT

        CODE Over, 'OVER'               ; ( x y -- x y x )
        GROW 2
        pop hl
        push hl
push_hl:
        push bc
top_hl: ld b,h
        ld c,l
        NEXT

        CODE Nip, 'NIP'                 ; ( x y -- y )
        NEED 2
        pop hl
        NEXT

        CODE Tuck, 'TUCK'               ; ( x y -- y x y )
        GROW 2
        pop hl
        push bc
        push hl
        NEXT

        CODE Rot, 'ROT'                 ; ( x y z -- y z x )
        NEED 3
        pop hl
        ex (sp),hl
        push bc
        ld b,h
        ld c,l
        NEXT

        CODE MinusRot, '-ROT'           ; ( x y z -- z x y )
        NEED 3
        ld h,b
        ld l,c
        pop bc
        ex (sp),hl
        push hl
        NEXT

        CODE TwoDup, '2DUP'             ; ( x y -- x y x y )
        GROW 2
        pop hl
        push hl
        push bc
        push hl
        NEXT

        CODE TwoDrop, '2DROP'           ; ( x y -- )
        NEED 2
        pop bc
        pop bc
        NEXT

        CODE TwoSwap, '2SWAP'           ; ( a b c d -- c d a b )
        TAKE 4
        pop bc
        pop hl
        pop de
        ex (sp),hl
        push bc
        push hl
        push de
        jp give

        COLON TwoOver, '2OVER', 4       ; ( a b c d -- a b c d a b )
        DW Lit,3, Pick, Lit,3, Pick, Exit

Third:  pop hl                          ; ( x y z -- x y z x )
        pop af
        push af
        push hl
        push bc
        push af
        jp drop_top

; cell_address gives in HL the address of the cell that PICK's BC selects.
cell_address:
        ld a,b
        and 0FEh
        jp nz,underflow
        ld hl,2
        add hl,sp
        add hl,bc
        add hl,bc
        push hl
        push bc
        ld bc,(depth_limits + 2)
        add hl,bc
        pop bc
        pop hl
        ret nc
        jp underflow

        CODE Pick, 'PICK'               ; ( xu ... x0 u -- xu ... x0 xu )
        call cell_address
        ld c,(hl)
        inc hl
        ld b,(hl)
        NEXT

        CODE Roll, 'ROLL'               ; ( xu ... x0 u -- xu-1 ... x0 xu )
        call cell_address
        ld a,b
        or c
        jp z,drop_top
        push bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        push hl
        exx
        pop de
        pop hl
        add hl,hl
        ld b,h
        ld c,l
        ld h,d
        ld l,e
        dec hl
        dec hl
        lddr
        exx
        pop hl
        jp go_on

        CODE Depth, 'DEPTH'             ; ( -- n )
        ROOM
        ld hl,(stack_base)
        or a
        sbc hl,sp
        sra h
        rr l
        jp push_hl

        CODE SpFetch, 'SP@'             ; ( -- addr ) where the top cell would lie
        ROOM
        ld hl,-2
        add hl,sp
        jp push_hl

        CODE SpStore, 'SP!'             ; ( addr -- i*x )
        NEED 1
        ld h,b
        ld l,c
        ld sp,hl
        jp drop_top

; ---- The return stack ----

        CODE ToR, '>R'                  ; ( x -- ) ( R: -- x )
        NEED 1
        RETURN_ROOM
        dec ix
        dec ix
        ld (ix+0),c
        ld (ix+1),b
        pop bc
        NEXT

        CODE RFrom, 'R>'                ; ( -- x ) ( R: x -- )
        ROOM
        push bc
        ld c,(ix+0)
        ld b,(ix+1)
        inc ix
        inc ix
        NEXT

        CODE RDrop, 'RDROP'             ; ( -- ) ( R: x -- )
        inc ix
        inc ix
        jp go_on

        CODE RFetch, 'R@'               ; ( -- x ) ( R: x -- x )
        jp Index

        CODE TwoToR, '2>R'              ; ( x y -- ) ( R: -- x y )
        jp RunDo

        CODE TwoRFetch, '2R@'           ; ( -- x y ) ( R: x y -- x y )
        ld hl,go_on
        jr copy_pair

        CODE TwoRFrom, '2R>'            ; ( -- x y ) ( R: x y -- )
        ld hl,Unloop
copy_pair:
        push hl
        ROOM
        pop hl
        push bc
        ld c,(ix+2)
        ld b,(ix+3)
        push bc
        ld c,(ix+0)
        ld b,(ix+1)
        jp (hl)

        CODE RpFetch, 'RP@'             ; ( -- addr )
        ROOM
        push bc
        push ix
        jp drop_top

        CODE RpStore, 'RP!'             ; ( addr -- )
        NEED 1
        push bc
        pop ix
        jp drop_top

        COLON NToR, 'N>R', 1            ; ( i*x n -- ) ( R: -- i*x n )
        DW RFrom, Swap, Dup
        _begin
          DW QueryDup
        _while
          DW Lit,3, Roll, ToR, OneMinus
        _repeat
        DW ToR, ToR, Exit

        COLON NRFrom, 'NR>', 0          ; ( -- i*x n ) ( R: i*x n -- )
        DW RFrom, RFrom, Dup
        _begin
          DW QueryDup
        _while
          DW RFrom, Swap, TwoSwap, Rot, OneMinus
        _repeat
        DW Swap, ToR, Exit
