; Input sources: the console, strings, files and blocks.

        CONST Tib, 'TIB', tib           ; ( -- addr )
        CONST NumberTib, '#TIB', tib_length     ; ( -- addr )

        PRIVATE UseLine                 ; ( addr u -- )
        DW Put,source_length, Dup, Put,source_address, Put,word_address
        DW Zero, Put,to_in, Zero, Put,word_length, Exit

PushSource:                             ; ( R: -- source )
        exx
        ld bc,-SOURCE_SIZE
        add ix,bc
        call check_return
        push ix
        pop de
        ld hl,source_state
        jr PopSource.copy

PopSource:                              ; ( R: source -- )
        exx
        push ix
        pop hl
        ld de,source_state
        ld bc,SOURCE_SIZE
        add ix,bc
PopSource.copy:
        ld bc,SOURCE_SIZE
        ldir
        exx
        jp go_on

; Nest interprets another source with xt, and then returns to this one.
        PRIVATE Nest                    ; ( i*x xt id -- j*x )
        DW PushSource, Put,source_id, Zero, Put,blk, Zero, PutByte,open_ifs, Execute, PopSource, Exit

        PRIVATE InterpretString         ; ( i*x addr u -- j*x )
        DW UseLine, Interpret, Exit

        COLON Evaluate, 'EVALUATE', 2   ; ( i*x addr u -- j*x )
        DW RunTick,InterpretString, True, Nest, Exit

; ReadConsole makes the console's next line the source, if there is one. While a file
; is being included, the line must stop short of the file's.
        PRIVATE ReadConsole             ; ( reader -- +n | CANCELLED | NO_MORE_TEXT )
        DW Tib, GetByte,include_depth
        _if
          DW Lit,SHORT_LINE
        _else
          DW Lit,LINE_SIZE
        _then
        DW Rot, EditLine, Dup, Zero, Max, Dup, Put,tib_length, Tib, Over, UseLine
        DW Lit,SHORT_LINE, Max, Offset,tib, GetByte,include_depth, ZeroEqual
        _if
          DW Dup, Put,line_top
        _then
        DW Drop, One, Lit,line_number, PlusStore, Zero, PutByte,boots, Exit

        PRIVATE MoreConsole             ; ( reader -- flag )
        DW ReadConsole, Dup, Is,CANCELLED
        _if
          DW Break
        _then
        DW ZeroLess, ZeroEqual, Exit

        COLON Query, 'QUERY', 0         ; ( -- )
        DW Lit,FOR_PROMPT, MoreConsole, Drop, Exit

        PRIVATE NextLine                ; ( -- flag )
        DW Get,blk
        _if
          DW Get,blk, OnePlus, Dup
          _if
            DW UseBlock, True
          _then
          DW Exit
        _then
        DW IsIncluding
        _if
          DW RefillFromFile, Exit
        _then
        DW Get,source_id, ZeroEqual, Dup
        _if
          DW Query
        _then
        DW Exit

; A program that reads to the end of the file itself may have passed a [THEN].
        COLON Refill, 'REFILL', 0       ; ( -- flag )
        DW NextLine, Dup, GetByte,open_ifs, BitAnd, PutByte,open_ifs, Exit

; LinePlace tells the lines of one source apart. For a block, the high cell is 0.
        PRIVATE LinePlace               ; ( -- xd )
        DW Get,blk
        _if
          DW Get,blk, Zero, Exit
        _then
        DW IsIncluding
        _if
          DW Get,source_id, Offset,FILE_LINE, TwoFetch, Swap, Exit
        _then
        DW Get,line_number, Get,source_address, Exit

        PRIVATE ReturnToLine            ; ( xd -- flag ) true if it is possible
        DW IsIncluding
        _if
          DW Get,source_id, Host,SOURCE_SEEK, RefillFromFile, Exit
        _then
        DW Dup, ZeroEqual, Get,blk, BitAnd
        _if
          DW Drop, UseBlock, True, Exit
        _then
        DW LinePlace, DEqual, Exit

        COLON SaveInput, 'SAVE-INPUT', 0        ; ( -- xd offset id 4 )
        DW LinePlace, Get,to_in, Get,source_id, Lit,4, Exit

        COLON RestoreInput, 'RESTORE-INPUT', 1  ; ( xn ... x1 n -- flag )
        DW Dup, Lit,4, Unequal
        _if
          DW Zero
          _do
            DW Drop
          _loop
          DW True, Exit
        _then
        DW Drop, Get,source_id, Unequal
        _if
          DW Drop, TwoDrop, True, Exit
        _then
        DW ToR, ReturnToLine, RFrom, Over
        _if                             ; this may leave an [IF] behind
          DW Dup, Put,to_in, Zero, PutByte,open_ifs
        _then
        DW Drop, ZeroEqual, Exit
