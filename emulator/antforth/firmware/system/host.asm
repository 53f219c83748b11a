; forthbay edits lines, keeps files and words errors for the Forth. This file is
; the whole agreement between the two, and a stored format: add only at the ends.

; layout.go reads this table.
host_table:
        DB 'ANTFORTH'
        DW system_end, stubs, hash_table, here_table, order_count, home_page, mapped, target
        DW state, forth_2012, quiet, reader, last_key, tib, tib_length
        DW source_address, source_length, to_in, blk, word_address, word_length
        DW defining, colon_header, colon_space, code_open, code_header, open_ifs
        DW files, include_depth, included_count
        DW task, operator, stack_base, return_base, handler, FRAME_SIZE
        DW thrown, program_threw, reason, cause, untold, opened_line
        DW failing, failed_ip, failed_sp
        DW interpreter_ip, far_call.thread, does_entries, colon_entries, do_colon
        DW do_create, do_variable, do_value, inline_words
        DW entry_mark, open_variables, radix, source_id
        DW definition_start, return_roles, CheckedExit, test_open
        DW scheduling, operator + TASK_SP, operator + TASK_STATE - task_state, read_key.back, key_ready.back

; The services, as services.go has them.
SETTINGS        EQU 0           ; ( -- standard? seed-low seed-high )
EDIT_LINE       EQU 1           ; ( addr size reader -- u | outcome )
REPORT_THROW    EQU 2           ; ( task -- )
JUDGE_DOUBT     EQU 3           ; ( i*x reason -- i*x reason | i*x 0 ) 0 lets it pass
REPORT_TEST     EQU 4           ; ( x1 ... xn n addr u -- x1 ... xn n )
PRINT_HELP      EQU 5           ; ( addr u -- )
PRINT_FILES     EQU 6           ; ( -- )
READ_CLOCK      EQU 7           ; as TIME&DATE
FILE_OPEN       EQU 8           ; these are as the words of files.asm
FILE_CREATE     EQU 9
FILE_CLOSE      EQU 10
FILE_DELETE     EQU 11
FILE_STATUS     EQU 12
FILE_RENAME     EQU 13
FILE_READ       EQU 14
FILE_READ_LINE  EQU 15
FILE_WRITE      EQU 16
FILE_WRITE_LINE EQU 17
FILE_POSITION   EQU 18
FILE_REPOSITION EQU 19
FILE_LENGTH     EQU 20
FILE_RESIZE     EQU 21
SOURCE_OPEN     EQU 22          ; ( addr u once? -- id | 0 )
SOURCE_BEGIN    EQU 23          ; ( id -- )
SOURCE_LINE     EQU 24          ; ( addr size id -- u flag )
SOURCE_SEEK     EQU 25          ; ( ud id -- ) the next line is to be line ud
SOURCE_END      EQU 26          ; ( id -- )
SOURCE_UNWIND   EQU 27          ; ( -- ) closes the files that a throw has left
BLOCK_READ      EQU 28          ; ( addr u -- )
BLOCK_WRITE     EQU 29          ; ( addr u -- )

RESULT_ROOM     EQU 8           ; cells

; Host runs the service that is its operand. The host gets the stack pointer in
; HL and gives back the new one, with a throw code or 0 on top of the results.
Host:   call inline_cell                ; ( i*x -- j*x )
        push bc
        ld b,h
        ld c,l
        ld hl,-2 * RESULT_ROOM
        add hl,sp
        ld sp,hl
        push de
        ld de,2 * RESULT_ROOM
        add hl,de
        ld d,b
        ld e,c
        ld bc,HOST_SERVICE
        call bdos_entry
        pop de
        ld a,h
        or l
        jr z,Host.absent
        ld sp,hl
        pop bc
        ld a,b
        or c
        jp z,drop_top
        jp throw_bc
Host.absent:
        RAISE -21
