; The machine, the shapes of records, and the buffers above the dictionary.

; ---- CP/M and the board ----

BDOS            EQU 5
COMMAND_TAIL    EQU 80h
FAR_VECTOR      EQU 28h
BIOS_SET_HOOK   EQU 0FDC7h
WINDOW_PORT     EQU 72h
PAGING_PORT     EQU 74h
HOME_PAGE       EQU 22h

F_OPEN          EQU 15
F_CLOSE         EQU 16
F_DELETE        EQU 19
F_MAKE          EQU 22
F_RENAME        EQU 23
F_DRIVE         EQU 25
F_SET_DMA       EQU 26
F_READ          EQU 33
F_WRITE         EQU 34
F_SIZE          EQU 35

; Calls to forthbay, as values for BC. Any other CP/M answers 0.
HOST            EQU 231
HOST_BREAK      EQU 'B' * 256 + HOST    ; DE is the break handler
HOST_HANG_UP    EQU 'D' * 256 + HOST
HOST_ERROR      EQU 'E' * 256 + HOST    ; count an error
HOST_HELLO      EQU 'H' * 256 + HOST    ; 1, or RESIDENT
HOST_KEY_WAIT   EQU 'K' * 256 + HOST    ; sleep until a key, or for DE ticks
HOST_PATIENCE   EQU 'P' * 256 + HOST    ; a break waits a while if the byte at DE is not 0
HOST_BINARY     EQU 'R' * 256 + HOST    ; is the line in binary mode?
HOST_SLEEP      EQU 'S' * 256 + HOST    ; sleep for DE ticks
HOST_TICKS      EQU 'T' * 256 + HOST    ; the hook HL only counts at DE
RESIDENT        EQU 2

CTRL_C          EQU 3
BACKSPACE       EQU 8
TAB             EQU 9
LINE_FEED       EQU 10
RETURN          EQU 13
CTRL_Z          EQU 26
ESCAPE          EQU 27
RUBOUT          EQU 127
CALL_OPCODE     EQU 0CDh

; ---- Limits ----

WINDOW          EQU 8000h
WINDOW_END      EQU 0C000h
BANK_END        EQU 0BF58h
MAIN_END        EQU 0D400h
LINE_SIZE       EQU 128
HOLD_SIZE       EQU 40
PAD_SIZE        EQU 84
MAX_NAME        EQU 31
MAX_ORDER       EQU 16
MAX_BANKS       EQU 29
MAX_FILES       EQU 8
MAX_INCLUDED    EQU 24          ; names that REQUIRED remembers
MAX_LABELS      EQU 16
MAX_FIXUPS      EQU 32
BUCKET_COUNT    EQU 128
HISTORY_SIZE    EQU 736

; The stack proper, a few cells that the checks let through, and room for
; subroutines and an interrupt.
STACK_SIZE      EQU 256 + 16 + 56
; Between the two stacks, for what the return stack's checks let through.
STACK_GAP       EQU 12

; ---- Headers ----

IMMEDIATE_FLAG    EQU 80h
COMPILE_ONLY_FLAG EQU 40h
INDIRECT_FLAG     EQU 20h       ; the cell after the name holds the xt
FORTH_LIST        EQU 1
REPLACEMENT_LIST  EQU 255       ; the names given to REPLACES

; ---- An open file ----

; Its position comes first: 4 bytes, low first.
FILE_LINE       EQU 4           ; where the line being interpreted starts
FILE_MODE       EQU 8           ; 0 if the slot is free, else the access method + 1
FILE_DEPTH      EQU 9           ; its depth among the files being included, or 0
FILE_ENDING     EQU 10          ; what ends its lines, once that is known
FILE_FCB        EQU 11
FCB_NAME_SIZE   EQU 12          ; drive, name and type
FCB_RECORD      EQU 33
FCB_SIZE        EQU 36
FILE_SIZE       EQU FILE_FCB + FCB_SIZE

; ---- A label: its value (0 until it is fixed), a header with the longest name, and code ----

LABEL_HEADER    EQU 4
LABEL_SIZE      EQU LABEL_HEADER + 3 + MAX_NAME + 4

; ---- Buffers ----

; Where PAD lies when the main dictionary is full.
pad_spill       EQU MAIN_END
hash_table      EQU pad_spill + 2 * PAD_SIZE + 1    ; each link has a page byte below it
hash_end        EQU hash_table + 3 * BUCKET_COUNT
hold_buffer     EQU hash_end
hold_end        EQU hold_buffer + HOLD_SIZE
token           EQU hold_end                        ; the counted name to find or define
record          EQU MAIN_END + 280h                 ; must lie in the top half of a page
tib             EQU record + 128
scratch         EQU tib + LINE_SIZE
string_buffers  EQU scratch + LINE_SIZE             ; two pages
include_lines   EQU string_buffers + 2 * 256
files           EQU include_lines + MAX_FILES * LINE_SIZE
files_end       EQU files + MAX_FILES * FILE_SIZE
name_fcb        EQU files_end
included_names  EQU name_fcb + FCB_SIZE
labels          EQU included_names + MAX_INCLUDED * FCB_NAME_SIZE
labels_end      EQU labels + MAX_LABELS * LABEL_SIZE
fixups          EQU labels_end
fixups_end      EQU fixups + 3 * MAX_FIXUPS
history         EQU fixups_end
operator_stack  EQU history + HISTORY_SIZE + STACK_SIZE
operator_floor  EQU operator_stack + STACK_GAP
operator_return EQU 0EC00h
stubs           EQU operator_return                 ; they grow up to the BDOS

        IF token + 1 + MAX_NAME > record OR operator_floor + 1024 > operator_return
        .ERROR "the buffers overlap"
        ENDIF

; ---- A task. Its stacks follow; the operator's are among the buffers. ----

TASK_LINK       EQU 0
TASK_STATUS     EQU 2
TASK_WAIT       EQU 3           ; what it waits for, so that the scheduler can pass it by
TASK_WAIT_VALUE EQU 4           ; a tick count, or the address of a semaphore
TASK_SP         EQU 8
TASK_XT         EQU 10          ; what it was last told to run
TASK_STARTING   EQU 12          ; not 0 if its next turn starts that afresh
TASK_STATE      EQU 13          ; a copy of task_state

AWAKE           EQU 0
ASLEEP          EQU 1
SUSPENDED       EQU 2

WAITS_FOR_KEY    EQU 1
WAITS_FOR_TICK   EQU 2
WAITS_FOR_SIGNAL EQU 3

; ---- A stub, which is the xt of a banked word: RST 28h, the space, the address ----

STUB_SIZE       EQU 4
DEAD_STUB       EQU 0FFh        ; in place of the space, once its bank is gone
