; Multiplication and division. A double is held in HL (high) and DE (low).

; multiply gives the unsigned product of DE and BC.
multiply:
        ld hl,0
        ld a,16
multiply.bit:
        add hl,hl
        rl e
        rl d
        jr nc,multiply.next
        add hl,bc
        jr nc,multiply.next
        inc de
multiply.next:
        dec a
        jr nz,multiply.bit
        ex de,hl
        ret

; multiply_signed gives the signed product of DE and BC.
multiply_signed:
        push de
        call multiply
        ex de,hl
        ex (sp),hl
        ex de,hl
        bit 7,d
        jr z,multiply_signed.second
        or a
        sbc hl,bc
multiply_signed.second:
        bit 7,b
        jr z,multiply_signed.done
        or a
        sbc hl,de
multiply_signed.done:
        pop de
        ret

; divide divides the double by BC, unsigned: quotient in DE, remainder in HL.
divide: ld a,b
        or c
        jr z,divide.by_zero
        ld a,l
        sub c
        ld a,h
        sbc a,b
        jr nc,divide.too_big
        ld a,h
        or l
        or d
        ld a,16
        jr nz,divide.bit
        ld d,e                          ; a dividend below 256 needs half the steps
        ld e,h
        ld a,8
divide.bit:
        sla e
        rl d
        adc hl,hl
        jr c,divide.carried
        sbc hl,bc
        jr nc,divide.fits
        add hl,bc
        dec a
        jr nz,divide.bit
        ret
divide.carried:
        or a
        sbc hl,bc
divide.fits:
        inc e
        dec a
        jr nz,divide.bit
        ret
divide.too_big:
        exx
        REFUSE BIG_QUOTIENT
divide.by_zero:
        exx
        RAISE -10

; DIVIDE is TAKE for a word whose top cell is a divisor. It looks at that first,
; so that a debugger finds the stack whole.
DIVIDE  MACRO count
        ld a,b
        or c
        jp z,zero_divisor
        TAKE count
        ENDM

zero_divisor:
        NEED 2
        RAISE -10

; divide_cell is divide_signed with a dividend of one cell, in DE.
divide_cell:
        ld a,d
        rla
        sbc hl,hl
; divide_signed is divide for signed numbers, and rounds toward zero.
divide_signed:
        ld a,h
        or b
        jp p,divide
        push bc
        ld a,h
        xor b
        push af
        ld a,h
        or a
        push af
        call m,negate_double
        bit 7,b
        call nz,negate_bc
        call divide
        pop af
        call m,negate_hl
        ex de,hl
        pop af
        call m,negate_hl
        ex de,hl
        pop bc
        ret

negate_double:
        ex de,hl
        call negate_hl
        ex de,hl
        ld a,d
        or e
        jr z,negate_hl
        inc hl
negate_hl:
        xor a
        sub l
        ld l,a
        sbc a,a
        sub h
        ld h,a
        ret

; multiply_byte shifts HL left eight times and adds A times BC.
multiply_byte:
        REPT 8
        add hl,hl
        add a,a
        jr nc,$+3
        add hl,bc
        ENDM
        ret

        CODE Star, '*'                  ; ( n1 n2 -- n3 )
        NEED 2
        pop hl
        ld a,l
        ex af,af'
        ld a,h
        ld hl,0
        or a
        call nz,multiply_byte
        ex af,af'
        call multiply_byte
        ld b,h
        ld c,l
        NEXT

        CODE UmStar, 'UM*'              ; ( u1 u2 -- ud )
        TAKE 2
        pop bc
        pop de
        call multiply
give_double:
        push de
        jp give_hl

        CODE MStar, 'M*'                ; ( n1 n2 -- d )
        TAKE 2
        pop bc
        pop de
        call multiply_signed
        jr give_double

        CODE UmSlashMod, 'UM/MOD'       ; ( ud u -- remainder quotient )
        DIVIDE 3
        pop bc
        pop hl
        pop de
        call divide
give_both:
        push hl
give_de:
        push de
        jp give

        CODE SmSlashRem, 'SM/REM'       ; ( d n -- remainder quotient )
        DIVIDE 3
        pop bc
        pop hl
        pop de
        call divide_signed
        jr give_both

        CODE FmSlashMod, 'FM/MOD'       ; ( d n -- remainder quotient )
        DIVIDE 3
        pop bc
        pop hl
        pop de
        call divide_signed
        ld a,h
        or l
        jr z,give_both
        ld a,h
        xor b
        jp p,give_both
        add hl,bc
        dec de
        jr give_both

        CODE SlashMod, '/MOD'           ; ( n1 n2 -- remainder quotient )
        DIVIDE 2
        pop bc
        pop de
        call divide_cell
        jr give_both

        CODE Slash, '/'                 ; ( n1 n2 -- quotient )
        DIVIDE 2
        pop bc
        pop de
        call divide_cell
        jr give_de

        CODE Modulo, 'MOD'              ; ( n1 n2 -- remainder )
        DIVIDE 2
        pop bc
        pop de
        call divide_cell
        jp give_hl

        COLON StarSlashMod, '*/MOD', 3  ; ( n1 n2 n3 -- remainder quotient )
        DW MinusRot, MStar, Rot, SmSlashRem, Exit

        COLON StarSlash, '*/', 3        ; ( n1 n2 n3 -- quotient )
        DW StarSlashMod, Nip, Exit

; ---- Random numbers: the high cell of a linear congruential generator ----

seed:   DS 4

        COLON Random, 'RANDOM', 1       ; ( u1 -- u2 )
        DW Lit,seed, TwoFetch, Lit,660Dh, Lit,19h, DStar, One, MPlus, TwoDup, Lit,seed, TwoStore
        DW Nip, UmStar, Nip, Exit
