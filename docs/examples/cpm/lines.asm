; Counts the lines of a text file: LINES NAME.TXT
; A missing file is counted as an error, so a piped session ends with status 1.

BDOS    equ     5
FCB     equ     5Ch             ; the first argument, ready to open
RECORD  equ     80h             ; where a read puts its 128 bytes

PUTCHAR equ     2
PRINT   equ     9
OPEN    equ     15
READ    equ     20
HOST    equ     231

system  macro   function, argument
        ld      de,argument
        ld      c,function
        call    BDOS
        endm

        org     100h
        system  OPEN, FCB
        inc     a
        jr      z,missing
        ld      ix,0            ; the count; the BDOS leaves IX alone

read:   system  READ, FCB
        or      a
        jr      nz,report
        ld      hl,RECORD
scan:   ld      a,(hl)
        cp      1Ah             ; the end of text
        jr      z,report
        cp      0Ah
        jr      nz,next
        inc     ix
next:   inc     l
        jr      nz,scan
        jr      read

report: push    ix
        pop     hl
decimal:                        ; prints HL
        ld      bc,-10
        ld      de,-1
divide: add     hl,bc
        inc     de
        jr      c,divide
        push    hl              ; the last digit, less 10
        ex      de,hl
        ld      a,h
        or      l
        call    nz,decimal
        pop     hl
        ld      a,'0'+10
        add     a,l
        ld      e,a
        ld      c,PUTCHAR
        jp      BDOS

missing:
        system  PRINT, no.file
        ld      b,'E'
        system  HOST, 0
        ret

no.file:
        db      "No such file$"
