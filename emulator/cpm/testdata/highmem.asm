; Keeps a copy of some data in D000 to F6FF without looking at the word at 0006.
; Right: "ok".
        org 100h
        ld hl,0D000h
        ld de,0D001h
        ld bc,26FFh
        ld (hl),0C7h
        ldir
        ld de,text
        ld c,9
        call 5
        jp 0
text:   db "ok$"
