; Number input. These routines take their text as BC characters at HL.

        CONST Dpl, 'DPL', dpl           ; ( -- addr )

; scale gives DE * radix + C in A and HL.
scale:  ld a,(radix)
        ld hl,0
        ld b,8
scale.bit:
        add hl,hl
        rla
        jr nc,scale.next
        add hl,de
        adc a,0
scale.next:
        djnz scale.bit
        add hl,bc
        adc a,0
        ret

; add_digits adds digits to `number`, and steps HL and BC past them.
add_digits:
        ld a,b
        or c
        ret z
        ld a,(hl)
        sub '0'
        cp 10
        jr c,add_digits.value
        ld a,(hl)
        or 20h
        sub 'a'
        cp 26
        ret nc
        add a,10
add_digits.value:
        ld e,a
        ld a,(radix)
        scf
        sbc a,e
        ret c
        push hl
        push bc
        ld c,e
        ld de,(number)
        call scale
        ld (number),hl
        ld c,a
        ld l,a
        ld h,b
        ld de,(number + 2)
        ld a,d
        or e
        call nz,scale
        ld (number + 2),hl
        ld hl,too_big
        or (hl)
        ld (hl),a
        pop bc
        pop hl
        inc hl
        dec bc
        jr add_digits

        CODE ToNumber, '>NUMBER'        ; ( ud1 addr1 u1 -- ud2 addr2 u2 )
        TAKE 4
        pop bc
        pop hl
        pop de
        ld (number + 2),de
        pop de
        ld (number),de
        ld a,(base)
        ld (radix),a
        call add_digits
        ld de,(number)
        push de
        ld de,(number + 2)
        push de
give_string:
        push hl
        push bc
        jp give

        COLON Convert, 'CONVERT', 3     ; ( ud1 addr1 -- ud2 addr2 )
        DW OnePlus, True, ToNumber, Drop, Exit

; skip_char steps past the next character and returns Z, if it is E.
skip_char:
        ld a,b
        or c
        jr z,skip_char.none
        ld a,(hl)
        cp e
        ret nz
        inc hl
        dec bc
        ret
skip_char.none:
        inc a
        ret

; skip_prefix steps past a base prefix, sets the radix and returns Z, if there is one.
skip_prefix:
        ld de,10 * 256 + '#'
        call skip_char
        jr z,skip_prefix.found
        ld de,2 * 256 + '%'
        call skip_char
        jr z,skip_prefix.found
        ld de,16 * 256 + '$'
        call skip_char
        jr z,skip_prefix.found
        ld e,'0'
        call skip_char
        ret nz
        ld e,'x'
        call skip_char
        jr z,skip_prefix.found
        ld e,'X'
        call skip_char
        jr z,skip_prefix.found
        dec hl
        inc bc
        ret
skip_prefix.found:
        ld a,d
        ld (radix),a
        ret

negative:       DB 0
too_big:        DB 0                    ; not 0 if the number has lost bits

; skip_minus notes a minus sign and returns Z, if there is one.
skip_minus:
        ld e,'-'
        call skip_char
        ret nz
        ld a,e
        ld (negative),a
        ret

; parse_number gives a number in HL (high) and DE, with Z unless it is a double.
; It sets the carry if the text is not a number.
parse_number:
        xor a
        ld (too_big),a
        ld a,c
        xor 3
        or b
        jr nz,parse_number.digits
        ld a,(hl)
        cp ''''
        jr nz,parse_number.digits
        inc hl
        ld e,(hl)
        inc hl
        xor (hl)
        scf
        ret nz
        ld d,a
        ld hl,-1
        ld (dpl),hl
        xor a
        ret
parse_number.digits:
        push hl
        push bc
        call start_number
        jr z,parse_number.signed
        call skip_prefix
        jr nz,parse_number.plain
        call skip_minus
        jr parse_number.prefixed
parse_number.signed:
        call skip_prefix
        jr nz,parse_number.plain
parse_number.prefixed:
        call finish_number
        jr c,parse_number.plain         ; in a high base, 0X may start a plain number
        pop bc
        pop bc
        ret
parse_number.plain:
        pop bc
        pop hl
        call start_number
; finish_number converts digits with at most one dot, and returns as parse_number does.
finish_number:
        push bc
        call add_digits
        ld e,'.'
        call skip_char
        ld de,-1
        jr nz,finish_number.check
        ex (sp),hl                      ; the dot is no digit
        dec hl
        ex (sp),hl
        push bc
        call add_digits
        pop de
finish_number.check:
        pop hl
        ld a,b
        or c
        scf
        ret nz
        ld a,h
        or l
        scf
        ret z
        ld (dpl),de
        ld b,d
        ld de,(number)
        ld hl,(number + 2)
        inc b
        call z,check_single
        ld a,(negative)
        or a
        call nz,negate_double
        ld a,b
        or a
        ret

; check_single notes a magnitude in HL and DE that no cell can hold. It keeps B too.
check_single:
        ld a,h
        or l
        jr nz,check_single.lost
        ld a,(negative)
        and a
        ret z
        xor a
        sub e
        ld a,80h
        sbc a,d
        ret nc
check_single.lost:
        ld a,1
        ld (too_big),a
        ret

; start_number gets ready for digits in BASE, and returns Z after a minus sign.
start_number:
        ld de,0
        ld (number),de
        ld (number + 2),de
        xor a
        ld (negative),a
        ld (too_big),a
        ld a,(base)
        ld (radix),a
        jp skip_minus

        CODE NumberQuery, 'NUMBER?'     ; ( addr -- n -1 | d 2 | addr 0 )
        TAKE 1
        pop hl
        push hl
        ld c,(hl)
        ld b,0
        inc hl
        call parse_number
        jr c,give_zero
        pop bc
        push de
        jr z,give_true
        push hl
        ld hl,2
        jp give_hl
give_zero:
        ld hl,0
        jp give_hl
give_true:
        ld hl,-1
        jp give_hl
