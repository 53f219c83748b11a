; Single-cell addition, logic and comparison.

        CONST False, 'FALSE', 0         ; ( -- 0 )
        CONST True, 'TRUE', -1          ; ( -- -1 )

Zero:   xor a                           ; ( -- 0 )
        jp push_a

One:    ld a,1                          ; ( -- 1 )
        jp push_a

        CODE Plus, '+'                  ; ( n1 n2 -- n3 )
        NEED 2
        pop hl
        add hl,bc
        ld b,h
        ld c,l
        NEXT

        CODE Minus, '-'                 ; ( n1 n2 -- n3 )
        NEED 2
        pop hl
        sbc hl,bc
        ld b,h
        ld c,l
        NEXT

Offset: call inline_cell                ; ( n1 -- n2 ) adds the operand
        add hl,bc
        jp top_hl

        CODE OnePlus, '1+'              ; ( n1 -- n2 )
        NEED 1
        inc bc
        NEXT

        CODE OneMinus, '1-'             ; ( n1 -- n2 )
        NEED 1
        dec bc
        NEXT

        CODE TwoStar, '2*'              ; ( x1 -- x2 )
        NEED 1
        sla c
        rl b
        NEXT

        CODE TwoSlash, '2/'             ; ( x1 -- x2 )
        NEED 1
        sra b
        rr c
        NEXT

        CODE Negate, 'NEGATE'           ; ( n1 -- n2 )
        NEED 1
negate_top:
        call negate_bc
        NEXT

negate_bc:
        xor a
        sub c
        ld c,a
        sbc a,a
        sub b
        ld b,a
        ret

        CODE Absolute, 'ABS'            ; ( n -- u )
        NEED 1
        bit 7,b
        jr nz,negate_top
        NEXT

BITWISE MACRO operation
        NEED 2
        pop hl
        ld a,l
        operation c
        ld c,a
        ld a,h
        operation b
        ld b,a
        NEXT
        ENDM

        CODE BitAnd, 'AND'              ; ( x1 x2 -- x3 )
        BITWISE and

        CODE BitOr, 'OR'                ; ( x1 x2 -- x3 )
        BITWISE or

        CODE BitXor, 'XOR'              ; ( x1 x2 -- x3 )
        BITWISE xor

        CODE Invert, 'INVERT'           ; ( x1 -- x2 )
        NEED 1
        inc bc
        jp negate_top

; shift_count turns the count in BC into one more than that in B, at most 17.
shift_count:
        ld a,c
        and 0F0h
        or b
        ld b,17
        ret nz
        ld b,c
        inc b
        ret

        CODE LShift, 'LSHIFT'           ; ( x1 u -- x2 )
        NEED 2
        pop hl
        call shift_count
        jr LShift.count
LShift.bit:
        add hl,hl
LShift.count:
        djnz LShift.bit
        jp top_hl

        CODE RShift, 'RSHIFT'           ; ( x1 u -- x2 )
        NEED 2
        pop hl
        call shift_count
        jr RShift.count
RShift.bit:
        srl h
        rr l
RShift.count:
        djnz RShift.bit
        jp top_hl

; ---- Comparison ----

CARRY_AS_FLAG MACRO
        sbc a,a
        ld b,a
        ld c,a
        NEXT
        ENDM

        CODE ZeroEqual, '0='            ; ( x -- flag )
        NEED 1
        ld a,b
        or c
        sub 1
top_carry:
        CARRY_AS_FLAG

        CODE ZeroUnequal, '0<>'         ; ( x -- flag )
        NEED 1
        ld a,b
        or c
        add a,255
        jr top_carry

        CODE ZeroLess, '0<'             ; ( n -- flag )
        NEED 1
        rl b
        CARRY_AS_FLAG

        CODE ZeroGreater, '0>'          ; ( n -- flag )
        NEED 1
        ld hl,0
        jr compare_less

        CODE Equal, '='                 ; ( x1 x2 -- flag )
        NEED 2
        pop hl
        sbc hl,bc
        ld a,h
        or l
        sub 1
        CARRY_AS_FLAG

        CODE Unequal, '<>'              ; ( x1 x2 -- flag )
        NEED 2
        pop hl
        sbc hl,bc
        ld a,h
        or l
        add a,255
        CARRY_AS_FLAG

        CODE Less, '<'                  ; ( n1 n2 -- flag )
        NEED 2
        pop hl
compare_less:
        sbc hl,bc
        ld a,h
        jp po,Less.sign
        cpl
Less.sign:
        rla
        CARRY_AS_FLAG

        CODE Greater, '>'               ; ( n1 n2 -- flag )
        NEED 2
        ld h,b
        ld l,c
        pop bc
        jp compare_less

        CODE LessOrEqual, '<='          ; ( n1 n2 -- flag )
        NEED 2
        pop hl
        scf
        jp compare_less

        CODE GreaterOrEqual, '>='       ; ( n1 n2 -- flag )
        NEED 2
        ld h,b
        ld l,c
        pop bc
        scf
        jp compare_less

        CODE ULess, 'U<'                ; ( u1 u2 -- flag )
        NEED 2
        pop hl
        sbc hl,bc
        CARRY_AS_FLAG

        CODE UGreater, 'U>'             ; ( u1 u2 -- flag )
        NEED 2
        pop hl
        scf
        sbc hl,bc
        ccf
        jp top_carry

Is:     call inline_cell                ; ( x -- flag ) whether x is the operand
        or a
        sbc hl,bc
        ld a,h
        or l
        sub 1
        jp top_carry

        CODE Within, 'WITHIN'           ; ( x low high -- flag )
        NEED 3
        ld h,b
        ld l,c
        pop bc
        sbc hl,bc
        ex (sp),hl
        or a
        sbc hl,bc
        pop bc
        or a
        sbc hl,bc
        jp top_carry

; signed_less sets the carry if HL < BC.
signed_less:
        ld a,l
        sub c
        ld a,h
        sbc a,b
        rla
        ret po
        ccf
        ret

        CODE Min, 'MIN'                 ; ( n1 n2 -- n3 )
        NEED 2
        pop hl
        call signed_less
        jp c,top_hl
        jp go_on

        CODE Max, 'MAX'                 ; ( n1 n2 -- n3 )
        NEED 2
        pop hl
        call signed_less
        jp nc,top_hl
        jp go_on
