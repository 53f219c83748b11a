; The console. It goes through the BIOS, since the BDOS would change some bytes.

; Start-up points these at CP/M, so that a program may borrow page zero.
bdos_entry:     jp 0
bios_status:    jp 0
bios_input:     jp 0
bios_output:    jp 0

CallBdos:                               ; ( de bc -- a )
        pop hl
        push de
        ex de,hl
        call bdos_entry
        pop de
        jp top_a

        PRIVATE AskHost                 ; ( call -- a )
        DW Zero, Swap, CallBdos, Exit

; ---- Output ----

; emit_a sends A, and keeps BC, DE and HL.
emit_a: push bc
        push de
        push hl
        ld c,a
        call bios_output
        pop hl
        pop de
        pop bc
        ret

; type_block sends the BC bytes at HL.
type_block:
        ld a,b
        or c
        ret z
        ld a,(hl)
        call emit_a
        inc hl
        dec bc
        jr type_block

        CODE Emit, 'EMIT'               ; ( char -- )
        NEED 1
        push de
        call bios_output
        pop de
        jp drop_top

        CODE Type, 'TYPE'               ; ( addr u -- )
        NEED 2
        pop hl
        call type_block
        jp drop_top

Print:  push bc                         ; ( -- ) the operand is a counted string
        ex de,hl
        ld c,(hl)
        ld b,0
        inc hl
        call type_block
        ex de,hl
        jp drop_top

        CODE Cr, 'CR'                   ; ( -- )
        ld a,RETURN
        call emit_a
        ld a,LINE_FEED
        jr emit_last

        CODE Space, 'SPACE'             ; ( -- )
        ld a,' '
emit_last:
        call emit_a
        jp go_on

        CONST Bl, 'BL', ' '             ; ( -- char )

        PRIVATE Repeated                ; ( n char -- )
        DW Swap, Zero, Max, Zero
        _do
          DW Dup, Emit
        _loop
        DW Drop, Exit

        COLON Spaces, 'SPACES', 1       ; ( n -- )
        DW Bl, Repeated, Exit

        IN_TOOLS
        TOOL AtXy, 'AT-XY', 2           ; ( column row -- )
        DW Lit,ESCAPE, Emit, Lit,'[', Emit, OnePlus, DotDecimal
        DW Lit,';', Emit, OnePlus, DotDecimal, Lit,'H', Emit, Exit

        TOOL Page, 'PAGE', 0            ; ( -- )
        DW Lit,ESCAPE, Emit
        SAY '[2J'
        DW Zero, Zero, AtXy, Exit
        IN_SYSTEM

; ---- Input ----

; key_ready returns NZ if a key waits, and keeps BC and DE.
key_ready:
        push bc
        push de
        call bios_status
key_ready.back:
        pop de
        pop bc
        or a
        ret

; read_key gives the next key in A, or a carry if other tasks should run first.
; With no other task, the BIOS may as well do the waiting.
read_key:
        ld a,(operator + TASK_LINK + 1)
        cp HIGH operator
        jr z,read_key.now
        call key_ready
        scf
        ret z
read_key.now:
        push bc
        push de
        call bios_input
read_key.back:
        pop de
        pop bc
        ld hl,last_key
        cp LINE_FEED
        jr nz,read_key.done
        ld a,(hl)
        cp RETURN
        ld a,LINE_FEED
        ld (hl),a
        jr z,read_key
read_key.done:
        ld (hl),a
        or a
        ret

RawKey: call read_key                   ; ( -- char )
        jp nc,push_a
; await_key lets other tasks run, and then runs the word that came here again.
await_key:
        dec de
        dec de
        ld a,WAITS_FOR_KEY
        jp await

        CODE KeyQuery, 'KEY?'           ; ( -- flag )
        ROOM
        push bc
        call key_ready
        add a,255
        jp top_carry

        PRIVATE IsBreakKey              ; ( char -- flag )
        DW Is,CTRL_C, Dup
        _if
          DW Lit,HOST_BINARY, AskHost, ZeroEqual, BitAnd
        _then
        DW Exit

        COLON Ekey, 'EKEY', 0           ; ( -- char )
        DW RawKey, Dup, IsBreakKey
        _if
          DW Break
        _then
        DW Exit

        CODE EkeyQuery, 'EKEY?'         ; ( -- flag )
        jp KeyQuery

        COLON EkeyToChar, 'EKEY>CHAR', 1        ; ( x -- char flag )
        DW Dup, Lit,256, ULess, Exit

        COLON Key, 'KEY', 0             ; ( -- char )
        DW Ekey, GetByte,quiet
        _if
          DW Exit
        _then
        DW Dup, Is,RETURN, Over, Is,LINE_FEED, BitOr
        _if
          DW Cr, Exit
        _then
        DW Dup, Bl, ULess, Over, Lit,BACKSPACE, Lit,TAB + 1, Within, ZeroEqual, BitAnd, ZeroEqual
        _if
          DW Dup, Emit
        _then
        DW Exit
