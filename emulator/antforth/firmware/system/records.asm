; Bytes in files. All files share one record buffer, and every write goes
; straight to the disk, so nothing is ever pending.

file:           DW files                ; the file that these routines work on
buffered:       DB 0                    ; what the buffer holds: 0 for nothing, or
RECORD_PRESENT  EQU 1                   ; the record at the file's position, or
RECORD_MISSING  EQU 2                   ; padding, since the file ends before it

; file_field gives in HL the address of field A of the file.
file_field:
        ld hl,(file)
        add a,l
        ld l,a
        ret nc
        inc h
        ret

Field:  call inline_cell                ; ( -- addr ) the operand is the field
        ld a,l
        call file_field
        jp push_hl

; transfer runs BDOS function C on the record at the position, and returns Z if it works.
transfer:
        push bc
        ld de,record
        ld c,F_SET_DMA
        call BDOS
        ld a,FILE_FCB + FCB_RECORD
        call file_field
        ld de,(file)
        ld a,(de)
        rla
        ld b,2
transfer.byte:
        inc de
        ld a,(de)
        rla
        ld (hl),a
        inc hl
        djnz transfer.byte
        ld (hl),b
        rl (hl)
        ld a,FILE_FCB
        call file_field
        ex de,hl
        pop bc
        call BDOS
        or a
        ret

load_record:
        push bc
        push de
        ld c,F_READ
        call transfer
        ld a,RECORD_PRESENT
        jr z,load_record.done
        ld hl,record
        ld bc,128
        ld e,CTRL_Z
        call fill_block
        ld a,RECORD_MISSING
load_record.done:
        ld (buffered),a
        pop de
        pop bc
        ret

; peek_byte gives the byte at the position in A, and its address in HL. It keeps BC and DE.
peek_byte:
        ld a,(buffered)
        or a
        call z,load_record
        ld hl,(file)
        ld a,(hl)
        or 80h
        ld l,a
        ld h,HIGH record
        ld a,(hl)
        ret

; skip_byte moves the position on by one. It keeps BC and DE.
skip_byte:
        ld hl,(file)
        inc (hl)
        ld a,(hl)
        and 7Fh
        ret nz
        ld (buffered),a
        or (hl)
        ret nz
        inc hl
        inc (hl)
        ret nz
        inc hl
        inc (hl)
        ret

ReadBytes:                              ; ( addr u1 -- u2 )
        TAKE 2
        pop bc
        pop de
        push de
ReadBytes.byte:
        ld a,b
        or c
        jr z,give_count
        call peek_byte
        ld a,(buffered)
        cp RECORD_MISSING
        jr z,give_count
        ld a,(hl)
        ld (de),a
        inc de
        dec bc
        call skip_byte
        jr ReadBytes.byte
give_count:
        call count_read
        jp give_hl

; count_read pops where the data starts, and gives in HL how far DE is from there.
count_read:
        pop hl
        ex (sp),hl
        ex de,hl
        or a
        sbc hl,de
        ret

WriteBytes:                             ; ( addr u -- ior )
        TAKE 2
        pop bc
        pop de
WriteBytes.byte:
        ld a,b
        or c
        jp z,give_zero
        call peek_byte
        ld a,(de)
        ld (hl),a
        inc de
        dec bc
        inc l
        jr z,WriteBytes.record
        ld a,b
        or c
        jr nz,WriteBytes.next
WriteBytes.record:
        push bc
        push de
        ld c,F_WRITE
        call transfer
        pop de
        pop bc
        ld hl,buffered
        ld (hl),RECORD_PRESENT
        jr nz,WriteBytes.failed
WriteBytes.next:
        call skip_byte
        jr WriteBytes.byte
WriteBytes.failed:
        ld (hl),0
        ld hl,2
        jp give_hl

; ---- Lines ----

; line_ending gives in A what ends the file's lines, given a CR with no LF after
; it: that CR only if the file has no LF at all. It keeps BC and DE.
line_ending:
        ld a,FILE_ENDING
        call file_field
        ld a,(hl)
        or a
        ret nz
        push bc
        push de
        push hl
        ld hl,(file)
        ld de,number
        ld bc,3
        ldir
line_ending.scan:
        call peek_byte
        ld c,a
        cp LINE_FEED
        jr z,line_ending.known
        call skip_byte
        ld a,c
        cp CTRL_Z
        jr nz,line_ending.scan
        ld c,RETURN
line_ending.known:
        pop hl
        ld (hl),c
        ld a,c
        ld hl,number
        ld de,(file)
        ld c,3
        ldir
        ld hl,buffered
        ld (hl),b
        pop de
        pop bc
        ret

ReadText:                               ; ( addr u1 -- u2 flag )
        TAKE 2
        pop bc
        pop de
        call peek_byte
        cp CTRL_Z
        jr nz,ReadText.line
        ld hl,0
        push hl
        jp give_hl
ReadText.line:
        push de
ReadText.char:
        ld a,b
        or c
        jr z,ReadText.done
        call peek_byte
        cp CTRL_Z
        jr z,ReadText.done
        push af
        call skip_byte
        pop af
        cp LINE_FEED
        jr z,ReadText.line_feed
        cp RETURN
        jr z,ReadText.return
        ld (de),a
        inc de
        dec bc
        jr ReadText.char
ReadText.return:
        call peek_byte
        cp LINE_FEED
        call nz,line_ending
        cp RETURN
        jr nz,ReadText.char
        jr ReadText.done
ReadText.line_feed:
        ld a,FILE_ENDING
        call file_field
        ld (hl),LINE_FEED
ReadText.done:
        call count_read
        push hl
        jp give_true
