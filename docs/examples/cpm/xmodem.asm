; Moves a file by XMODEM over a binary line: XMODEM R NAME receives it, and XMODEM S NAME sends it.
; Blocks have 128 bytes and a checksum, which is what sx and rx of lrzsz use by default.

BDOS    equ     5
FIRST   equ     5Dh             ; the first letter of the first argument
SECOND  equ     6Ch             ; the second argument, as an FCB
RECORD  equ     80h

PRINT   equ     9
OPEN    equ     15
CLOSE   equ     16
DELETE  equ     19
READ    equ     20
WRITE   equ     21
MAKE    equ     22
EXIT    equ     108
HOST    equ     231

SOH     equ     01h
EOT     equ     04h
ACK     equ     06h
NAK     equ     15h
CAN     equ     18h

TRIES   equ     10
PATIENCE equ    10*64           ; in ticks

system  macro   function, argument
        ld      de,argument
        ld      c,function
        call    BDOS
        endm

        org     100h
        ld      hl,SECOND
        ld      de,fcb
        ld      bc,12
        ldir
        ld      a,(fcb+1)
        cp      ' '
        jr      z,usage
        ld      a,(FIRST)
        cp      'R'
        jr      z,receive
        cp      'S'
        jp      z,send
usage:  ld      de,text.usage
        ld      c,PRINT
        jp      BDOS

receive:
        system  DELETE, fcb
        system  MAKE, fcb
        inc     a
        jp      z,fail
refuse: call    count.try
        ld      a,NAK
answer: call    put
        call    get
        jr      c,refuse
        cp      EOT
        jr      z,received
        cp      CAN
        jp      z,fail
        cp      SOH
        jr      nz,refuse
        call    get
        ld      d,a             ; the block's number
        call    get
        cpl
        ld      e,a             ; the same, unless it was damaged
        ld      hl,RECORD
        ld      b,0
receive.byte:
        call    get
        jr      c,refuse
        ld      (hl),a
        add     a,b
        ld      b,a
        inc     l
        jr      nz,receive.byte
        call    get
        cp      b
        jr      nz,refuse
        ld      a,d
        cp      e
        jr      nz,refuse
        ld      a,(block)
        sub     d
        jr      z,accept        ; the last block again, since our answer was lost
        inc     a
        jp      nz,fail
        system  WRITE, fcb
        or      a
        jp      nz,fail
        call    next.block
accept: ld      a,ACK
        jr      answer
received:
        system  CLOSE, fcb
        ld      a,ACK
        jp      put

send:   system  OPEN, fcb
        inc     a
        jr      z,fail
await:  call    count.try
        call    get
        cp      NAK
        jr      nz,await
send.next:
        call    next.block
        system  READ, fcb
        or      a
        jr      nz,finish
send.block:
        ld      a,SOH
        call    put
        ld      a,(block)
        call    put
        ld      a,(block)
        cpl
        call    put
        ld      hl,RECORD
        ld      b,0
send.byte:
        ld      a,(hl)
        add     a,b
        ld      b,a
        ld      a,(hl)
        call    put
        inc     l
        jr      nz,send.byte
        ld      a,b
        call    confirm
        jr      z,send.next
        jr      send.block
finish: ld      a,EOT
        call    confirm
        jr      nz,finish
        ret

confirm:                        ; A a last byte to send -- Z if the answer is ACK
        call    put
        call    count.try
        call    get
        cp      CAN
        jr      z,fail
        cp      ACK
        ret

next.block:
        ld      hl,block
        inc     (hl)
        ld      a,TRIES
        ld      (tries),a
        ret

count.try:                      ; gives up after too many for one block
        ld      hl,tries
        dec     (hl)
        ret     p
fail:   ld      a,CAN
        call    put
        ld      a,CAN
        call    put
        system  PRINT, text.failed
        system  EXIT, 0FF00h
        jp      0

; These go straight to the BIOS, which passes every byte. They keep BC, DE and HL.
get:    exx                     ; -- A, or 0 and carry if nothing comes
        ld      b,'K'
        system  HOST, PATIENCE
        or      a
        scf
        jr      z,get.done
        ld      e,9
        call    bios
        or      a
get.done:
        exx
        ret

put:    exx                     ; A --
        ld      c,a
        ld      e,12
        call    bios
        exx
        ret

bios:   ld      hl,(1)          ; E the offset of an entry --
        ld      l,e
        jp      (hl)

text.usage:
        db      "XMODEM R NAME receives a file, and XMODEM S NAME sends one.$"
text.failed:
        db      "The transfer failed.$"
block:  db      0               ; the number of the last one
tries:  db      TRIES
fcb:    ds      36
