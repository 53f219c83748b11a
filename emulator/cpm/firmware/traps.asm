; The calls from this firmware to the host. traps.go says what each one does.

TRAP.BOOT       equ     0
TRAP.RETURN     equ     1
TRAP.STRAY      equ     2
TRAP.COMMAND    equ     3
TRAP.BDOS       equ     4
TRAP.WAIT       equ     5
TRAP.STATUS     equ     6
TRAP.IN         equ     7
TRAP.OUT        equ     8
TRAP.PAUSED     equ     9
TRAP.STOP       equ     10
TRAP.SELECT     equ     11
TRAP.TRACK      equ     12
TRAP.SECTOR     equ     13
TRAP.DMA        equ     14
TRAP.READ       equ     15
TRAP.WRITE      equ     16
TRAP.GETPAGE    equ     17
TRAP.SETPAGE    equ     18
TRAP.HOOK       equ     19
TRAP.TICKED     equ     20
