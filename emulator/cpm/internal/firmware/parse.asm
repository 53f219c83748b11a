; Reading names and numbers from the command line.

cursor: dw      0               ; the next character
word:   dw      0               ; the start of the last word, for reject

skip.spaces:                    ; -- HL the next word, A its first character, Z if none
        ld      hl,(cursor)
        dec     hl
skip.one:
        inc     hl
        ld      a,(hl)
        cp      ' '
        jr      z,skip.one
        ld      (cursor),hl
        ld      (word),hl
        or      a
        ret

expect.end:
        call    skip.spaces
        ret     z
        jp      reject

parse.file:                     ; a name with no wildcard, into fcb
        call    parse.pattern
no.wildcards:                   ; B their number --
        inc     b
        dec     b
        ret     z
        jp      reject

parse.pattern:                  ; into fcb -- B as parse.name
        xor     a
        ld      (fcb+FCB.CR),a
        ld      de,fcb
parse.name:                     ; DE 16 bytes of an FCB -- B the number of ?s
        xor     a
        ld      (de),a
        call    skip.spaces
        jr      z,parse.fields
        inc     hl
        ld      c,(hl)
        dec     hl
        sub     'A'-1
        ld      b,a
        ld      a,c
        cp      ':'
        jr      nz,parse.fields
        ld      a,b
        ld      (de),a
        inc     hl
        inc     hl
parse.fields:
        inc     de
        push    de
        ld      b,8
        call    parse.field
        ld      a,(hl)
        cp      '.'
        jr      nz,parse.type
        inc     hl
parse.type:
        ld      b,3
        call    parse.field
        ld      (cursor),hl
        xor     a
        rept    4
        ld      (de),a
        inc     de
        endm
        pop     hl
        ld      bc,11
count.wildcards:
        ld      a,(hl)
        inc     hl
        cp      '?'
        jr      nz,count.next
        inc     b
count.next:
        dec     c
        jr      nz,count.wildcards
        ret

parse.field:                    ; HL text, DE field, B its size -- both moved on
        call    is.delimiter
        ld      c,' '
        jr      z,field.store
        ld      c,'?'
        cp      '*'
        jr      z,field.store
        ld      c,a
        inc     hl
field.store:
        ld      a,c
        ld      (de),a
        inc     de
        djnz    parse.field
field.excess:
        call    is.delimiter
        ret     z
        inc     hl
        jr      field.excess

is.delimiter:                   ; HL -- A the character there, Z if it ends a name
        ld      a,(hl)
        irp     delimiter, 0, ' ', '=', '.', ':', ';', '<', '>'
        cp      delimiter
        ret     z
        endm
        cp      '_'
        ret     nz
        ld      a,(from.host)   ; whose programs often have one in their names
        or      a
        ld      a,(hl)
        ret

parse.number:                   ; -- A, from 0 to 255
        call    skip.spaces
        ld      de,0
number.digit:
        ld      a,(hl)
        sub     '0'
        cp      10
        jp      nc,reject
        ex      de,hl
        ld      b,h
        ld      c,l
        add     hl,hl
        add     hl,hl
        add     hl,bc
        add     hl,hl
        ld      c,a
        add     hl,bc
        ex      de,hl
        ld      a,d
        or      a
        jp      nz,reject
        inc     hl
        call    is.delimiter
        jr      nz,number.digit
        ld      (cursor),hl
        ld      a,e
        ret
