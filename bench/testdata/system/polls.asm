; Counts in memory, and asks BDOS function 11 for a key 4 million times, as a
; BASIC does after each statement.

        org 100h
        ld b,64
round:  push bc
poll:   ld c,11
        call 5
        ld b,8
        ld hl,sums
work:   inc (hl)
        inc hl
        djnz work
        ld hl,(count)
        inc hl
        ld (count),hl
        ld a,h
        or l
        jr nz,poll
        pop bc
        djnz round
        ld de,done
        ld c,9
        jp 5

done:   db 'done$'
count:  dw 0
sums:   ds 8
