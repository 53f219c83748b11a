; Every piece of syntax, for comparison with pasmo.
        org     100h

; Numbers and strings
start:  dw      10, 10d, 0Ah, $0A, #0A, 0x0A, &0A, &H0A, &O12, &X1010, %1010, 1010b, 12o, 12q
        dw      1111$0000b, 'a', "\n"
        db      "a;b\t\r\n\a\\\"\x41\101\0", 'it''s \n', "", 'a'+1
        defb    -1, 255
        defm    "text"
        defw    start, later, $, $
        ds      3
        defs    2, 0E5h

; Expressions
        dw      1+2*3, (1+2)*3, 7/2, 7 mod 4, 7 % 4, 1 shl 4, 1 << 15, 256 shr 4, 256 >> 1
        dw      -1+2, 10-2-3, -4/2, not 1+1, ~0, !0, !5, +3
        dw      1 eq 1, 1 = 2, 1 ne 2, 1 != 1, 1 lt 2, 2 < 1, 2 le 2, 3 <= 2, 2 gt 1, 1 > 2, 2 ge 2, 1 >= 2
        dw      6 and 3, 6 & 3 | 8, 6 or 3, 6 xor 3, 1 or 2 and 4, 1 && 2, 0 && missing, 1 || missing
        dw      high 1234h, low 1234h, high 1200h+100h, 1 ? 2 : 3, 0 ? 2 : 0 ? 3 : 4
        dw      defined start, defined missing, 0FFFFh > 1
        ld      a,0+(1+2)*3
        sub     (start+5) and 255
        ld      a,(ix+2*3)
        ld      a,(iy-1+2)
        ex      af,af'          ; a quote that opens no string

; Names
size    equ     later-start
count   defl    1
count   defl    count+1
Start   dw      size, count, Start
  indented: nop
.dot    jr      .dot
_a?b@c  djnz    _a?b@c

; Conditions
        if      count = 2
        db      1
        if      0
        db      2
        else
        db      3
        endif
        else
        db      4
        if      1
        db      5
        else
        db      6
        endif
        endif

; Macros
link    defl    0
header  macro   name, flags
        local   first, last
        dw      link
link    defl    $-2
        db      last-first
        if      nul flags
        db      0
        else
        db      flags
        endif
first:  db      name
last:
        endm

        header  "dup"
named:  header  "a,b", 80h
        dw      named

        macro   copy, to, from
        ld      to,from
        endm
        copy    a,(ix+1)
        copy    hl,named

entry   macro   name
do_ ## name:
        jp      do_ ## name
        endm
        entry   one
        entry   two

down    macro   n
        if      n = 0
        exitm
        endif
        db      n
        down    n-1
        endm
        down    3

        rept    2
        jr      $
        rept    2
        nop
        endm
        endm
        rept    3, index, 10, 5
        db      index
        endm
        irp     pair, bc, de, hl
        push    pair
        endm

        proc
        local   loop
loop:   jr      loop
        endp
        proc
        local   loop
        jr      loop
loop:   ret
        endp

        include included.asm
        incbin  "included.asm"
        org     $+4
later:  db      included
        end     start
        db      "never assembled"
