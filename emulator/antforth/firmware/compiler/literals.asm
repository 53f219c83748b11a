; Compiling numbers, words and strings.

        COMPILER Literal, 'LITERAL'     ; ( x -- )
        DW Dup, Drop, Compile,Lit, Comma, Exit  ; Dup checks for x first

        COMPILER TwoLiteral, '2LITERAL' ; ( x1 x2 -- )
        DW Swap, Literal, Literal, Exit

        COMPILER BracketChar, '[CHAR]'  ; ( "name" -- )
        DW Char, Literal, Exit

        COMPILER BracketTick, '['']'    ; ( "name" -- )
        DW Tick, Compile,RunTick, Comma, Exit

        COMPILER BracketCompile, '[COMPILE]'    ; ( "name" -- )
        DW Tick, Comma, Exit

        COMPILER Postpone, 'POSTPONE'   ; ( "name" -- )
        DW FindNext, ZeroLess
        _if
          DW Compile,Compile, Comma, Exit
        _then
        DW Lit,dual_words_end, Lit,dual_words
        _do
          DW Dup, Index, Fetch, Equal
          _if
            DW Compile,RunCompiling
          _then
        _step 2
        DW Comma, Exit

; These look at STATE, yet once postponed they must compile even between [ and ].
dual_words:
        DW SQuote, SEscapedQuote, DotQuote, To, IsWord, ActionOf
dual_words_end:

        PRIVATE RunCompiling            ; ( i*x -- j*x ) the operand is one of them
        DW RFrom, Dup, CellPlus, ToR, Get,state, Dup, ToR, Get,defining, BitOr, ZeroUnequal
        DW Put,state, Fetch, Execute, RFrom, Put,state, Exit

; ---- Strings ----

RunString:                              ; ( -- addr u ) the operand is a length and a string
        ROOM
        push bc
        call inline_cell
        push de
        ld b,h
        ld c,l
        add hl,de
        NEXT_AT_HL

        PRIVATE RunCounted              ; ( -- addr ) the operand is a counted string
        DW RFrom, Dup, Count, Plus, ToR, Exit

        COMPILER SLiteral, 'SLITERAL'   ; ( addr u -- )
        DW Over, Here, Minus, Lit,4, ULess
        _if                             ; it is about to be overwritten, as after WORD
          DW Transient
        _then
        DW Compile,RunString, Dup, Comma, StringComma, Exit

        PRIVATE ShortString             ; ( addr u -- addr u )
        DW Dup, Lit,255, UGreater, RefuseIf,LONG_STRING, Exit

        PRIVATE Quoted                  ; ( "ccc<quote>" -- addr u )
        DW Lit,'"', ParseClosed, CheckClosed, Exit

        PRIVATE CheckClosed             ; ( flag -- )
        DW ZeroEqual
        _if
          DW Doubt,OPEN_STRING
        _then
        DW Exit

        PRIVATE CountedComma            ; ( xt "ccc<quote>" -- )
        DW Quoted, ShortString, Rot, Comma, Dup, CComma, StringComma, Exit

; NextBuffer gives the older of the two string buffers.
        PRIVATE NextBuffer              ; ( -- addr )
        DW Lit,string_buffers, Dup, Get,string_buffer, Equal, Lit,256, BitAnd, Plus, Exit

        PRIVATE Transient               ; ( addr1 u -- addr2 u )
        DW ShortString, Tuck, NextBuffer, Swap, Move
        DW NextBuffer, Dup, Put,string_buffer, Swap, Exit

        PRIVATE UseString               ; ( addr1 u -- | addr2 u )
        DW Get,state
        _if
          DW SLiteral, Exit
        _then
        DW Transient, Exit

        IMMED SQuote, 'S"'              ; ( "ccc<quote>" -- | addr u )
        DW Quoted, UseString, Exit

        COMPILER CQuote, 'C"'           ; ( "ccc<quote>" -- )
        DW RunTick,RunCounted, CountedComma, Exit

        IMMED DotQuote, '."'            ; ( "ccc<quote>" -- )
        DW Get,state
        _if
          DW RunTick,Print, CountedComma, Exit
        _then
        DW Quoted, Type, Exit

        IMMED AbortQuote, 'ABORT"'      ; ( "ccc<quote>" -- )
        DW Get,state, Get,defining, BitOr
        _if
          DW RunTick,RunAbortQuote, CountedComma, Exit
        _then
        DW Quoted, Rot
        _if
          DW Blame, Refuse,ABORT_TEXT
        _then
        DW TwoDrop, Exit

; ---- Escapes ----

escapes:
        DB 'a',7, 'b',8, 'e',27, 'f',12, 'l',10, 'q','"', 'r',13, 't',9, 'v',11, 'z',0
escapes_end:

        PRIVATE AddChar                 ; ( addr u char -- addr u+1 )
        DW Third, Third, Plus, CStore, OnePlus, ShortString, Exit

        PRIVATE HexEscape               ; ( "xx" -- char )
        DW Get,base, Hex, Zero, Zero, Source, Get,to_in, SlashString, Lit,2, Min
        DW Dup, ToR, ToNumber, RFrom, Swap, Minus, ToIn, PlusStore
        DW TwoDrop, Swap, Put,base, Exit

        PRIVATE Escaped                 ; ( addr u "c" -- addr u' char )
        DW NextChar, Dup, Lit,'m', Lit,'n' + 1, Within
        _if
          DW Drop, Lit,RETURN, AddChar, Lit,LINE_FEED, Exit
        _then
        DW Dup, Is,'x'
        _if
          DW Drop, HexEscape, Exit
        _then
        DW Dup, ZeroLess
        _if
          DW Drop, Lit,'\', Exit
        _then
        DW Lit,escapes_end, Lit,escapes
        _do
          DW Dup, Index, CFetch, Equal
          _if
            DW Drop, Index, OnePlus, CFetch, Unloop, Exit
          _then
        _step 2
        DW Exit

        IMMED SEscapedQuote, 'S\"'      ; ( "ccc<quote>" -- | addr u )
        DW NextBuffer, Zero
        _begin
          DW NextChar, Dup, Is,'"', Over, ZeroLess, BitOr, ZeroEqual
        _while
          DW Dup, Is,'\'
          _if
            DW Drop, Escaped
          _then
          DW AddChar
        _repeat
        DW ZeroGreater, CheckClosed, UseString, Exit
