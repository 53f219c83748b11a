; Looking at the stack, memory, tasks and banks.

        TOOL DotS, '.S', 0             ; ( -- )
        DW Lit,'<', Emit, Depth, Zero, DotR
        SAY '> '
        DW Depth, Zero
        _do
          DW Depth, Index, Minus, OneMinus, Pick, Dot
        _loop
        DW Exit

; ---- Reading the user's memory from the tool page ----

        IN_SYSTEM
spied_space:    DB 0

Spy:    ld h,b                          ; ( addr -- x ) in the spied space
        ld l,c
        inc bc
        bit 7,b
        ld a,(spied_space)
        call nz,show
        jp fetch_shown

SpyOnCaller:                            ; ( -- )
        call foreign_page
        jr nz,SpyOnCaller.page
        ld a,(mapped)
        jr SpyOnCaller.space
SpyOnCaller.page:
        cp 1                            ; no space has page 0, which is blank like page 1
        adc a,0
SpyOnCaller.space:
        ld (spied_space),a
        jp go_on

        COLON Dump, 'DUMP', 2           ; ( addr u -- )
        DW SpyOnCaller, DumpRows, Exit

        COLON DotBanks, '.BANKS', 0     ; ( -- )
        DW BankFetch, ListBanks, Exit

        PRIVATE CountBanked             ; ( n1 header -- n2 true )
        DW Drop, GetByte,mapped, ZeroUnequal, Minus, True, Exit
        IN_TOOLS

        PRIVATE SpyByte                 ; ( addr -- char )
        DW Spy, Lit,255, BitAnd, Exit

        PRIVATE SpyType                 ; ( addr u -- )
        DW Bounds
        _do
          DW Index, SpyByte, Emit
        _loop
        DW Exit

; ---- DUMP ----

        PRIVATE DumpRow                 ; ( addr u -- )
        DW Over, Lit,4, DotHex, Space, TwoDup, Bounds
        _do
          DW Space, Index, SpyByte, Lit,2, DotHex
        _loop
        DW Lit,50, Over, Lit,3, Star, Minus, Spaces, Bounds
        _do
          DW Index, SpyByte, Dup, Bl, Lit,RUBOUT, Within, ZeroEqual
          _if
            DW Drop, Lit,'.'
          _then
          DW Emit
        _loop
        DW Cr, Exit

        GATE DumpRows                   ; ( addr u -- )
        _begin
          DW Dup
        _while
          DW Dup, Lit,16, UGreater
          _if
            DW Lit,16
          _else
            DW Dup
          _then
          DW Third, Over, DumpRow, SlashString
        _repeat
        DW TwoDrop, Exit

; ---- .TASKS ----

status_names:
        TEXT 'AWAKE'
        TEXT 'ASLEEP'
        TEXT 'SUSPENDED'

        PRIVATE TypeNth                 ; ( n strings -- )
        DW Swap, Zero
        _do
          DW Count, Plus
        _loop
        DW Count, Type, Exit

        PRIVATE DotMark                 ; ( flag -- )
        DW Space, Lit,'*' - ' ', BitAnd, Offset,' ', Emit, Exit

        TOOL DotTasks, '.TASKS', 0      ; ( -- )
        DW Lit,operator
        _begin
          DW Dup, TaskNumber, Zero, Lit,4, DDotDecimal, Dup, Get,task, Equal, DotMark, Space
          DW Dup, Offset,TASK_STATUS, CFetch, Lit,status_names, TypeNth, Cr
          DW Fetch, Dup, Is,operator
        _until
        DW Drop, Exit

; ---- .BANKS ----

marked_bank:    DW 0

; DotBank prints a row, and adds it to the totals.
        PRIVATE DotBank                 ; ( used1 free1 n -- used2 free2 ) doubles
        DW Dup, Zero, Lit,4, DDotDecimal, Lit,3, Spaces
        DW Dup, Offset,bank_pages, CFetch, Lit,2, DotHex, Dup, Get,marked_bank, Equal, DotMark
        DW BankSpace, Dup, SpaceEnd, Over, HereCell, Fetch, Tuck, Minus, ToR, Swap
        _if
          DW Offset,-WINDOW
        _else
          DW Offset,-system_end
        _then
        DW ToR, TwoSwap, RFrom, DotAndAdd, TwoSwap, RFrom, DotAndAdd, Cr, Exit

        PRIVATE DotAndAdd               ; ( ud1 u -- ud2 )
        DW Zero, TwoDup, Lit,7, DDotDecimal, DPlus, Exit

        GATE ListBanks                  ; ( n -- ) the current one
        DW Put,marked_bank
        SAY 'BANK PAGE    USED   FREE'
        DW Cr, Zero, Zero, TwoDup, Banks, Zero
        _do
          DW Index, DotBank
        _loop
        SAY 'TOTAL'
        DW TwoSwap, Lit,8, DDotDecimal, Lit,7, DDotDecimal, Cr
        SAY 'BANKED-WORDS'
        DW Zero, RunTick,CountBanked, EachHeader, Dup, Zero, Lit,10, DDotDecimal, Cr
        SAY 'STUB-BYTES'
        DW Lit,STUB_SIZE, UmStar, Lit,12, DDotDecimal, Cr, Exit
