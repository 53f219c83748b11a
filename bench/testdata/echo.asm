; Echoes every key through the BIOS, for ever.

CONIN   equ 6                   ; from the warm boot entry
CONOUT  equ 9

        org 100h
loop:   ld de,CONIN
        call bios
        ld c,a
        ld de,CONOUT
        call bios
        jr loop

bios:   ld hl,(1)
        add hl,de
        jp (hl)
