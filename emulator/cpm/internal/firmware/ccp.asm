; The command processor: its prompt, batch files, and loading a program.

; BDOS functions
F.WRITE.CHAR    equ     2
F.WRITE.TEXT    equ     9
F.READ.LINE     equ     10
F.RESET         equ     13
F.SELECT        equ     14
F.OPEN          equ     15
F.CLOSE         equ     16
F.FIRST         equ     17
F.NEXT          equ     18
F.DELETE        equ     19
F.READ          equ     20
F.WRITE         equ     21
F.MAKE          equ     22
F.RENAME        equ     23
F.DMA           equ     26
F.USER          equ     32

; Fields of an FCB
FCB.TYPE        equ     9
FCB.S2          equ     14
FCB.RC          equ     15
FCB.CR          equ     32

        jp      ccp.start
        jp      ccp.start
line.buffer:
        db      127
line.count:
        db      0
line.text:
        ds      128

ccp.start:
        ld      sp,ccp.stack
        ld      c,F.RESET
        call    SYSTEM
ccp.resume:
        ld      sp,ccp.stack
        call    log.in
        call    get.command
        call    run.command
        jr      ccp.resume

log.in: ld      de,TAIL         ; takes user and drive from page zero
        call    set.dma
        ld      a,(LOGIN)
        rept    4
        rrca
        endm
        and     0Fh
        ld      e,a
        ld      c,F.USER
        call    SYSTEM
        ld      a,(LOGIN)
        and     0Fh
        ld      e,a
        ld      c,F.SELECT
        jp      SYSTEM

; Fill the line from the batch file, the host or the console.
get.command:
        call    batch.line
        jr      nz,tidy.line
        ld      de,line.count
        trap    TRAP.COMMAND
        ld      (from.host),a
        or      a
        jr      nz,tidy.line
        call    prompt
        ld      a,LINE.FITS
        ld      (at.prompt),a
; A command's question is no prompt, so a script that leaves it unanswered is reported.
ask:    ld      hl,at.prompt
        ld      de,line.buffer
        ld      c,F.READ.LINE
        call    try
        ld      a,(hl)
        ld      (hl),0
        cp      LINE.OVERFLOWS
        ld      de,text.long.line
        jp      z,complain
tidy.line:                      ; upper case, no tabs, a 0 at the end
        ld      hl,line.count
        ld      b,(hl)
        inc     hl
        ld      (cursor),hl
        inc     b
        jr      tidy.next
tidy.char:
        ld      a,(hl)
        cp      TAB
        jr      nz,tidy.case
        ld      (hl),' '
tidy.case:
        sub     'a'
        cp      26
        jr      nc,tidy.keep
        res     5,(hl)
tidy.keep:
        inc     hl
tidy.next:
        djnz    tidy.char
        ld      (hl),b
        ret

prompt: call    start.chatter
        call    newline
        ld      a,(LOGIN)
        and     0Fh
        add     a,'A'
        call    emit
        ld      a,'>'
        jp      emit

; Take the last record off A:$$$.SUB and show it.
batch.line:                     ; -- Z if there is none
        ld      de,batch.fcb
        ld      c,F.OPEN
        call    try
        ret     z
        ld      a,(batch.fcb+FCB.RC)
        sub     1
        jr      c,batch.end
        ld      (batch.fcb+FCB.CR),a
        ld      c,F.READ
        call    try
        dec     a
        jr      nz,batch.end
        ld      (batch.fcb+FCB.S2),a
        ld      (from.host),a
        ld      hl,batch.fcb+FCB.RC
        dec     (hl)
        ld      c,F.CLOSE
        call    try
        ld      hl,TAIL
        res     7,(hl)
        ld      de,line.count
        ld      bc,128
        ldir
        call    prompt
        call    tidy.line
        ld      hl,line.text
        ld      c,0
        call    emit.until
        call    end.chatter
        or      1
        ret

batch.end:                      ; -- Z
        ld      de,batch.fcb
        ld      c,F.OPEN
        call    try
        ld      c,F.DELETE
        call    nz,try
        xor     a
        ret

run.command:
        call    skip.spaces
        ret     z
        cp      ';'             ; a comment, as batch files have
        ret     z
        call    parse.file
        ld      a,(fcb+FCB.TYPE)
        cp      ' '
        jp      nz,reject
        ld      a,(fcb+1)
        cp      ' '
        jp      z,change.drive
        ld      a,(fcb)         ; a drive, or the host, names a file
        ld      hl,from.host
        or      (hl)
        jr      nz,run.program
        ld      hl,built.in
find.command:
        ld      de,fcb+1
        ld      bc,5*256        ; C collects the differences
find.char:
        ld      a,(de)
        xor     (hl)
        or      c
        ld      c,a
        inc     de
        inc     hl
        djnz    find.char
        ld      e,(hl)
        inc     hl
        ld      d,(hl)
        inc     hl
        push    de
        ret     z
        pop     de
        ld      a,(hl)
        or      a
        jr      nz,find.command

