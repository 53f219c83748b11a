; Shows each key in hex, until a full stop. On a terminal with --terminal adm3a press Ctrl-J, Backspace, Up.
; Right: 0A, a way to send 7F, 0B.
        org 100h
next:   ld e,0FFh
        ld c,6
        call 5
        or a
        jr z,next
        cp '.'
        ret z
        push af
        rrca
        rrca
        rrca
        rrca
        call digit
        pop af
        call digit
        ld a,' '
        call put
        jr next
digit:  and 15
        add a,90h
        daa
        adc a,40h
        daa
put:    ld e,a
        ld c,2
        jp 5
