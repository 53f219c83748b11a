; Waits until the millisecond clock (BDOS 248, DE:HL, as RunCPM has it) has moved.
; Right: "tick".
        org 100h
        ld c,248
        call 5
        ld (start),hl
wait:   ld c,11
        call 5
        ld c,248
        call 5
        ld de,(start)
        or a
        sbc hl,de
        jr z,wait
        ld de,text
        ld c,9
        jp 5
text:   db "tick$"
start:  dw 0
