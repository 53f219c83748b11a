; The built-in commands.

command macro   name, action
        db      name
        dw      action
        endm

built.in:
        command "DIR  ", do.dir
        command "ERA  ", do.era
        command "REN  ", do.ren
        command "SAVE ", do.save
        command "TYPE ", do.type
        command "USER ", do.user
        db      0

change.drive:
        ld      a,(fcb)
        or      a
        jp      z,reject
        dec     a
        ld      e,a
        call    expect.end
        ld      c,F.SELECT
        call    try
        ld      d,0F0h
set.login:                      ; D the bits to keep, E the new ones --
        ld      a,(LOGIN)
        and     d
        or      e
        ld      (LOGIN),a
        ret

do.user:
        call    parse.number
        cp      16
        jp      nc,reject
        rept    4
        add     a,a
        endm
        ld      e,a
        ld      d,0Fh
        call    expect.end
        jr      set.login

do.dir: call    parse.pattern
        call    expect.end
        ld      hl,fcb+1
        ld      a,(hl)
        cp      ' '
        jr      nz,dir.search
        ld      b,11
dir.any:
        ld      (hl),'?'
        inc     hl
        djnz    dir.any
dir.search:
        ld      hl,0            ; the files shown
        ld      c,F.FIRST
dir.entry:
        call    try.file
        jr      z,dir.done
        dec     a
        rrca
        rrca
        rrca
        add     a,TAIL+1
        ld      e,a
        ld      d,0
        call    dir.show
        ld      c,F.NEXT
        jr      dir.entry
dir.done:
        ld      a,h
        or      l
        ret     nz
no.file:
        ld      de,text.no.file+1
        jp      say

dir.show:                       ; DE name, HL the files shown -- HL
        push    hl
        ld      hl,FCB.TYPE
        add     hl,de
        bit     7,(hl)          ; a system file
        pop     hl
        ret     nz
        ld      a,l
        inc     hl
        and     3
        ld      a,' '
        call    z,dir.row
        call    emit
        ld      a,':'
        call    emit
        ld      b,8
        call    dir.field
        ld      b,3
dir.field:                      ; DE text, B its size -- DE moved on
        ld      a,' '
        call    emit
dir.char:
        ld      a,(de)
        inc     de
        and     7Fh
        call    emit
        djnz    dir.char
        ret

dir.row:                        ; -- A the drive's letter
        call    newline
        ld      a,(fcb)
        or      a
        jr      nz,dir.letter
        ld      a,(LOGIN)
        and     0Fh
        inc     a
dir.letter:
        add     a,'A'-1
        ret

do.era: call    parse.pattern
        call    expect.end
        ld      a,b
        cp      11
        jr      nz,era.now
        ld      de,text.all
        call    say
        call    ask
        ld      hl,(line.count)
        ld      de,'Y'*256+1
        or      a
        sbc     hl,de
        ret     nz
era.now:
        ld      c,F.DELETE
        call    try.file
        ret     nz
        jr      no.file

do.ren: call    parse.target
        ld      hl,fcb
        ld      de,fcb+16
        ld      bc,16
        ldir
        ld      hl,(word)
        push    hl
        call    skip.spaces
        inc     hl
        ld      (cursor),hl
        pop     hl
        ld      (word),hl
        cp      '_'
        jr      z,ren.old
        cp      '='
        jp      nz,reject
ren.old:
        call    parse.target
        ld      hl,fcb+16       ; a drive on either name serves both
        ld      a,(fcb)
        or      a
        jr      z,ren.drive
        inc     (hl)
        dec     (hl)
        jr      z,ren.drive
        cp      (hl)
        jp      nz,reject
ren.drive:
        or      (hl)
        ld      (hl),a
        ld      (fcb),a
        call    expect.end
        ld      de,fcb+16
        ld      c,F.FIRST
        call    try
        ld      de,text.exists
        jp      nz,complain
        ld      c,F.RENAME
        call    try.file
        ret     nz
        ld      de,text.no.file
        jp      complain

parse.target:                   ; as parse.file, but the name must be there
        ld      hl,(word)
        push    hl
        call    parse.file
        pop     hl
        ld      a,(fcb+1)
        cp      ' '
        ret     nz
        ld      (word),hl
        jp      reject

do.save:
        call    parse.number
        push    af
        call    parse.target
        call    expect.end
        ld      c,F.DELETE
        call    try.file
        ld      c,F.MAKE
        call    try.file
        jr      z,no.space
        pop     bc              ; B pages
        ld      hl,TPA
        inc     b
        jr      save.next
save.page:
        call    save.record
        call    save.record
save.next:
        djnz    save.page
        ld      c,F.CLOSE
        jp      try.file

save.record:                    ; HL -- HL moved on; keeps B
        push    bc
        ld      c,F.WRITE
        call    transfer
        pop     bc
        ld      de,128
        add     hl,de
        ret     z
no.space:
        ld      de,text.no.space
        jp      complain

do.type:
        call    parse.target
        call    open.file
        call    expect.end
        call    newline
        ld      c,0
        trap    TRAP.STOP       ; B notes whether keys were typed ahead
type.record:
        push    bc
        ld      hl,TAIL
        call    read.to
        pop     bc
        ret     nz
type.char:
        ld      a,(hl)
        cp      EOF
        ret     z
        call    emit
        ld      c,1
        trap    TRAP.STOP
        or      a
        ret     nz
        inc     l
        jr      nz,type.char
        jr      type.record

text.no.file:
        db      FAIL.NO.FILE, "NO FILE$"
text.all:
        db      "ALL (Y/N)?$"
text.exists:
        db      FAIL.EXISTS, "FILE EXISTS$"
text.no.space:
        db      FAIL.NO.SPACE, "NO SPACE$"
