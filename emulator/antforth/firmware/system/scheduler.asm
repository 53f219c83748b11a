; The scheduler. A waiting task says what it waits for, so the scheduler can
; tell when no task has work, and lets the host sleep until one will.

STATE_SIZE      EQU task_state_end - task_state
TASK_STACKS     EQU TASK_STATE + STATE_SIZE

operator:       DW operator
                DS TASK_STACKS - 2
task:           DW operator             ; the running one
scheduling:     DB 0                    ; not 0 while every task's state is in its own block
stop_request:   DB 0                    ; Ctrl-\ was typed

; A break loses the registers, so the host holds it back while a task other than
; the operator runs. It says so by lowering this; the watchdog counts it down.
patience:       DB 0
FULL_PATIENCE   EQU 255

; What a round of the ring has found.
soonest:        DW 0                    ; ticks to the first deadline, or -1
round_waits:    DB 0                    ; these bits:
SOME_AWAKE      EQU 0
KEY_WANTED      EQU 1
PROMPT_WAITS    EQU 2
SIGNAL_WANTED   EQU 3

; is_operator returns Z if the operator is running. It keeps BC, DE and HL.
is_operator:
        ld a,(task + 1)
        cp HIGH operator
        ret

Await:  ld a,c                          ; ( what -- ) PAUSE, with a reason
        pop bc
        jr await

        CODE Pause, 'PAUSE'             ; ( -- )
        ld a,(operator + TASK_LINK + 1)
        sub HIGH operator
        ld hl,operator + TASK_STARTING
        or (hl)
        jp z,go_on                      ; there is no other task
        xor a
await:  push bc
        push de
        ld c,a
        call is_operator
        jr z,await.switch
        ld hl,stop_request
        ld a,(hl)
        or a
        ld (hl),0
        jr z,await.switch
        RAISE -28
await.switch:
        push ix
        ld ix,(task)
        ld (ix+TASK_WAIT),c
        ld hl,0
        add hl,sp
        ld (ix+TASK_SP),l
        ld (ix+TASK_SP + 1),h
        ld hl,(task)
        ld de,TASK_STATE + task_changes - task_state
        add hl,de
        ex de,hl
        ld hl,task_changes
        ld bc,task_state_end - task_changes
        ldir
        ld a,1
        ld (scheduling),a
await.round:
        ld hl,-1
        ld (soonest),hl
        xor a
        ld (round_waits),a
await.next:
        ld l,(ix+TASK_LINK)
        ld h,(ix+TASK_LINK + 1)
        push hl
        pop ix
        push hl
        call is_ready
        pop de
        jr c,await.found
        ld hl,(task)
        sbc hl,de
        jr nz,await.next
        call idle
        jr await.round
await.found:
        ld hl,round_waits
        bit PROMPT_WAITS,(hl)
        ld de,0
        ld bc,HOST_KEY_WAIT             ; only background work is left
        call nz,bdos_entry
; resume runs the task IX.
resume: ld a,(patience)
        dec a
        cp FULL_PATIENCE - 1
        ld de,1
        ld bc,HOST_SLEEP                ; a break is being held back: let it in
        call c,bdos_entry
        call load_task
        ld a,(ix+TASK_STARTING)
        or a
        jr nz,resume.afresh
        ld l,(ix+TASK_SP)
        ld h,(ix+TASK_SP + 1)
        ld sp,hl
        ld (scheduling),a
        pop ix
        pop de
        jp drop_top
resume.afresh:
        ld sp,(stack_base)
        ld hl,0
        ld (handler),hl
        xor a
        ld (ix+TASK_STARTING),a
        ld (scheduling),a
        ld l,(ix+TASK_XT)
        ld h,(ix+TASK_XT + 1)
        ld ix,(return_base)
        ld de,resume.thread
        jp (hl)
resume.thread:
        DW Quit

; load_task makes IX the running task, but for its registers.
load_task:
        ld (task),ix
        ld a,ixh
        sub HIGH operator
        jr z,load_task.state
        ld a,FULL_PATIENCE
load_task.state:
        ld (patience),a
        ld hl,(task)
        ld de,TASK_STATE
        add hl,de
        ld de,task_state
        ld bc,STATE_SIZE
        ldir
        jp show_mapped

task_finished:
        _begin
          DW Get,task, Sleep, Pause
        _again

; is_ready sets the carry if task IX can run, and otherwise notes why not.
is_ready:
        ld a,(ix+TASK_STATUS)
        or a
        ret nz
        ld a,(ix+TASK_WAIT)
        or a
        scf
        ret z
        ld b,a
        ld a,ixh
        sub HIGH operator
        ld c,a                          ; 0 for the operator
        jr z,is_ready.starting
        ld a,(stop_request)
is_ready.starting:
        or (ix+TASK_STARTING)
        scf
        ret nz
        ld hl,round_waits
        set SOME_AWAKE,(hl)
        djnz is_ready.tick
        push hl
        call key_ready
        pop hl
        scf
        ret nz
        set KEY_WANTED,(hl)
        or c
        ret nz
        set PROMPT_WAITS,(hl)
        ret
is_ready.tick:
        djnz is_ready.signal
        call read_ticks
        ld b,h
        ld c,l
        ld l,(ix+TASK_WAIT_VALUE)
        ld h,(ix+TASK_WAIT_VALUE + 1)
        scf
        sbc hl,de
        ex de,hl                        ; one less than the ticks left
        ld l,(ix+TASK_WAIT_VALUE + 2)
        ld h,(ix+TASK_WAIT_VALUE + 3)
        sbc hl,bc
        scf
        ret m
        jr nz,is_ready.distant
        bit 7,d
        jr z,is_ready.deadline
is_ready.distant:
        ld de,7FFFh
is_ready.deadline:
        inc de
        ld hl,(soonest)
        or a
        sbc hl,de
        ccf
        ret nc
        ld (soonest),de
        or a
        ret
is_ready.signal:
        set SIGNAL_WANTED,(hl)
        ld l,(ix+TASK_WAIT_VALUE)
        ld h,(ix+TASK_WAIT_VALUE + 1)
        ld a,(ix+TASK_STATE + MAPPED_AT)
        bit 7,h
        call nz,show
        ld a,(hl)
        inc hl
        or (hl)
        add a,255
        ret

; idle sleeps until something may have changed. Someone must always be awake.
idle:   ld hl,round_waits
        bit SOME_AWAKE,(hl)
        jr nz,idle.sleep
        xor a
        ld (operator + TASK_STATUS),a
        ret
idle.sleep:
        ld a,(host_kind)
        or a
        jr z,idle.spin
        ld de,(soonest)
        bit SIGNAL_WANTED,(hl)
        jr z,idle.host
        ld hl,-1                        ; a program's own hook may signal at any tick
        call set_hook
        ld a,h
        or l
        jr z,idle.host
        ld bc,tick_hook
        sbc hl,bc
        jr z,idle.host
        ld de,1
idle.host:
        ld bc,HOST_SLEEP
        ld hl,round_waits
        bit KEY_WANTED,(hl)
        jp z,bdos_entry
        ld b,HIGH HOST_KEY_WAIT
        jp bdos_entry

; On another CP/M there is no clock, so idling counts the ticks of a 4 MHz Z80.
idle.spin:
        ld bc,62500 / 26                ; T-states a tick, and a turn of the loop
idle.count:
        dec bc
        ld a,b
        or c
        jr nz,idle.count
        jp tick_hook
