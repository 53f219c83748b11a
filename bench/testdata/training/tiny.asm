; An interpreter for a tiny language of assignments, written as programs for the
; 8080 were: text through HL, variables in a searched table, numbers of three bytes
; in registers, and no relative jumps. It prints "done".
        org     100h
        ld      hl,6000
again:  ld      (rounds),hl
        ld      hl,program
line:   ld      (current),hl
        call    statement
        call    skip
        or      a
        jp      nz,line
        ld      hl,(rounds)
        dec     hl
        ld      a,h
        or      l
        jp      nz,again
        ld      de,done
        ld      c,9
        call    5
        jp      0

; take steps to the next character that is no space; carry means a digit.
take:   inc     hl
skip:   ld      a,(hl)
        cp      ':'
        ret     nc
        cp      ' '
        jp      z,take
        cp      '0'
        ccf
        inc     a
        dec     a
        ret

; expect passes the character that follows its call.
expect: ld      a,(hl)
        ex      (sp),hl
        cp      (hl)
        inc     hl
        ex      (sp),hl
        jp      z,take
        jp      0

statement:
        call    variable
        push    de
        call    expect
        db      '='
        call    expression
        ex      (sp),hl
        ld      (hl),e
        inc     hl
        ld      (hl),d
        inc     hl
        ld      (hl),c
        pop     hl
        call    expect
        db      ';'
        ret

; variable reads a name of two letters, and points DE at its value.
variable:
        ld      b,(hl)
        inc     hl
        ld      c,(hl)
        call    take
        push    hl
        ld      de,names
search: ld      a,(de)
        ld      l,a
        inc     de
        ld      a,(de)
        inc     de
        ld      h,a
        ld      a,b
        sub     l
        jp      nz,other
        ld      a,c
        xor     h
        jp      z,found
other:  ld      hl,3
        add     hl,de
        ex      de,hl
        jp      search
found:  pop     hl
        ret

; expression leaves its value in CDE. Operators have no precedence.
expression:
        call    operand
more:   call    skip
        cp      ';'
        ret     z
        push    de
        ld      b,a
        push    bc
        call    take
        call    operand
        ld      (text),hl
        ex      de,hl
        ld      (right),hl
        ld      a,c
        ld      (right+2),a
        pop     bc
        ld      a,b
        sub     '*'
        rlca
        ld      e,a
        ld      d,0
        ld      hl,operators
        add     hl,de
        ld      a,(hl)
        inc     hl
        ld      h,(hl)
        ld      l,a
        ld      de,resume
        ex      de,hl
        ex      (sp),hl
        push    de
        ex      de,hl
        ld      hl,right
        ret
resume: ld      hl,(text)
        jp      more

operand:
        call    skip
        jp      c,number
        call    variable
        push    hl
        ex      de,hl
        ld      e,(hl)
        inc     hl
        ld      d,(hl)
        inc     hl
        ld      c,(hl)
        pop     hl
        ret
number: ld      de,0
digit:  push    hl
        push    af
        ld      h,d
        ld      l,e
        add     hl,hl
        add     hl,hl
        add     hl,de
        add     hl,hl
        pop     af
        and     0Fh
        ld      c,a
        xor     a
        ld      b,a
        add     hl,bc
        ld      c,b
        ex      de,hl
        pop     hl
        call    take
        jp      c,digit
        ret

; Each operator works on CDE and the number at HL.
plus:   ld      a,(hl)
        add     a,e
        ld      e,a
        inc     hl
        ld      a,(hl)
        adc     a,d
        ld      d,a
        inc     hl
        ld      a,c
        adc     a,(hl)
        ld      c,a
        ret
minus:  ld      a,e
        sub     (hl)
        ld      e,a
        inc     hl
        ld      a,d
        sbc     a,(hl)
        ld      d,a
        inc     hl
        ld      b,(hl)
        ld      a,c
        sbc     a,b
        ld      c,a
        ret
times:  ld      b,(hl)
        ld      hl,0
        xor     a
        ld      (top),a
bit8:   ld      a,b
        or      a
        jp      z,product
        rra
        ld      b,a
        jp      nc,double
        add     hl,de
        ld      a,(top)
        adc     a,c
        ld      (top),a
double: ex      de,hl
        add     hl,hl
        ex      de,hl
        ld      a,c
        rla
        ld      c,a
        jp      bit8
product:
        ex      de,hl
        ld      hl,top
        ld      c,(hl)
        ret
shift:  ld      l,(hl)
halve:  xor     a
        ld      a,c
        rra
        ld      c,a
        ld      a,d
        rra
        ld      d,a
        ld      a,e
        rra
        ld      e,a
        dec     l
        jp      nz,halve
        ret
decimal:
        ld      a,e
        add     a,(hl)
        daa
        ld      e,a
        ld      a,d
        cpl
        and     c
        rrca
        ld      d,a
        ret
divide: ld      b,(hl)
        ld      h,24
        ld      l,0
trial:  ld      a,e
        add     a,a
        ld      e,a
        ld      a,d
        adc     a,a
        ld      d,a
        ld      a,c
        rla
        ld      c,a
        ld      a,l
        rla
        cp      b
        jp      c,smaller
        sub     b
        inc     e
smaller:
        ld      l,a
        dec     h
        jp      nz,trial
        ret

operators:
        dw      times,plus,decimal,minus,shift,divide
program:
        db      "aa = aa + 1234 * 13 - bb ; bb = cc * 77 + aa . 3 ;"
        db      "cc = dd , 19 + bb / 11 ; dd = aa - cc + 40000 . 2 ; ee = ee + dd - 1 ;",0
names:  db      "ee",0,0,0,"dd",0,0,0,"cc",0,0,0,"bb",0,0,0,"aa",0,0,0
done:   db      "done$"
rounds: dw      0
current:
        dw      0
text:   dw      0
right:  ds      3
top:    db      0
