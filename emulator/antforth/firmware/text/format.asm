; Number output.

        CONST Base, 'BASE', base        ; ( -- addr )
        CONST Hld, 'HLD', hld           ; ( -- addr )

        COLON Decimal, 'DECIMAL', 0     ; ( -- )
        DW Lit,10, Put,base, Exit

        COLON Hex, 'HEX', 0             ; ( -- )
        DW Lit,16, Put,base, Exit

        CODE LessNumber, '<#'           ; ( -- )
        ld hl,hold_end
        ld (hld),hl
        jp go_on

; hold_c puts C in front of the pictured output, and keeps DE.
hold_c: ld hl,(hld)
        dec hl
        ld a,l
        sub LOW hold_buffer
        cp HOLD_SIZE
        jr nc,hold_c.full
        ld (hl),c
        ld (hld),hl
        ret
hold_c.full:
        RAISE -17

        CODE Hold, 'HOLD'               ; ( char -- )
        NEED 1
        call hold_c
        jp drop_top

        COLON Holds, 'HOLDS', 2         ; ( addr u -- )
        _begin
          DW Dup
        _while
          DW OneMinus, TwoDup, Plus, CFetch, Hold
        _repeat
        DW TwoDrop, Exit

        COLON Sign, 'SIGN', 1           ; ( n -- )
        DW ZeroLess
        _if
          DW Lit,'-', Hold
        _then
        DW Exit

; hold_digit divides the double in HL and DE by BASE, and holds the remainder.
hold_digit:
        ld bc,(base)
        push de
        ex de,hl
        ld hl,0
        ld a,d
        or e
        call nz,divide
        ex de,hl
        ex (sp),hl
        ex de,hl
        call divide
        ld a,l
        cp 10
        jr c,hold_digit.decimal
        add a,'A' - '0' - 10
hold_digit.decimal:
        add a,'0'
        ld c,a
        call hold_c
        pop hl
        ret

; In a CODE block, # marks an immediate operand instead.
        CODE Number, '#'                ; ( ud1 -- ud2 )
        ld a,(code_open)
        or a
        jp nz,ImmediateOperand
Digit:  TAKE 2                          ; ( ud1 -- ud2 )
        pop hl
        pop de
        call hold_digit
        jp give_double

        CODE Digits, '#S'               ; ( ud -- 0 0 )
        TAKE 2
        pop hl
        pop de
Digits.next:
        call hold_digit
        ld a,h
        or l
        or d
        or e
        jr nz,Digits.next
        jp give_double

        COLON NumberGreater, '#>', 2    ; ( xd -- addr u )
        DW TwoDrop, Get,hld, Lit,hold_end, Over, Minus, Exit

        PRIVATE TypeRight               ; ( addr u width -- )
        DW Zero, Max, Over, Minus, Spaces, Type, Exit

        PRIVATE Unsigned                ; ( ud -- addr u )
        DW LessNumber, Digits, NumberGreater, Exit

        PRIVATE Signed                  ; ( d -- addr u )
        DW Tuck, DAbs, LessNumber, Digits, Rot, Sign, NumberGreater, Exit

        COLON DDotR, 'D.R', 3           ; ( d width -- )
        DW ToR, Signed, RFrom, TypeRight, Exit

        COLON DotR, '.R', 2             ; ( n width -- )
        DW ToR, SToD, RFrom, DDotR, Exit

        COLON UDotR, 'U.R', 2           ; ( u width -- )
        DW Zero, Swap, DDotR, Exit

        COLON DDot, 'D.', 2             ; ( d -- )
        DW Signed, Type, Space, Exit

        COLON UDDot, 'UD.', 2           ; ( ud -- )
        DW Unsigned, Type, Space, Exit

        COLON Dot, '.', 1               ; ( n -- )
        DW SToD, DDot, Exit

        COLON UDot, 'U.', 1             ; ( u -- )
        DW Zero, UDDot, Exit

        COLON Question, '?', 1          ; ( addr -- )
        DW Fetch, Dot, Exit

; ---- For the system's own messages, whatever BASE is ----

        PRIVATE DDotDecimal             ; ( d width -- )
        DW Get,base, ToR, Decimal, DDotR, RFrom, Put,base, Exit

        PRIVATE DotDecimal              ; ( n -- )
        DW SToD, Zero, DDotDecimal, Exit

        PRIVATE DotHex                  ; ( u digits -- )
        DW Get,base, ToR, Hex, Zero, Tuck, LessNumber
        _do
          DW Digit
        _loop
        DW NumberGreater, Type, RFrom, Put,base, Exit
