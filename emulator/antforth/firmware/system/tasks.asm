; Tasks, and the ways they wait for each other.

TASK_RETURN_SIZE EQU 256
TASK_STACK_SIZE EQU 2 * TASK_CELLS + STACK_SLACK
TASK_SIZE       EQU TASK_STACKS + TASK_STACK_SIZE + STACK_GAP + TASK_RETURN_SIZE

        IN_TOOLS
; SetStacks fills in the fixed part of a task's state.
        GATE SetStacks                  ; ( cells stack-base return-base floor task -- )
        DW Offset,TASK_STATE, ToR, Dup, RFetch, Offset,return_floor - task_state, Store
        DW Lit,8, RShift, OnePlus, RFetch, Offset,SAFE_PAGE_AT, CStore
        DW RFetch, Offset,return_base - task_state, Store
        DW Dup, RFetch, Offset,stack_base - task_state, Store
        DW Negate, Swap, OneMinus, TwoStar, Over, Plus, RFetch, Offset,full_limit - task_state, Store
        DW OnePlus, RFrom, Lit,full_limit - task_state, Bounds
        _do
          DW Dup, Index, Store, CellPlus
        _step 2
        DW Drop, Exit

        TOOL Task, 'TASK', 0            ; ( -- task )
        DW Get,here_table, Dup, Lit,WINDOW - TASK_SIZE, ULess, ZeroEqual
        DW Get,main_end, Third, Minus, Lit,TASK_SIZE, ULess, BitOr, RefuseIf,NO_TASK_ROOM, ToR
        DW Lit,TASK_SIZE, Lit,here_table, PlusStore, RFetch, Lit,TASK_STACKS, Erase
        DW Lit,TASK_CELLS, RFetch, Offset,TASK_STACKS + TASK_STACK_SIZE, RFetch, Offset,TASK_SIZE
        DW Over, Offset,STACK_GAP, RFetch, SetStacks, Lit,ASLEEP, RFetch, Retire
        DW Get,task, Fetch, RFetch, Store, RFetch, Get,task, Link, RFrom, Exit
        IN_SYSTEM

; Retire leaves a task with nothing to go on with.
        PRIVATE Retire                  ; ( status task -- )
        DW RunTick,go_on, Over, Offset,TASK_XT, Store
        DW True, Over, Offset,TASK_STARTING, CStore, Offset,TASK_STATUS, CStore, Exit

; Link is ! in one instruction, so that no break splits it.
Link:   ld (Link.store + 1),bc          ; ( x addr -- )
        pop hl
Link.store:
        ld (0),hl
        jp drop_top

; TaskNumber counts from the operator. It gives -1 for what is not a task.
        PRIVATE TaskNumber              ; ( task -- n )
        DW Zero, Lit,operator
        _begin
          DW Third, Over, Unequal
        _while
          DW Swap, OnePlus, Swap, Fetch, Dup, Is,operator
        _until
          DW Nip, True, Swap
        _then
        DW Drop, Nip, Exit

        PRIVATE NeedTask                ; ( task -- task )
        DW Dup, TaskNumber, ZeroLess, ThrowIf,-24, Exit

        COLON Wake, 'WAKE', 1           ; ( task -- )
        DW NeedTask, Lit,AWAKE, Swap, Offset,TASK_STATUS, CStore, False, PutByte,stop_request, Exit

        COLON Sleep, 'SLEEP', 1         ; ( task -- )
        DW NeedTask, Lit,ASLEEP, Swap, Offset,TASK_STATUS, CStore, Exit

        COLON Activate, 'ACTIVATE', 2   ; ( xt task -- )
        DW NeedTask, ToR, RFetch, Offset,TASK_XT, Store, True, RFetch, Offset,TASK_STARTING, CStore
        DW Base, RFetch, Offset,TASK_STATE + base - task_state, Lit,task_state_end - base, CMove
        DW RFrom, Wake, Exit

        IN_TOOLS
        TOOL ToTask, '>TASK', 1         ; ( n -- task )
        DW Lit,operator, Swap, Zero
        _do
          DW Fetch
        _loop
        DW Exit
        IN_SYSTEM

        PRIVATE IsForgotten             ; ( addr -- flag )
        DW Dup, Get,here_table, Lit,MAIN_END, Within, Over, Get,stub_top, Zero, Within, BitOr
        DW Swap, Dup, Lit,stubs, ULess
        _if
          DW Drop, Exit
        _then
        DW OnePlus, CFetch, Is,DEAD_STUB, BitOr, Exit

; PruneTasks unlinks the tasks that have been forgotten, and retires those whose word has.
        PRIVATE PruneTasks              ; ( -- )
        DW Lit,operator
        _begin
          DW Dup, Fetch, Dup, Lit,operator, Unequal
        _while
          DW Dup, IsForgotten, Over, Get,task, Unequal, BitAnd
          _if
            DW Fetch, Over, Link
          _else
            DW Nip, Dup, Offset,TASK_XT, Fetch, IsForgotten
            _if
              DW Lit,ASLEEP, Over, Retire
            _then
          _then
        _repeat
        DW TwoDrop, Exit

; ---- Semaphores ----

        COLON Semaphore, 'SEMAPHORE', 1 ; ( n "name" -- )
        DW Lit,do_variable, DefineCell, Exit

        COLON Signal, 'SIGNAL', 1       ; ( semaphore -- )
        DW One, Swap, PlusStore, Exit

        COLON Wait, 'WAIT', 1           ; ( semaphore -- )
        _begin
          DW Dup, Get,task, Offset,TASK_WAIT_VALUE, Store, Lit,WAITS_FOR_SIGNAL, Await, Dup, Fetch
        _until
        DW True, Swap, PlusStore, Exit

        COLON Mutex, 'MUTEX', 0         ; ( "name" -- )
        DW One, Semaphore, Exit

        CODE Lock, 'LOCK'               ; ( mutex -- )
        jp Wait

        COLON Unlock, 'UNLOCK', 1       ; ( mutex -- )
        DW One, Swap, Store, Exit

BOX_FREE        EQU 2
BOX_FULL        EQU 4

        COLON Mailbox, 'MAILBOX', 0     ; ( "name" -- )
        DW One, Zero, Lit,do_create, DefinePair, Zero, Comma, Exit

        COLON Post, 'POST', 2           ; ( x box -- )
        DW Dup, Offset,BOX_FREE, Wait, Tuck, Store, Offset,BOX_FULL, Signal, Exit

        COLON FetchMail, 'FETCH', 1     ; ( box -- x )
        DW Dup, Offset,BOX_FULL, Wait, Dup, Fetch, Swap, Offset,BOX_FREE, Signal, Exit
