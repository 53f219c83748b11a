; The calls from this firmware to the host. traps.go in package cpm says what each one does.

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
TRAP.LIST       equ     21
TRAP.PUNCH      equ     22
TRAP.READER     equ     23
TRAP.EDIT       equ     24
TRAP.HELP       equ     25
TRAP.FAIL       equ     26
TRAP.ANYKEY     equ     27

; What TRAP.EDIT answers.
EDIT.NOT        equ     0       ; the key is for the firmware to read
EDIT.GOES.ON    equ     1
EDIT.ENTERED    equ     2
EDIT.TOO.LONG   equ     3
EDIT.CANCELLED  equ     4

; What TRAP.FAIL reports.
FAIL.WORD       equ     0
FAIL.COMMAND    equ     1
FAIL.NO.FILE    equ     2
FAIL.EXISTS     equ     3
FAIL.NO.SPACE   equ     4
FAIL.LOAD       equ     5
FAIL.LONG.LINE  equ     6
FAIL.SECTOR     equ     7
FAIL.SELECT     equ     8
FAIL.DRIVE      equ     9
FAIL.FILE       equ     10
