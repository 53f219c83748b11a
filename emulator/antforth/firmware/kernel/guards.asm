; Guards on stores into the Forth itself, as when address and value are swapped. They
; let the common cases pass quickly, and leave the rest to the host.

; GUARD checks the address in BC. The system's own threads come in after it.
GUARD   MACRO
        ld a,b
        cp HIGH system_end
        call c,check_store
        ENDM

; These lie in the system, but have names.
open_variables:
        DW to_in, base, state, dpl, hld, span, tib_length, blk, scr, latest
OPEN_VARIABLES  EQU ($ - open_variables) / 2
        DW 0

; check_store passes those, and a C! into CP/M's buffers unless its value may be an address.
check_store:
        or a
        jr nz,check_store.variables
        ld a,c
        cp DEFAULT_FCB
        jr c,check_store.doubt
        pop hl
        push hl
        ld a,l
        cp LOW CStore
        jr nz,check_store.doubt
        ld hl,3
        add hl,sp
        ld a,(hl)
        cp HIGH system_end
        ret c
        jr check_store.doubt
check_store.variables:
        push de
        ld hl,open_variables
        ld e,OPEN_VARIABLES
check_store.variable:
        ld a,c
        sub (hl)
        inc hl
        ld d,a
        ld a,b
        sbc a,(hl)
        inc hl
        srl d
        or d
        jr z,check_store.done
        dec e
        jr nz,check_store.variable
        pop de
check_store.doubt:
        pop hl
        push bc
        ld b,h
        ld c,l
        call do_colon                   ; ( x addr xt -- ) xt is the rest of the word
        DW Doubt,SYSTEM_STORE, Execute, Exit
check_store.done:
        pop de
        ret

; check_range is for BC bytes at DE, in a word that began with TAKE. It keeps both.
; What overruns the dictionary meets the hash table first.
check_range:
        ld a,d
        cp HIGH system_end
        jr c,check_range.exactly
        add a,b
        jr c,check_range.exactly
        cp (HIGH hash_table) - 1
        ret c
check_range.exactly:
        ld a,b
        or c
        ret z
        ld h,d
        ld l,e
        dec hl
        add hl,bc                       ; the last byte
        jr c,check_range.doubt
        ld a,d
        cp HIGH system_end
        jr c,check_range.doubt
        ld a,l
        sub LOW (hash_table - 1)
        ld a,h
        sbc a,HIGH (hash_table - 1)
        ret c
        ld hl,1 - hash_end
        add hl,de
        ret c
check_range.doubt:
        push de
        push bc
        exx
        pop bc
        call do_colon                   ; ( addr u -- )
        DW Doubt,SYSTEM_RANGE, RFrom, check_range.passed
check_range.passed:
        ld d,b
        ld e,c
        exx
        pop bc
        pop de
        ret
