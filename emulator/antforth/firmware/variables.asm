; The system's variables. Several runs of them are copied as blocks, so the
; order matters.
;
; A "space" names a part of the dictionary: 0 is the main one (bank 0), and any
; other bank goes by the number of its page.

; ---- What a marker restores. Unfinished definitions restore the first part. ----

marker_state:
here_table:     DW system_end           ; HERE by space, modulo 32; within one 256-byte page
                REPT 31
                DW WINDOW
                ENDM
stub_top:       DW stubs
latest:         DW 0                    ; the newest header
latest_code:    DW 0                    ; its code field
latest_space:   DB 0
CHECKPOINT_SIZE EQU $ - marker_state
last_wordlist:  DB FORTH_LIST
current:        DB FORTH_LIST
order_count:    DB 1
order:          DB FORTH_LIST           ; searched first
                DS MAX_ORDER - 1
included_count: DW 0                    ; of the names that the host keeps for REQUIRED
MARKER_SIZE     EQU $ - marker_state

; ---- The running task's own. IY points here. ----

task_state:
depth_limits:   DS 2 * 7                ; SP + entry n carries if the depth is below n
full_limit:     DW 0                    ; SP + this carries unless the stack is full
stack_base:     DW 0
return_base:    DW 0
return_floor:   DW 0                    ; the lowest that IX may be
safe_page:      DB 0                    ; IX is above that if its high byte is at least this
task_changes:
base:           DW 10
catch_state:
handler:        DW 0                    ; the newest CATCH frame
locals_frame:   DW 0
target:         DB 0                    ; the space that definitions go to
mapped:         DB 0                    ; the space that running code sees
task_state_end:

; ---- The input source. CATCH saves these too. ----

source_state:
source_address: DW tib
source_length:  DW 0
to_in:          DW 0
source_id:      DW 0
blk:            DW 0
line_start:     DW 0                    ; where this file's lines go
line_top:       DW 0                    ; the end of the lines that are in use
if_line:        DW 0                    ; where the outermost open [IF] stands
open_ifs:       DB 0
load_depth:     DB 0
SOURCE_SIZE     EQU $ - source_state
line_mark:      DW 0                    ; the return stack pointer when the line began
include_depth:  DB 0
defining:       DW 0                    ; the xt of the open colon definition, or 0
CATCH_STATE_SIZE EQU $ - catch_state

; ---- Banks ----

shown:          DB 0                    ; the space that is really in the window
home_page:      DB HOME_PAGE
typed_space:    DB 0                    ; chosen by the last BANK! at the console
prompt_bank:    DW 0
bank_count:     DB 1
bank_pages:     DB HOME_PAGE
                DS MAX_BANKS - 1

SHOWN_AT        EQU shown - task_state
MAPPED_AT       EQU mapped - task_state
SAFE_PAGE_AT    EQU safe_page - task_state

; ---- Interpreter and compiler ----

main_end:       DW MAIN_END             ; the limit of the main dictionary, below the heap
state:          DW 0
dpl:            DW -1
hld:            DW hold_end
tib_length:     DW 0
span:           DW 0
line_number:    DW 0                    ; of console lines, for SAVE-INPUT
word_address:   DW 0                    ; the name parsed last
word_length:    DW 0
bucket:         DW 0                    ; the hash chain of the token
number:         DS 4                    ; being converted, low byte first
radix:          DB 0
found:          DW 0                    ; the header that was found last
definition_start: DW 0
definition_line: DW 0                   ; in its file
colon_header:   DW 0                    ; what ; reveals, or 0
colon_space:    DB 0
string_buffer:  DW string_buffers       ; the one used last
forth_2012:     DW 0                    ; not 0 if the standard beats the original's rules
thrown:         DW 0
program_threw:  DB 0                    ; not 0 if that came from THROW, not from the system
reason:         DB 0                    ; see reasons.asm; 0 for none
untold:         DB 0                    ; not 0 if `cause` has not been printed
opened_line:    DW 0                    ; where what was never closed began
test_open:      DB 0                    ; not 0 between T{ and }T
was_defining:   DW 0                    ; `defining` as the CATCH saw it
colon_checkpoint: DS CHECKPOINT_SIZE

; ---- The host and the console ----

host_kind:      DB 0                    ; the answer to HOST_HELLO; 0 on another CP/M
last_key:       DB 0
reader:         DB 0                    ; who is reading a line, or 0; the host sets it
quiet:          DB 0                    ; not 0 to leave out echo and prompts; likewise
