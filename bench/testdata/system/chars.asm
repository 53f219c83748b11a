; Prints 4 MB of lines, with one call of BDOS function 2 for each character.

        org 100h
        ld hl,0
line:   push hl
        ld e,'0'
char:   push de
        ld c,2
        call 5
        pop de
        inc e
        ld a,e
        cp '0'+62
        jr nz,char
        ld de,newline
        ld c,9
        call 5
        pop hl
        dec hl
        ld a,h
        or l
        jr nz,line
        ld de,done
        ld c,9
        jp 5

newline: db 13,10,'$'
done:   db 'done$'
