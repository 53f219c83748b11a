; Prints 4 MB of lines, with one call of the BIOS's CONOUT for each character.

CONOUT  equ 9                   ; from the warm boot entry

        org 100h
        ld hl,0
line:   push hl
        ld hl,text
        call print
        pop hl
        dec hl
        ld a,h
        or l
        jr nz,line
        ld hl,done
print:  ld a,(hl)
        or a
        ret z
        push hl
        ld c,a
        call bios
        pop hl
        inc hl
        jr print

bios:   ld hl,(1)
        ld de,CONOUT
        add hl,de
        jp (hl)

text:   db 'The quick brown fox jumps over the lazy dog, and then it rests',13,10,0
done:   db 'done',0
