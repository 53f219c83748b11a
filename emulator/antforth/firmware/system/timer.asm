; The 64 Hz clock.

ticks:  DS 4                            ; low byte first

; The host knows that this hook only counts, and may count in its place.
tick_hook:
        ld hl,ticks
        ld b,4
tick_hook.byte:
        inc (hl)
        ret nz
        inc hl
        djnz tick_hook.byte
        ret

; read_ticks gives the count in HL (high) and DE, and keeps BC.
read_ticks:
        ld hl,(ticks + 2)
        ld de,(ticks)
        ld a,(ticks + 2)
        cp l
        jr nz,read_ticks
        ret

; set_hook installs the hook HL, or only asks if HL is -1. It gives the hook in
; HL, and keeps BC and DE. Only forthbay is known to have the BIOS entry.
set_hook:
        ld a,(host_kind)
        or a
        ret z
        push bc
        call BIOS_SET_HOOK
        pop bc
        ret

SetHook:                                ; ( hook | -1 -- hook )
        ld h,b
        ld l,c
        call set_hook
        jp top_hl

        CODE Ticks, 'TICKS'             ; ( -- d )
        TAKE 0
        call read_ticks
        jp give_double

        COLON TimerOn, 'TIMER-ON', 0    ; ( -- )
        DW Lit,tick_hook, SetHook, Drop, Exit

        COLON TimerOff, 'TIMER-OFF', 0  ; ( -- )
        DW Zero, SetHook, Drop, Exit

        PRIVATE WaitTicks               ; ( ud -- )
        DW Ticks, DPlus
        _begin
          DW TwoDup, Swap, Get,task, Offset,TASK_WAIT_VALUE, TwoStore, Lit,WAITS_FOR_TICK, Await
          DW Ticks, TwoOver, DMinus, DZeroLess, ZeroEqual
        _until
        DW TwoDrop, Exit

        COLON Ms, 'MS', 1               ; ( u -- )
        DW Lit,64, UmStar, Lit,999, MPlus, Lit,1000, UmSlashMod, Nip, Zero, WaitTicks, Exit

        COLON Delay, 'DELAY', 1         ; ( u -- )
        DW Lit,64, UmStar, WaitTicks, Exit

        HOSTED TimeAndDate, 'TIME&DATE', 0, READ_CLOCK  ; ( -- second minute hour day month year )
