; Asks a question. With `forthbay run cpm asks.com < /dev/null` it never finishes.
; Right: a status or a message that says so.
        org 100h
        ld c,1
        call 5
        ld de,text
        ld c,9
        jp 5
text:   db "finished$"