run.program:
        ld      hl,text.com
        ld      de,fcb+FCB.TYPE
        ld      bc,3
        ldir
        call    find.program
        jp      z,no.program
        ld      hl,TPA
load.record:
        ld      a,h
        cp      high CCP
        jr      z,load.full
        call    read.to
        ld      de,128
        add     hl,de
        jr      z,load.record
        jr      load.done
load.full:
        ld      hl,TAIL
        call    read.to
        ld      de,text.bad.load
        jp      z,complain
load.done:
        call    start.chatter
        ld      hl,from.host
        ld      a,(hl)
        ld      (hl),0
        or      a
        call    z,newline
        call    end.chatter
        call    pass.arguments
        call    log.in
        jp      launch

; A program with no drive in its name may also be on A:, in user area 0.
find.program:                   ; -- Z unless it is open in fcb
        call    try.open
        ret     nz
        ld      hl,fcb
        cp      (hl)
        jr      z,find.elsewhere
        xor     a
        ret
find.elsewhere:
        inc     (hl)
        ld      e,a
        ld      c,F.USER
        call    try
try.open:                       ; -- A 0 and Z on failure
        ld      c,F.OPEN
        jp      try.file

no.program:                     ; HELP is built in only if there is no HELP.COM
        ld      hl,(word)
        ld      de,text.help
        ld      b,4
help.char:
        ld      a,(de)
        cp      (hl)
        jp      nz,unknown
        inc     de
        inc     hl
        djnz    help.char
        ld      a,(hl)
        and     0FFh-' '
        jp      nz,unknown
        trap    TRAP.HELP
        ret

pass.arguments:
        ld      hl,(word)
tail.find:
        ld      a,(hl)
        or      a
        jr      z,tail.found
        cp      ' '
        jr      z,tail.found
        inc     hl
        jr      tail.find
tail.found:
        ld      de,TAIL
tail.copy:
        inc     de
        ld      a,(hl)
        ld      (de),a
        inc     hl
        or      a
        jr      nz,tail.copy
        ld      (FCB1+FCB.CR),a
        ld      a,e
        sub     TAIL+1
        ld      (TAIL),a
        ld      de,FCB1
        call    parse.name
        ld      de,FCB2
        jp      parse.name

; ---- Errors. None of these returns.

unknown:
        ld      b,FAIL.COMMAND
        jr      query
reject: ld      b,FAIL.WORD
query:  call    newline         ; B failure -- ; shows the word that made no sense
        ld      hl,(word)
        ld      c,' '
        call    emit.until
        ld      a,'?'
        call    emit
        call    newline
        ld      a,b
        jr      failed

complain:                       ; DE a failure and then its text --
        push    de
        inc     de
        call    say
        pop     de
        ld      a,(de)
failed: ld      hl,(word)       ; A failure --
        ld      de,fcb
        trap    TRAP.FAIL
        call    log.in
        call    batch.end
        jp      ccp.resume

; ---- Calls of the BDOS

try.file:                       ; C -- as try, on fcb
        ld      de,fcb
try:    push    de              ; C, DE -- A the result + 1, so Z on failure
        push    hl              ; keeps DE and HL
        call    SYSTEM
        pop     hl
        pop     de
        inc     a
        ret

set.dma:                        ; DE --
        ld      c,F.DMA
        jr      try

open.file:                      ; fcb, or else the command fails
        call    try.open
        ret     nz
        ld      b,FAIL.NO.FILE
        jr      query

read.to:                        ; HL -- Z unless the file has ended
        ld      c,F.READ
transfer:                       ; HL address, C function -- Z on success; keeps HL
        push    bc
        ld      d,h
        ld      e,l
        call    set.dma
        pop     bc
        call    try.file
        dec     a
        ret

say:    call    newline         ; DE text --
        ld      c,F.WRITE.TEXT
        jr      try

newline:
        ld      a,CR
        call    emit
        ld      a,LF
emit:   push    bc              ; A -- ; keeps BC, DE and HL
        push    de
        ld      e,a
        ld      c,F.WRITE.CHAR
        call    try
        pop     de
        pop     bc
        ret

emit.until:                     ; HL text, C what ends it besides a 0 --
        ld      a,(hl)
        or      a
        ret     z
        cp      c
        ret     z
        call    emit
        inc     hl
        jr      emit.until

text.com:
        db      "COM"
text.help:
        db      "HELP"
text.bad.load:
        db      FAIL.LOAD, "BAD LOAD$"
text.long.line:
        db      FAIL.LONG.LINE, "LINE TOO LONG$"

from.host:
        db      0               ; FF if the host gave the command, which is not shown
fcb:    ds      33
batch.fcb:
        db      1, "$$$     SUB"
        ds      21
        ds      64
ccp.stack:
