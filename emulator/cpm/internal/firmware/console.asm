; BDOS functions 0 to 11. Each takes C or DE and answers in A. They reach the
; devices through the BIOS's jumps, and expect those to change any register.

console.functions:
        dw      BIOS+3, read.key, write.char, READER, write.punch, write.list
        dw      raw.console, get.iobyte, set.iobyte, write.text, read.line, key.status

column: db      0
margin: db      0               ; the column at which read.line began
printing:
        db      0               ; FF while ^P copies output to the printer
at.prompt:
        db      0               ; not 0 while the command processor reads a line
chatter:
        db      0               ; not 0 while a prompt or an echo is printed

; What at.prompt holds.
LINE.FITS       equ     0FFh
LINE.OVERFLOWS  equ     1

read.key:
        call    CONIN
        ld      c,a
        ld      (chatter),a
        call    is.plain
        call    nc,put
        call    end.chatter
        ld      a,c
        ret

write.char:
        call    put
        xor     a
        ret

start.chatter:
        ld      a,0FFh
        jr      set.chatter
end.chatter:                    ; -- A 0
        xor     a
set.chatter:
        ld      (chatter),a
        ret

write.punch:
        call    PUNCH
        xor     a
        ret

write.list:
        call    LIST
        xor     a
        ret

raw.console:
        inc     e
        jr      z,raw.in
        inc     e
        call    nz,CONOUT
        xor     a
        ret
raw.in: call    CONST
        or      a
        ret     z
        jp      CONIN

get.iobyte:
        ld      a,(IOBYTE)
        ret

set.iobyte:
        ld      hl,IOBYTE
        ld      (hl),c
        xor     a
        ret

write.text:
        call    put.text
        xor     a
        ret

key.status:
        call    CONST
        or      a
        ret     z
        ld      a,1
        ret

; ---- Output. All of these keep B, DE and HL unless they say otherwise.

is.plain:                       ; C -- carry if it is a control that has no echo
        ld      a,c
        cp      ' '
        ret     nc
        irp     control, CR, LF, TAB, BS
        cp      control
        ret     z
        endm
        scf
        ret

put.text:                       ; DE text up to a $ -- ; changes DE
        ld      a,(de)
        cp      '$'
        ret     z
        inc     de
        call    put.a
        jr      put.text

put.visible:                    ; C -- ; a control appears as ^X
        call    is.plain
        jr      nc,put
        push    bc
        ld      a,'^'
        call    put.a
        pop     bc
        ld      a,c
        or      40h
put.a:  ld      c,a
put:    ld      a,c             ; C -- C ; expands a tab
        cp      TAB
        jr      nz,put.raw
put.tab:
        ld      c,' '
        call    put.raw
        ld      a,(column)
        and     7
        jr      nz,put.tab
        ld      c,TAB
        ret

put.raw:                        ; C -- C ; keeps count of the column
        push    hl
        push    de
        push    bc
        trap    TRAP.PAUSED
        or      a
        call    nz,pause
        pop     bc
        push    bc
        call    CONOUT
        pop     bc
        push    bc
        ld      a,(printing)
        or      a
        call    nz,LIST
        pop     bc
        ld      hl,column
        call    advance
        pop     de
        pop     hl
        ret

pause:  call    CONIN           ; after ^S
        cp      'C' and CTRL
        ret     nz
        jp      WARM

advance:                        ; C, HL a column -- ; moves it past C
        ld      a,c
        cp      DEL
        ret     z
        inc     (hl)
        cp      ' '
        ret     nc
        dec     (hl)
        ret     z
        cp      BS
        jr      z,advance.back
        cp      LF
        jr      z,advance.home
        cp      CR
        ret     nz
advance.home:
        ld      (hl),1
advance.back:
        dec     (hl)
        ret

put.newline:
        ld      a,CR
        call    put.a
        ld      a,LF
        jr      put.a

; ---- Function 10. DE is the buffer, B the count and HL the last character.

