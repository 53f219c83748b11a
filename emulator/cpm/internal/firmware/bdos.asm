; The BDOS: its entry, and the errors of the functions that the host carries out.

        ds      6               ; where a serial number would be
bdos.entry:
        jp      bdos.call

; Programs that handle disk errors themselves patch these four words.
error.vectors:
        dw      error.sector, error.select, error.drive, error.file

bdos.call:                      ; C function, DE argument -- HL, A = L, B = H
        ld      (bdos.sp),sp
        ld      sp,bdos.stack
        call    dispatch
        ld      sp,(bdos.sp)
        ld      a,l
        ld      b,h
        ret

dispatch:                       ; C function, DE argument -- HL
        ld      a,c
        cp      12
        jr      nc,by.host
        ld      c,e
        ld      hl,console.functions
        call    jump.table
        ld      l,a
        ld      h,0
        ret

; The host answers in HL. A is 0, the number of an error vector, or FF if the
; call has yet to wait.
by.host:
        trap    TRAP.BDOS
        or      a
        ret     z
        jp      m,await
        ld      hl,error.drive.letter
        ld      (hl),c
        ld      hl,error.vectors
        call    jump.table
        ld      hl,00FFh        ; a program's own handler may return
        ret

await:  trap    TRAP.WAIT
        ret

jump.table:                     ; HL table, A index -- ; keeps C and DE
        push    de
        ld      e,a
        ld      d,0
        add     hl,de
        add     hl,de
        ld      e,(hl)
        inc     hl
        ld      d,(hl)
        ex      de,hl
        pop     de
        jp      (hl)

error.sector:
        ld      de,text.sector
        ld      a,FAIL.SECTOR
        jr      error
error.select:
        ld      de,text.select
        ld      a,FAIL.SELECT
        jr      error
error.drive:
        ld      de,text.drive
        ld      a,FAIL.DRIVE
        jr      error
error.file:
        ld      de,text.file
        ld      a,FAIL.FILE
error:  push    af              ; DE text, A failure -- ; never returns
        push    de
        ld      de,text.error
        call    put.text
        pop     de
        call    put.text
        pop     af
        ld      bc,(error.drive.letter)
        trap    TRAP.FAIL
        trap    TRAP.ANYKEY
        or      a
        call    nz,CONIN
        jp      WARM

text.error:
        db      CR, LF, "Bdos Err On "
error.drive.letter:
        db      "A: $"
text.sector:
        db      "Bad Sector$"
text.select:
        db      "Select$"
text.file:
        db      "File "
text.drive:
        db      "R/O$"

bdos.sp:
        dw      0
