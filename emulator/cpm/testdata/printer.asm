; Prints on the list device. Right: the text can be had somewhere.
        org 100h
        ld hl,text
next:   ld a,(hl)
        or a
        ret z
        push hl
        ld e,a
        ld c,5
        call 5
        pop hl
        inc hl
        jr next
text:   db "error in line 2",13,10,0
