; How function 10 differs at the prompt. These keep DE and HL. They lie with the
; BIOS, since the BDOS has no room and a program may overwrite the CCP.

; Let the host's line editor have the next key, unless the echo is being printed.
offer.key:                      ; DE buffer, B count -- B, and A an answer; Z if EDIT.NOT
        ld      a,(printing)
        cpl
        ld      c,a
        ld      a,(at.prompt)
        and     c
        ret     z
        trap    TRAP.EDIT
        cp      EDIT.TOO.LONG
        jr      z,line.overflows
        cp      EDIT.CANCELLED
        jr      z,line.cancelled
        or      a
        ret

line.cancelled:
        ld      c,'C' and CTRL
        call    put.visible
        jp      WARM

; A program gets seven bits. The prompt takes eight, and ignores an end of text.
screen.key:                     ; A key -- A, Z to ignore it
        ld      c,a
        ld      a,(at.prompt)
        or      a
        ld      a,c
        jr      nz,screen.prompt
        and     7Fh
        cp      0FFh            ; never Z
        ret
screen.prompt:
        cp      EOF
        ret

; A program's line ends when it is full. The prompt's goes on, and is refused.
has.room:                       ; DE buffer, B count -- Z if not; keeps BC
        ld      a,(at.prompt)
        or      a
        jr      z,has.room.yes
        ld      a,(de)
        cp      b
        ret     nz
        call    line.overflows
        xor     a
        ret
has.room.yes:
        inc     a
        ret

line.overflows:                 ; -- A EDIT.ENTERED, not Z
        ld      a,LINE.OVERFLOWS
        ld      (at.prompt),a
        ld      a,EDIT.ENTERED
        or      a
        ret
