; Double-cell arithmetic.

        CODE SToD, 'S>D'                ; ( n -- d )
        GROW 1
        push bc
        rl b
        jp top_carry

        CODE DToS, 'D>S'                ; ( d -- n )
        NEED 2
        jp drop_top

        CODE DPlus, 'D+'                ; ( d1 d2 -- d3 )
        TAKE 4
        pop hl
        pop de
add_doubles:
        pop bc
        ex (sp),hl
        add hl,de
        ex (sp),hl
        adc hl,bc
        jp give_hl

        CODE DMinus, 'D-'               ; ( d1 d2 -- d3 )
        TAKE 4
        pop hl
        pop de
        call negate_double
        jr add_doubles

        CODE MPlus, 'M+'                ; ( d1 n -- d2 )
        TAKE 3
        pop de
        ld a,d
        rla
        sbc hl,hl
        jr add_doubles

        CODE DNegate, 'DNEGATE'         ; ( d1 -- d2 )
        TAKE 2
        pop hl
        pop de
        call negate_double
        jp give_double

        CODE DAbs, 'DABS'               ; ( d -- ud )
        NEED 2
        bit 7,b
        jr nz,DNegate
        jp go_on

        COLON DTwoStar, 'D2*', 2        ; ( xd1 -- xd2 )
        DW TwoDup, DPlus, Exit

        CODE DTwoSlash, 'D2/'           ; ( xd1 -- xd2 )
        NEED 2
        pop hl
        sra b
        rr c
        rr h
        rr l
        push hl
        jp go_on

        COLON DZeroEqual, 'D0=', 2      ; ( xd -- flag )
        DW BitOr, ZeroEqual, Exit

        COLON DZeroLess, 'D0<', 2       ; ( d -- flag )
        DW Nip, ZeroLess, Exit

        COLON DEqual, 'D=', 4           ; ( xd1 xd2 -- flag )
        DW DMinus, BitOr, ZeroEqual, Exit

        CODE DLess, 'D<'                ; ( d1 d2 -- flag )
        TAKE 4
        ld a,80h
        jr compare_doubles

        CODE DULess, 'DU<'              ; ( ud1 ud2 -- flag )
        TAKE 4
        xor a
; compare_doubles flips the bits of A in both high bytes, then compares.
compare_doubles:
        pop bc
        pop de
        pop hl
        push af
        xor b
        ld b,a
        pop af
        xor h
        ld h,a
        ex (sp),hl
        sbc hl,de
        pop hl
        sbc hl,bc
        sbc hl,hl
        jp give_hl

        COLON DUnequal, 'D<>', 4        ; ( xd1 xd2 -- flag )
        DW DEqual, Invert, Exit

        COLON DGreater, 'D>', 4         ; ( d1 d2 -- flag )
        DW TwoSwap, DLess, Exit

        COLON DLessOrEqual, 'D<=', 4    ; ( d1 d2 -- flag )
        DW DGreater, Invert, Exit

        COLON DGreaterOrEqual, 'D>=', 4 ; ( d1 d2 -- flag )
        DW DLess, Invert, Exit

        COLON DMax, 'DMAX', 4           ; ( d1 d2 -- d3 )
        DW TwoOver, TwoOver, DLess
        _if
          DW TwoSwap
        _then
        DW TwoDrop, Exit

        COLON DMin, 'DMIN', 4           ; ( d1 d2 -- d3 )
        DW TwoOver, TwoOver, DGreater
        _if
          DW TwoSwap
        _then
        DW TwoDrop, Exit

        COLON TwoRot, '2ROT', 6         ; ( xd1 xd2 xd3 -- xd2 xd3 xd1 )
        DW TwoToR, TwoSwap, TwoRFrom, TwoSwap, Exit

        COLON DStar, 'D*', 4            ; ( d1 d2 -- d3 )
        DW Lit,3, Pick, Star, ToR, Tuck, Star, ToR, UmStar, TwoRFrom, Plus, Plus, Exit

; The product has three cells, and the quotient rounds toward zero as / does.
        COLON MStarSlash, 'M*/', 4      ; ( d1 n1 n2 -- d2 )
        DW Third, Third, BitXor, Over, BitXor, ToR
        DW Absolute, ToR, Absolute, ToR, DAbs
        DW Swap, RFetch, UmStar, Rot, RFrom, UmStar, Rot, Zero, DPlus
        DW RFetch, UmSlashMod, MinusRot, RFrom, UmSlashMod, Nip, Swap
        DW RFrom, ZeroLess
        _if
          DW DNegate
        _then
        DW Exit
