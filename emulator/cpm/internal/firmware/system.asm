; The resident part of CP/M 2.2: command processor, BDOS and BIOS.
;
; The console and the command processor are Z80 code, so that programs can
; patch and intercept them. Files, paging and the serial line are the host's,
; reached by traps.

CCP     equ     0EF00h
BDOS    equ     0F700h
BIOS    equ     0FA00h

; Page zero
WARM    equ     0000h
IOBYTE  equ     0003h
LOGIN   equ     0004h           ; user * 16 + drive
SYSTEM  equ     0005h
FCB1    equ     005Ch
FCB2    equ     006Ch
TAIL    equ     0080h
TPA     equ     0100h

BS      equ     08h
TAB     equ     09h
LF      equ     0Ah
CR      equ     0Dh
EOF     equ     1Ah
DEL     equ     7Fh
CTRL    equ     1Fh             ; 'C' and CTRL is Ctrl-C

trap    macro   number
        db      0EDh, 0FEh, number
        endm

; Continue at an address that the code so far must not have reached.
upto    macro   address
        if      $ > address
        .error  the code overlaps address
        endif
        org     address
        endm

        include traps.asm

        org     CCP
        include ccp.asm
        include parse.asm
        include commands.asm
        upto    BDOS
        include bdos.asm
        include console.asm
        upto    BIOS
        include bios.asm
        upto    0FFFFh
        db      0
