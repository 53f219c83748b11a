; What happens to a throw that nothing catches.

; Where it came from, for the host. IX still holds the return stack meanwhile.
failing:        DB 0
failed_ip:      DW 0
failed_sp:      DW 0

; The host looks while the stacks are as the throw left them, so this runs on another.
uncaught:
        ld (failed_ip),de
        ld (failed_sp),sp
        ld sp,failure_stack
        ld a,(host_kind)
        ld (failing),a
        or a
        jr z,Recover
        ld bc,(task)
        ld de,uncaught.report
        jp go_on
uncaught.report:
        DW Host,REPORT_THROW, Recover

Recover:                                ; ( i*x -- ) ( R: j*x -- )
        ld sp,(stack_base)
        ld ix,(return_base)
        xor a
        ld (failing),a
        call show_mapped
        ld de,Recover.operator
        call is_operator
        jp z,go_on
        ld de,Recover.task
        jp go_on
Recover.operator:
        DW AbandonDefinition, DiscardBlock, PlainReport, Quit
Recover.task:
        DW Lit,SUSPENDED, Get,task, Retire, PlainReport, ResumeOperator

; On another CP/M an error has only its number.
        PRIVATE PlainReport             ; ( -- )
        DW GetByte,host_kind, ZeroEqual
        _if
          SAY 'error '
          DW Get,thrown, DotDecimal, Cr
        _then
        DW Exit

ResumeOperator:                         ; ( -- )
        ld a,1
        ld (scheduling),a
        ld ix,operator
        ld (ix+TASK_STATUS),AWAKE
        jp resume

; ---- What an error prints as it is raised ----

; In the standard's mode an error that will be caught prints nothing.
        PRIVATE IsSilent                ; ( -- flag )
        DW Get,forth_2012, ZeroUnequal, Get,handler, ZeroUnequal, BitAnd, Exit

        PRIVATE Tell                    ; ( addr u -- )
        DW IsSilent, ZeroEqual, BitAnd, Type, Exit

; Blame keeps a copy of the text for the host, which prints it if it is still untold.
        PRIVATE Blame                   ; ( addr u -- )
        DW IsSilent, PutByte,untold, TwoDup, Tell
        DW Lit,CAUSE_SIZE - 1, Min, Dup, PutByte,cause, Lit,cause + 1, Swap, CMove, Exit

        PRIVATE Complain                ; ( -- )
        DW RunCounted
        DB 4, ' ?', RETURN, LINE_FEED
        DW Count, Tell, Exit

; Doubt is for what may be a slip, and may be meant. The host looks closer, and says
; something about it or has it refused; see doubts.go. On another CP/M it passes.
        PRIVATE Doubt                   ; ( -- ) the operand is a reason
        DW RFrom, Dup, CellPlus, ToR, Fetch, GetByte,host_kind
        _if
          DW Host,JUDGE_DOUBT, Dup
          _if
            DW RefuseFor
          _then
        _then
        DW Drop, Exit