read.line:
        call    start.chatter
        ld      a,(column)
        ld      (margin),a
line.empty:
        ld      h,d
        ld      l,e
        inc     hl
        ld      b,0
line.key:
        call    offer.key
        jr      nz,line.edited
        push    bc
        push    de
        push    hl
        call    CONIN
        pop     hl
        pop     de
        pop     bc
        call    screen.key
        jr      z,line.key
        cp      DEL
        jr      z,line.delete
        cp      ' '
        jr      c,line.control
line.store:
        ld      c,a
        call    has.room
        jr      z,line.key
        inc     hl
        ld      (hl),c
        inc     b
        call    put.visible
        ld      a,b
        dec     a
        jr      nz,line.room
        ld      a,(hl)
        cp      'C' and CTRL
        jp      z,WARM
line.room:
        ld      a,(at.prompt)
        or      a
        jr      nz,line.key
        ld      a,(de)
        ld      c,a
        ld      a,b
        cp      c
        jr      c,line.key
line.end:
        inc     de
        ld      a,b
        ld      (de),a
        ld      c,CR
        call    put
        jp      end.chatter

line.edited:                    ; A what TRAP.EDIT answered, B the count
        dec     a
        jr      z,line.empty
        jr      line.end

line.delete:                    ; today's Backspace key must work at the prompt
        ld      a,(at.prompt)
        or      a
        jr      nz,line.back
        ld      a,b
        or      a
        jr      z,line.key
        ld      c,(hl)
        dec     hl
        dec     b
        call    put.visible
        jr      line.key

on.key  macro   key, action
        cp      key
        jr      z,action
        endm

line.control:
        on.key  CR, line.end
        on.key  LF, line.end
        on.key  BS, line.back
        on.key  'E' and CTRL, line.fold
        on.key  'P' and CTRL, line.printer
        on.key  'R' and CTRL, line.retype
        on.key  'U' and CTRL, line.abandon
        cp      'X' and CTRL
        jr      nz,line.store
        ld      a,(margin)
        call    wipe
        jp      line.empty

line.abandon:
        call    fresh.row
        jp      line.empty

line.fold:
        call    put.newline
        xor     a
        ld      (margin),a
        jr      line.next

line.printer:
        ld      a,(printing)
        cpl
        ld      (printing),a
line.next:
        jp      line.key

line.retype:
        call    fresh.row
        push    bc
        ld      h,d
        ld      l,e
        inc     hl
        inc     b
        jr      retype.next
retype.char:
        inc     hl
        ld      c,(hl)
        call    put.visible
retype.next:
        djnz    retype.char
        pop     bc
        jr      line.next

line.back:
        ld      a,b
        or      a
        jr      z,line.next
        dec     b
        call    line.width
        call    wipe
        jr      line.next

line.width:                     ; DE, B -- A the column after B characters, HL the last
        push    bc
        ld      h,d
        ld      l,e
        inc     hl
        ld      a,(margin)
        ld      c,a
        inc     b
        jr      width.next
width.char:
        inc     hl
        ld      a,(hl)
        cp      ' '
        jr      nc,width.one
        inc     c
        cp      TAB
        jr      nz,width.one
        dec     c
        ld      a,c
        or      7
        ld      c,a
width.one:
        inc     c
width.next:
        djnz    width.char
        ld      a,c
        pop     bc
        ret

wipe:   push    hl              ; A -- ; rubs out back to that column
        ld      h,a
wipe.one:
        ld      a,(column)
        ld      l,a
        ld      a,h
        cp      l
        jr      nc,wipe.done
        irp     char, BS, ' ', BS
        ld      a,char
        call    put.a
        endm
        jr      wipe.one
wipe.done:
        pop     hl
        ret

fresh.row:                      ; marks this row with # and indents the next
        ld      a,'#'
        call    put.a
        call    put.newline
fresh.indent:
        ld      a,(column)
        ld      c,a
        ld      a,(margin)
        cp      c
        ret     z
        ld      a,' '
        call    put.a
        jr      fresh.indent
