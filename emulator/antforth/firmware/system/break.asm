; The console's break. It may come between any two instructions, so it trusts no
; register. It throws -28 in the operator. A program may catch that to clean up,
; but a watchdog hook then makes sure that the prompt comes back. Another task
; that is running cannot go on, and is suspended; see `patience`.

GRACE_TICKS     EQU 32

grace:          DB 0                    ; ticks left to the watchdog
breaking:       DB 0                    ; not 0 from a caught break to the next prompt
hook_before:    DW 0                    ; the hook that the watchdog stands in for
interrupted:    DW 0                    ; the task that was running, or 0
warm_booted:    DB 0
boots:          DB 0                    ; warm boots since the last line was read
MAX_BOOTS       EQU 16

watchdog:
        call tick_hook
        ld hl,grace
        dec (hl)
        ret nz
        inc (hl)
        ld a,(scheduling)
        or a
        jr nz,watchdog.bite
        ld a,(patience)                 ; it waits for a task's pause, as the host does
        sub (FULL_PATIENCE + 1) / GRACE_TICKS
        ld (patience),a
        ret nc
watchdog.bite:
        ei
Break:  xor a                           ; ( -- )
; The host comes here, with A = 1 if the program jumped to address 0.
on_break:
        ld sp,operator_stack
        ld iy,task_state
        ld (warm_booted),a
        ld hl,boots
        add a,(hl)
        ld (hl),a
        cp MAX_BOOTS
        jr c,on_break.sound
        ld (break_entry),a              ; the Forth is damaged: let the host say so
        rst 0
on_break.sound:
        call claim_page_zero
        ld a,(host_kind)
        or a
        jr z,on_break.links
        ld (iy+SHOWN_AT),DEAD_STUB
on_break.links:
        call finish_link
        ld hl,0
        ld a,(scheduling)
        or a
        jr nz,on_break.switch
        call is_operator
        ld (interrupted),hl
        jr z,on_break.throw
        ld hl,(task)
on_break.switch:
        ld (interrupted),hl
        ld a,1
        ld (scheduling),a
        ld ix,operator
        call load_task
on_break.throw:
        call show_mapped
        xor a
        ld (scheduling),a
        ld (patience),a
        ld (operator + TASK_STATUS),a
        ld (operator + TASK_STARTING),a
        ld (reader),a
        ld (failing),a
        ld hl,(handler)
        ld a,(breaking)
        ld b,a
        ld a,(warm_booted)
        or b
        jr z,on_break.catchable
        ld hl,0
        ld (handler),hl
on_break.catchable:
        ld a,h
        or l
        jr nz,on_break.thread
        ld hl,(return_base)
on_break.thread:
        push hl
        pop ix
        ld de,on_break.words
        jp go_on
on_break.words:
        DW EndBreak, Forget, Get,interrupted, QueryDup
        _if
          DW Lit,SUSPENDED, Over, Retire, Lit,-28, Put,thrown, False, PutByte,program_threw
          DW Zero, PutByte,reason
          DW Host,REPORT_THROW
        _then
        DW Get,handler
        _if
          DW True, SetHook, Put,hook_before, Lit,GRACE_TICKS, PutByte,grace
          DW True, PutByte,breaking, Lit,watchdog, SetHook, Drop
        _then
        DW GetByte,warm_booted
        _if
          SAY 'warm boot: the dictionary is kept'
          DW Cr, Refuse,WARM_BOOT
        _then
        DW Fail,-28

; EndBreak calls the watchdog off.
        PRIVATE EndBreak                ; ( -- )
        DW GetByte,breaking
        _if
          DW False, PutByte,breaking, True, SetHook, Is,watchdog
          _if
            DW Get,hook_before, SetHook, Drop
          _then
        _then
        DW Exit

claim_page_zero:
        ld a,0C3h
        ld (FAR_VECTOR),a
        ld hl,far_call
        ld (FAR_VECTOR + 1),hl
        ret
