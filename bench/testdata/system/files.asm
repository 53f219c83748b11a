; Writes a file of 512 KB record by record, reads it back in order and at random,
; and deletes it, 64 times.

RECORDS equ 4096

        org 100h
        ld b,64
round:  push bc
        ld c,22                 ; make
        call start
        ld c,21                 ; write
        call each
        ld c,16                 ; close
        call file
        ld c,15                 ; open
        call start
        ld c,20                 ; read
        call each
        ld c,33                 ; read at random
        call each
        ld c,19                 ; delete
        call file
        pop bc
        djnz round
        ld de,done
        ld c,9
        jp 5

each:   ld hl,RECORDS           ; C function --
next:   push hl
        push bc
        ld a,l
        and RECORDS/256-1
        ld l,h
        ld h,a
        ld (fcb+33),hl
        call file
        or a
        jp nz,0
        pop bc
        pop hl
        dec hl
        ld a,h
        or l
        jr nz,next
        ret

start:  xor a                   ; C function --
        ld (fcb+12),a
        ld (fcb+14),a
        ld (fcb+32),a
file:   ld de,fcb
        jp 5

done:   db 'done$'
fcb:    db 0,'SCRATCH DAT'
        ds 24
