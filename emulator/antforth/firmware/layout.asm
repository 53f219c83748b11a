; The machine, the shapes of records, and the buffers above the dictionary.

; ---- CP/M and the board ----

BDOS            EQU 5
DEFAULT_FCB     EQU 5Ch
COMMAND_TAIL    EQU 80h
FAR_VECTOR      EQU 28h
BIOS_SET_HOOK   EQU 0FDC7h
BIOS_GET_PAGE   EQU 0FDDCh
WINDOW_SLOT     EQU 2
WINDOW_PORT     EQU 72h
PAGING_PORT     EQU 74h
HOME_PAGE       EQU 22h

; A page beyond the board's own, which forthbay has for the tools.
TOOL_SPACE      EQU 40h

; Calls to forthbay, as values for BC. Any other CP/M answers 0.
HOST            EQU 231
HOST_ATTACH     EQU 'A' * 256 + HOST    ; DE is host_table
HOST_BREAK      EQU 'B' * 256 + HOST    ; DE is the break handler
HOST_HANG_UP    EQU 'D' * 256 + HOST
HOST_HELLO      EQU 'H' * 256 + HOST    ; 1, or RESIDENT
HOST_KEY_WAIT   EQU 'K' * 256 + HOST    ; sleep until a key, or for DE ticks
HOST_PATIENCE   EQU 'P' * 256 + HOST    ; a break waits a while if the byte at DE is not 0
HOST_BINARY     EQU 'R' * 256 + HOST    ; is the line in binary mode?
HOST_SLEEP      EQU 'S' * 256 + HOST    ; sleep for DE ticks
HOST_TICKS      EQU 'T' * 256 + HOST    ; the hook HL only counts at DE
HOST_SERVICE    EQU 's' * 256 + HOST    ; see system/host.asm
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
STRAY_OPCODE    EQU 0FFh        ; RST 38h

; ---- Limits ----

WINDOW          EQU 8000h
WINDOW_END      EQU 0C000h
BANK_END        EQU 0BF58h
MAIN_END        EQU 0D400h
LINE_SIZE       EQU 1024
SHORT_LINE      EQU 128         ; what WORD can hold, and QUERY inside a file
HOLD_SIZE       EQU 40
PAD_SIZE        EQU 84
PAD_ROOM        EQU 2 * PAD_SIZE + 2    ; what lies above HERE
CAUSE_SIZE      EQU 100
MAX_NAME        EQU 63
MAX_LABEL_NAME  EQU 31
MAX_ORDER       EQU 16
MAX_BANKS       EQU 29
MAX_FILES       EQU 8
MAX_LABELS      EQU 16
MAX_FIXUPS      EQU 32
MAX_LOCALS      EQU 32
BUCKET_COUNT    EQU 128

; The console's data stack has room for its cells and for what the system's own
; words put on top of them.
STACK_CELLS     EQU 256
SYSTEM_CELLS    EQU 12
TASK_CELLS      EQU 128
; A few cells that the checks let through, and room for subroutines and an interrupt.
STACK_SLACK     EQU 16 + 56
STACK_SIZE      EQU 2 * (STACK_CELLS + SYSTEM_CELLS) + STACK_SLACK
; Between the two stacks, for what the return stack's checks let through.
STACK_GAP       EQU 12

; ---- Headers ----

IMMEDIATE_FLAG    EQU 80h
COMPILE_ONLY_FLAG EQU 40h       ; only in a built-in header
INDIRECT_FLAG     EQU 40h       ; only in the user's: the cell after the name holds the xt
FORTH_LIST        EQU 1
REPLACEMENT_LIST  EQU 255       ; the names given to REPLACES

; ---- An open file. Its slot is the host's; files.go has the rest of it. ----

FILE_LINE       EQU 4           ; the number of the line being interpreted: 4 bytes
FILE_SIZE       EQU 10

; ---- A label: its value (0 until it is fixed), a header with the longest name, and code ----

LABEL_HEADER    EQU 4
LABEL_SIZE      EQU LABEL_HEADER + 3 + MAX_LABEL_NAME + 4

; ---- Buffers ----

; PAD lies above MAIN_END when the dictionary is full; else the heap starts there.
hash_table      EQU MAIN_END + PAD_ROOM + 1         ; each link has a page byte below it
hash_end        EQU hash_table + 3 * BUCKET_COUNT
hold_buffer     EQU hash_end
hold_end        EQU hold_buffer + HOLD_SIZE
token           EQU hold_end                        ; the counted name to find or define
scratch         EQU token + 1 + MAX_NAME
cause           EQU scratch + SHORT_LINE            ; a counted text about the last error
string_buffers  EQU cause + CAUSE_SIZE              ; two of 256 bytes
files           EQU string_buffers + 2 * 256
labels          EQU files + MAX_FILES * FILE_SIZE
labels_end      EQU labels + MAX_LABELS * LABEL_SIZE
tib             EQU labels_end

operator_return EQU 0EC00h
operator_floor  EQU operator_return - 1024
operator_stack  EQU operator_floor - STACK_GAP
failure_stack   EQU operator_stack - STACK_SIZE
lines_end       EQU failure_stack - 40
stubs           EQU operator_return                 ; they grow up to the BDOS

        IF tib + 2 * LINE_SIZE + SHORT_LINE > lines_end
        .ERROR "there is too little room for lines of source"
        ENDIF

; ---- Buffers in the tool page ----

tool_buffers    EQU WINDOW_END - 1200
fixups          EQU tool_buffers
fixups_end      EQU fixups + 3 * MAX_FIXUPS
cursors         EQU fixups_end
test_results    EQU cursors + 3 * BUCKET_COUNT      ; as much as the data stack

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
