; Lists the digits 0 to 9. Like most CP/M utilities, it gives up if a key is waiting.
;   printf 'stopkey\ndir stopkey.*\n' | ssh cpm@host
; Right: 0123456789, then the directory.
        org 100h
        ld b,'0'
next:   push bc
        ld c,11
        call 5
        pop bc
        or a
        jr nz,stop
        push bc
        ld e,b
        ld c,2
        call 5
        pop bc
        inc b
        ld a,b
        cp '9'+1
        jr nz,next
        ret
stop:   ld c,1
        call 5
        ld de,text
        ld c,9
        jp 5
text:   db " stopped$"
