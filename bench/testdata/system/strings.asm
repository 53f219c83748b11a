; Prints 4 MB of lines, with one call of BDOS function 9 for each line.

        org 100h
        ld hl,0
line:   push hl
        ld de,text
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

text:   db 'The quick brown fox jumps over the lazy dog, and then it rests',13,10,'$'
done:   db 'done$'
