; SEE prints a word as source.

        IN_SYSTEM
see_start:      DW 0                    ; the thread or the code, in the spied space
see_end:        DW 0

        COLON See, 'SEE', 0             ; ( "name" -- )
        DW FindNext, SeeFound, Exit

        PRIVATE MatchXt                 ; ( xt found header -- xt found' flag )
        DW Dup, NameToXt, Lit,3, Pick, Equal
        _if
          DW Nip, Dup, NameToString, LoadToken, IsImmediate, One, BitOr, False
        _then
        DW Exit

; A word ends, at the latest, where the next header of its space starts.
        PRIVATE LowerEnd                ; ( header -- header )
        DW Dup, Dup, IsBuiltIn, Invert, TwoStar, Plus
        DW Dup, Get,see_start, Get,see_end, Within, GetByte,mapped, GetByte,spied_space, Equal, BitAnd
        _if
          DW Dup, Put,see_end
        _then
        DW Drop, Exit
        IN_TOOLS

row_start:      DW 0                    ; the first word on this row of output

ROW_BYTES       EQU 28                  ; of a thread to a row

; ---- Names ----

; XtName loads the name of xt as the token.
        PRIVATE XtName                  ; ( xt -- 0 | 1 | -1 ) -1 if it is immediate
        DW Dup, XtSpace, ZeroEqual, Over, Lit,stubs, Get,stub_top, Within, BitAnd
        _if
          DW CodeAddress
        _then
        DW Zero, RunTick,MatchXt, EachHeader, Nip, Exit

        PRIVATE CodeAddress             ; ( xt -- addr )
        DW ToBody, Offset,-3, Exit

        PRIVATE DotToken                ; ( -- )
        DW Lit,token, Count, Type, Space, Exit

        PRIVATE DotAddress              ; ( u -- )
        DW Lit,'$', Emit, Lit,4, DotHex, Space, Exit

        PRIVATE DotXt                   ; ( xt -- )
        DW Dup, XtName
        _if
          DW Drop, DotToken, Exit
        _then
        DW DotAddress, Exit

        PRIVATE DotCompiled             ; ( xt -- )
        DW Dup, XtName, QueryDup
        _if
          DW ZeroLess
          _if
            SAY 'POSTPONE '
          _then
          DW Drop, DotToken, Exit
        _then
        SAY '[ '
        DW DotAddress
        SAY 'COMPILE, ] '
        DW Exit

        PRIVATE SetExtent               ; ( addr -- )
        DW Dup, Put,see_start, GetByte,spied_space, HereCell, Fetch
        DW GetByte,spied_space, Is,TOOL_SPACE
        _if
          DW Drop, Lit,tools_end
        _then
        DW Over, IsBuiltIn
        _if
          DW Drop, Lit,system_end
        _then
        DW TwoDup, UGreater
        _if
          DW Drop, Dup
        _then
        DW Put,see_end, Drop, RunTick,LowerEnd, EachHeader, Exit

; ---- Words with an operand ----

CELL_OPERAND    EQU 0
XT_OPERAND      EQU 1
COUNTED_OPERAND EQU 2
STRING_OPERAND  EQU 3
DOES_OPERAND    EQU 4
JUMP_OPERAND    EQU 5           ; of DO loops, which show no target
BRANCH_OPERAND  EQU 6
NO_OPERAND      EQU 7

INLINE  MACRO xt, kind, chars
        DW xt
        DB kind
        TEXT chars
        ENDM

; The host reads this table too, to name what a definition is about to run.
; The text follows a cell operand and precedes any other. 0 stands for no text.
inline_words:
        INLINE Lit, CELL_OPERAND, 0
        INLINE Get, CELL_OPERAND, '@ '
        INLINE Put, CELL_OPERAND, '! '
        INLINE GetByte, CELL_OPERAND, 'C@ '
        INLINE PutByte, CELL_OPERAND, 'C! '
        INLINE Offset, CELL_OPERAND, '+ '
        INLINE Is, CELL_OPERAND, '= '
        INLINE Host, CELL_OPERAND, 'HOST-SERVICE '
        INLINE Refuse, CELL_OPERAND, 'REFUSE '
        INLINE RefuseIf, CELL_OPERAND, '?REFUSE '
        INLINE Doubt, CELL_OPERAND, 'DOUBT '
        INLINE IsToken, COUNTED_OPERAND, 'TOKEN=" '
        INLINE RunLocal, CELL_OPERAND, 'local'
        INLINE RunToLocal, CELL_OPERAND, 'TO local'
        INLINE Fail, CELL_OPERAND, 'THROW '
        INLINE ThrowIf, CELL_OPERAND, 'SWAP 0<> AND THROW '
        INLINE RunTick, XT_OPERAND, '[''] '
        INLINE Compile, XT_OPERAND, 'POSTPONE '
        INLINE RunCompiling, XT_OPERAND, 'POSTPONE '
        INLINE RunTo, XT_OPERAND, 'TO '
        INLINE RunTwoTo, XT_OPERAND, 'TO '
        INLINE Print, COUNTED_OPERAND, '." '
        INLINE RunCounted, COUNTED_OPERAND, 'C" '
        INLINE RunAbortQuote, COUNTED_OPERAND, 'ABORT" '
        INLINE RunString, STRING_OPERAND, 'S" '
        INLINE RunDoes, DOES_OPERAND, 'DOES> '
        INLINE RunDo, NO_OPERAND, 'DO '
        INLINE RunQueryDo, JUMP_OPERAND, '?DO '
        INLINE RunLoop, JUMP_OPERAND, 'LOOP '
        INLINE RunPlusLoop, JUMP_OPERAND, '+LOOP '
        INLINE RunLeave, JUMP_OPERAND, 'LEAVE '
        INLINE RunOf, BRANCH_OPERAND, 'OVER = IF DROP '
        INLINE ZeroBranch, BRANCH_OPERAND, 0
        INLINE Branch, BRANCH_OPERAND, 0
        INLINE Store, NO_OPERAND, '! '
        INLINE PlusStore, NO_OPERAND, '+! '
        INLINE CStore, NO_OPERAND, 'C! '
        INLINE TwoStore, NO_OPERAND, '2! '
        INLINE CMove, NO_OPERAND, 'CMOVE '
        INLINE Erase, NO_OPERAND, 'ERASE '
        INLINE CheckedExit, NO_OPERAND, 'EXIT '
        INLINE Zero, NO_OPERAND, '0 '
        INLINE One, NO_OPERAND, '1 '
        INLINE Third, NO_OPERAND, '2 PICK '
        DW 0
        DB NO_OPERAND, 0

        PRIVATE Describe                ; ( ip -- text kind )
        DW Spy, Lit,inline_words
        _begin
          DW TwoDup, Fetch, Tuck, Unequal, BitAnd
        _while
          DW Offset,3, Count, Plus
        _repeat
        DW Nip, CellPlus, Count, Exit

        PRIVATE KindAt                  ; ( ip -- kind )
        DW Describe, Nip, Exit

        PRIVATE StringAt                ; ( ip kind -- addr u )
        DW Swap, CellPlus, Swap, Is,COUNTED_OPERAND
        _if
          DW Dup, OnePlus, Swap, SpyByte, Exit
        _then
        DW Dup, CellPlus, Swap, Spy, Exit

        PRIVATE NextIp                  ; ( ip -- ip' )
        DW Dup, KindAt, Dup, Lit,COUNTED_OPERAND, Lit,STRING_OPERAND + 1, Within
        _if
          DW StringAt, Plus, Exit
        _then
        DW Tuck, Is,DOES_OPERAND, Lit,3, BitAnd, Plus
        DW Swap, Is,NO_OPERAND, TwoStar, Plus, Offset,4, Exit

        PRIVATE Destination             ; ( ip -- addr | 0 ) of a branch
        DW Dup, KindAt, Is,BRANCH_OPERAND, Swap, CellPlus, Spy, BitAnd, Exit

        PRIVATE IsInside                ; ( addr -- flag )
        DW Get,see_start, Get,see_end, Within, Exit

; A thread ends at the first EXIT that nothing branches past. A built-in one may
; end in a throw or an endless loop instead.
        PRIVATE TrimThread              ; ( -- )
        DW Get,see_start, Dup
        _begin                          ; ( furthest ip )
          DW Dup, IsInside
        _while
          DW Dup, KindAt, Lit,JUMP_OPERAND, Lit,NO_OPERAND, Within, Over, CellPlus, Spy, BitAnd
          DW Rot, TwoDup, ULess
          _if
            DW Swap
          _then
          DW Drop, Swap, Dup, Spy, Dup, Is,Fail, Over, Is,Refuse, BitOr, Over, Is,Undefined, BitOr
          DW Over, Is,CheckedExit, BitOr, Swap, Is,Exit, BitOr
          DW Swap, NextIp, Swap, Third, Third, ULess, BitAnd
        _until
          DW Dup, Put,see_end
        _then
        DW TwoDrop, Exit

; Arrivals counts the branches to addr from the words between two places.
        PRIVATE Arrivals                ; ( addr from to -- n )
        DW ToR, Zero, MinusRot
        _begin
          DW Dup, Get,see_start, RFetch, Within
        _while
          DW TwoDup, CellPlus, Spy, Equal
          _if
            DW TwoDup, Destination, Equal, Lit,3, Roll, Swap, Minus, MinusRot
          _then
          DW NextIp
        _repeat
        DW RDrop, TwoDrop, Exit

        PRIVATE ForwardArrivals         ; ( ip -- n )
        DW Get,see_start, Over, Arrivals, Exit

; LeavesLoop reports whether the branch at ip jumps over the end of a BEGIN loop that it is in.
        PRIVATE LeavesLoop              ; ( ip -- flag )
        DW Dup, Destination, ToR, Dup
        _begin
          DW NextIp, Dup, Get,see_start, RFetch, Within, Over, IsInside, BitAnd
        _while
          DW TwoDup, Destination, OneMinus, UGreater
          _if
            DW RDrop, TwoDrop, True, Exit
          _then
        _repeat
        DW RDrop, TwoDrop, False, Exit

branch_names:
        TEXT 'IF '
        TEXT 'WHILE '
        TEXT 'UNTIL '
        TEXT 'AHEAD '
        TEXT 'ELSE '
        TEXT 'AGAIN '
        TEXT 'REPEAT '

; ELSE and REPEAT end a forward branch, which then needs no THEN.
        PRIVATE DotBranch               ; ( ip -- flag ) true for those two
        DW Dup, Destination, Over, UGreater, Over, Spy, Is,Branch
        _if
          DW TwoStar, Offset,5, Swap, Dup, Offset,4, Get,see_start, Rot, Arrivals, ZeroUnequal
          DW Tuck, Minus
        _else
          _if
            DW LeavesLoop, Negate
          _else
            DW Drop, Lit,2
          _then
          DW False, Swap
        _then
        DW Lit,branch_names, TypeNth, Exit

        PRIVATE IsPlain                 ; ( char -- flag )
        DW Dup, Bl, ULess, Swap, Is,'"', BitOr, ZeroEqual, Exit

        PRIVATE NeedsEscapes            ; ( addr u -- flag )
        DW False, MinusRot, Bounds
        _do
          DW Index, SpyByte, IsPlain, ZeroEqual, BitOr
        _loop
        DW Exit

        PRIVATE DotEscaped              ; ( addr u -- )
        SAY 'S\" '
        DW Bounds
        _do
          DW Index, SpyByte, Dup, IsPlain, Over, Lit,'\', Unequal, BitAnd
          _if
            DW Emit
          _else
            SAY '\x'
            DW Lit,2, DotHex
          _then
        _loop
        DW Exit

; DotString uses the escapes of S\" if the string needs them.
        PRIVATE DotString               ; ( ip text kind -- )
        DW Rot, Over, StringAt, Rot, Is,STRING_OPERAND, Third, Third, NeedsEscapes, BitAnd
        _if
          DW Rot, Drop, DotEscaped
        _else
          DW Rot, DotText, SpyType
        _then
        SAY '" '
        DW Exit

        PRIVATE DotText                 ; ( text -- )
        DW Count, Over, CFetch, ZeroUnequal, BitAnd, Type, Exit

        PRIVATE DotStep                 ; ( ip -- flag ) as DotBranch
        DW Dup, Describe, Dup, Is,BRANCH_OPERAND, Third, OnePlus, CFetch, ZeroEqual, BitAnd
        _if
          DW TwoDrop, DotBranch, Exit
        _then
        DW Over, CFetch, ZeroEqual
        _if
          DW TwoDrop, Spy, DotCompiled, False, Exit
        _then
        DW Third, Spy, Dup, Is,RunLocal, Swap, Is,RunToLocal, BitOr
        _if                             ; locals have lost their names, so they are numbered
          DW Drop, DotText, CellPlus, Spy, Negate, TwoSlash, DotDecimal, Space, False, Exit
        _then
        DW Dup, Lit,COUNTED_OPERAND, Lit,STRING_OPERAND + 1, Within
        _if
          DW DotString, False, Exit
        _then
        DW Rot, CellPlus, Spy, Over, Is,CELL_OPERAND
        _if
          DW Dup, Dot
        _then
        DW Over, Is,XT_OPERAND, Lit,3, Pick, OnePlus, CFetch, Is,'T', BitAnd
        DW Over, Routine, Is,do_defer, BitAnd
        _if
          SAY 'IS '
          DW Rot, Drop
        _else
          DW Rot, DotText
        _then
        DW Swap, Is,XT_OPERAND
        _if
          DW Dup, DotXt
        _then
        DW Drop, False, Exit

        PRIVATE DotThread               ; ( ip -- )
        DW Dup, Put,row_start, SetExtent, TrimThread, False, Get,see_start
        _begin                          ; ( flag ip )
          DW Tuck, ForwardArrivals, Plus, Zero
          _do
            SAY 'THEN '
          _loop
          DW Dup, Dup, Get,see_end, Arrivals, Zero
          _do
            SAY 'BEGIN '
          _loop
          DW Dup, IsInside, Over, Spy, Is,Exit, Third, CellPlus, Get,see_end, Equal, BitAnd
          DW ZeroEqual, BitAnd
        _while
          DW Dup, Get,row_start, Minus, Lit,ROW_BYTES, Greater
          _if
            DW Dup, Put,row_start, Cr, Space, Space
          _then
          DW Dup, DotStep, Swap, NextIp
        _repeat
        DW Drop
        SAY '; '
        DW Exit

; ---- Kinds of word. Their name is the token. ----

        PRIVATE SeeColon                ; ( body -- )
        SAY ': '
        DW DotToken, DotThread, Exit

        PRIVATE SeePair                 ; ( body -- ) up to the 2 of its defining word
        DW Dup, CellPlus, Spy, Dot, Spy, Dot, Lit,'2', Emit, Exit

        PRIVATE SeeData                 ; ( body routine -- flag ) true if it is data
        DW Dup, Is,do_constant, Over, Is,do_value, BitOr
        _if
          DW Over, Spy, Dot
        _then
        DW Dup, Is,do_two_constant, Over, Is,do_two_value, BitOr
        _if
          DW Over, SeePair
        _then
        DW Nip, Lit,definers
        _begin
          DW Dup, Fetch
        _while
          DW TwoDup, Fetch, Equal
          _if
            DW Nip, CellPlus, Count, Type, DotToken, True, Exit
          _then
          DW CellPlus, Count, Plus
        _repeat
        DW TwoDrop, False, Exit

DEFINER MACRO routine, chars
        DW routine
        TEXT chars
        ENDM

definers:
        DEFINER do_constant, 'CONSTANT '
        DEFINER do_two_constant, 'CONSTANT '
        DEFINER do_value, 'VALUE '
        DEFINER do_two_value, 'VALUE '
        DEFINER do_variable, 'VARIABLE '
        DEFINER do_create, 'CREATE '
        DEFINER do_defer, 'DEFER '
        DEFINER do_marker, 'MARKER '
        DEFINER do_vocabulary, 'VOCABULARY '
        DW 0

        PRIVATE Visit                   ; ( xt -- addr ) spies on its space, and gives its code
        DW Dup, IsBuiltIn, Over, Fetch, Is,TOOL_SPACE * 256 + 0C7h + FAR_VECTOR, BitAnd
        _if
          DW Lit,TOOL_SPACE, PutByte,spied_space, CellPlus, Fetch, Exit
        _then
        DW Dup, XtSpace, PutByte,spied_space, CodeAddress, Exit

        PRIVATE SpyRoutine              ; ( addr -- routine | 0 ) what the code there calls
        DW Dup, SpyByte, Is,CALL_OPCODE, Swap, OnePlus, Spy, BitAnd, Exit

        PRIVATE SeeWord                 ; ( xt -- )
        DW Visit, Dup, Offset,3, Swap, SpyRoutine, ToR
        DW RFetch, Lit,colon_entries, Lit,do_colon + 1, Within
        _if
          DW RDrop, SeeColon, Exit
        _then
        DW RFetch, Is,do_mnemonic
        _if
          SAY '( the mnemonic '
          DW RDrop, Drop, DotToken
          SAY ') '
          DW Exit
        _then
        DW Dup, RFetch, SeeData
        _if
          DW Spy, RFrom, Is,do_defer, Over, Lit,Unset, Unequal, BitAnd
          _if
            DW Lit,token, Lit,scratch, Lit,MAX_NAME + 1, CMove
            SAY ''' '
            DW Dup, DotXt
            SAY 'IS '
            DW Lit,scratch, Count, Type, Space
          _then
          DW Drop, Exit
        _then
        DW RFetch, Routine, Lit,does_entries, Lit,do_does + 1, Within, RFetch, BitAnd
        _if
          SAY 'CREATE '
          DW Drop, DotToken
          SAY 'DOES> '
          DW RFrom, Visit, Offset,3, DotThread, Exit
        _then
        DW RDrop, Offset,-3, SeeCode, Exit

        GATE SeeFound                   ; ( xt 1 | xt -1 -- )
        DW Swap, Dup, XtName, Drop, SeeWord, ZeroGreater
        _if
          SAY 'IMMEDIATE '
        _then
        DW Cr, Exit
