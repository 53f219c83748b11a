; Greets its command line: HELLO WORLD prints "Hello, WORLD".

BDOS    equ     5
TAIL    equ     80h             ; a length, then the text after the program's name
PRINT   equ     9               ; the string at DE, up to a $

        org     100h
        ld      de,hello
        ld      c,PRINT
        call    BDOS

        ld      hl,TAIL
        ld      e,(hl)
        ld      d,0
        inc     hl
        ex      de,hl
        add     hl,de
        ld      (hl),'$'
        ld      c,PRINT
        jp      BDOS            ; which returns to the prompt for us

hello:  db      "Hello,$"
