; The BIOS. A warm boot leaves it alone, so patches to it last.

        jp      warm.boot
        jp      warm.boot
CONST:  jp      bios.status
CONIN:  jp      bios.in
CONOUT: jp      bios.out
LIST:   jp      bios.list
PUNCH:  jp      bios.punch
READER: jp      bios.reader
        jp      bios.home
        jp      bios.select
        jp      bios.track
        jp      bios.sector
        jp      bios.dma
        jp      bios.read
        jp      bios.write
        jp      bios.ready
        jp      bios.skew

; Some computers kept tables here, such as the codes of their cursor keys, and
; editors write to them.
        upto    BIOS+100h

; Neither of these returns.
stray:  trap    TRAP.STRAY
warm.boot:
        trap    TRAP.BOOT

; A routine that the host carries out.
hosted  macro   name, number
name:   trap    number
        ret
        endm

        hosted  bios.status, TRAP.STATUS        ; -- A
        hosted  bios.in, TRAP.IN                ; -- A
        hosted  bios.out, TRAP.OUT              ; C --
        hosted  bios.list, TRAP.LIST            ; C --
        hosted  bios.punch, TRAP.PUNCH          ; C --
        hosted  bios.reader, TRAP.READER        ; -- A
        hosted  bios.select, TRAP.SELECT        ; C -- HL
        hosted  bios.track, TRAP.TRACK          ; BC --
        hosted  bios.sector, TRAP.SECTOR        ; BC --
        hosted  bios.dma, TRAP.DMA              ; BC --
        hosted  bios.read, TRAP.READ            ; -- A
        hosted  bios.write, TRAP.WRITE          ; -- A
        hosted  board.get, TRAP.GETPAGE         ; C -- A
        hosted  board.set, TRAP.SETPAGE         ; A E --
        hosted  board.hook, TRAP.HOOK           ; HL -- HL

bios.ready:                     ; -- A
        ld      a,0FFh
        ret

bios.home:
        ld      bc,0
        jr      bios.track

bios.skew:                      ; BC sector, DE table or 0 -- HL
        ld      h,b
        ld      l,c
        ld      a,d
        or      e
        ret     z
        add     hl,de
        ld      l,(hl)
        ld      h,0
        ret

; Start the program in the TPA. Its return address and stack are here, where
; they outlive a program that overwrites the command processor.
launch: ld      sp,boot.stack
        call    TPA
        trap    TRAP.RETURN
        jp      ccp.resume

; The timer interrupt. It takes only its return address from the program's stack.
tick:   ld      (tick.sp),sp
        ld      sp,tick.stack
        irp     pair, af, bc, de, hl, ix, iy
        push    pair
        endm
        call    swap.sets
        irp     pair, af, bc, de, hl
        push    pair
        endm
        ld      hl,0FFFFh
        call    board.hook
        call    jump.hl
        di
        irp     pair, hl, de, bc, af
        pop     pair
        endm
        call    swap.sets
        irp     pair, iy, ix, hl, de, bc, af
        pop     pair
        endm
        ld      sp,(tick.sp)
        trap    TRAP.TICKED
        ei
        reti

swap.sets:
        ex      af,af'
        exx
        ret

jump.hl:
        jp      (hl)

        include prompt.asm

; All drives have one shape, so they share a header.
disk.header:
        dw      0, 0, 0, 0, disk.buffer, disk.parameters, 0, disk.allocation
disk.parameters:
        dw      64              ; records per track
        db      5, 31, 1        ; 4 KB blocks, two extents per entry
        dw      2047, 1023      ; the last block, the last directory entry
        db      0FFh, 0         ; the directory's blocks
        dw      0, 0            ; nothing checked, no reserved tracks
disk.buffer:
        ds      128
disk.allocation:
        ds      256

; The MicroBeast's own entries.
        upto    0FDC7h
        jp      board.hook
        upto    0FDDCh
        jp      board.get
        jp      board.set

tick.sp:
        dw      0
        ds      192
tick.stack:
        ds      192
boot.stack:
        ds      128             ; roomy, since a patched BIOS runs on it
bdos.stack:
