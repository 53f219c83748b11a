; Stores four bytes just behind the BIOS's 17 jumps, where some computers kept
; a table of key codes that editors set up for themselves.
; Right: "before after".
        org 100h
        ld de,one
        call say
        ld hl,(1)
        ld de,35h-3
        add hl,de
        ld (hl),5
        inc hl
        ld (hl),18h
        inc hl
        ld (hl),13h
        inc hl
        ld (hl),4
        ld c,11
        call 5
        ld de,two
say:    ld c,9
        jp 5
one:    db "before $"
two:    db "after$"
