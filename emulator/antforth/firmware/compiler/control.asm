; Control structures. Each item of the control-flow stack is one cell on the
; data stack, where other data may lie too:
;
;   orig      the address of a branch's operand, which is still 0
;   dest      a place to branch to
;   do-sys    one more than the address where the DO is compiled
;   case-sys  0
;
; An item is checked against the thread when it is used, and ; looks at these counts.

open_structures:
open_branches:  DW 0
open_loops:     DW 0
open_begins:    DW 0                    ; below 0 if CS-PICK has copied a dest
open_cases:     DW 0
leaves:         DW 0                    ; the chain of branches out of open DO loops
STRUCTURES_SIZE EQU $ - open_structures

        PRIVATE CheckStructures         ; ( -- )
        DW Get,open_loops, RefuseIf,OPEN_LOOP, Get,open_cases, RefuseIf,OPEN_CASE
        DW Get,open_begins, ZeroGreater, Get,open_branches, BitOr
        _if
          DW CheckLooseEnds
        _then
        DW Exit

        IN_TOOLS
; The counts miss what a program has resolved or dropped with words of its own.
        GATE CheckLooseEnds             ; ( -- )
        DW Get,open_begins, ZeroGreater
        _if
          DW Depth, Zero
          _do
            DW Index, Pick, IsOutside, ZeroEqual, RefuseIf,OPEN_BEGIN
          _loop
        _then
        DW Here, OneMinus, Get,definition_start
        _do
          DW Index, IsUnresolved, Get,open_branches, BitAnd, RefuseIf,OPEN_BRANCH
        _loop
        DW Exit
        IN_SYSTEM

        PRIVATE Opened                  ; ( counter -- )
        DW One, Swap, PlusStore, Exit

        PRIVATE Closed                  ; ( counter -- )
        DW True, Swap, PlusStore, Exit

; Item makes up an item that fits nothing, if the stack is empty.
        PRIVATE Item                    ; ( x -- x | -- -1 )
        DW Depth, ZeroEqual
        _if
          DW True
        _then
        DW Exit

        PRIVATE IsOutside               ; ( addr -- flag ) of the open definition
        DW Get,definition_start, Get,defining, ZeroUnequal, BitAnd, Here, OnePlus, Within
        DW ZeroEqual, Exit

        PRIVATE Forward                 ; ( xt -- orig )
        DW Comma, Here, Zero, Comma, Lit,open_branches, Opened, Exit

        PRIVATE IsUnresolved            ; ( addr -- flag ) whether it is the operand of such a branch
        DW Dup, Offset,-2, Peek, Dup, Is,ZeroBranch, Over, Is,Branch, BitOr, Swap, Is,RunOf, BitOr
        DW Swap, Peek, ZeroEqual, BitAnd, Exit

        PRIVATE NeedOrig                ; ( orig -- orig )
        DW Item, Dup, IsUnresolved, ZeroEqual, Over, IsOutside, BitOr, RefuseIf,NO_BRANCH, Exit

        PRIVATE NeedDest                ; ( dest -- dest )
        DW Item, Dup, IsOutside, RefuseIf,NO_BEGIN, Exit

        PRIVATE Backward                ; ( dest xt -- )
        DW Comma, Comma, Lit,open_begins, Closed, Exit

        COMPILER IfWord, 'IF'           ; ( -- orig )
        DW RunTick,ZeroBranch, Forward, Exit

        COMPILER Ahead, 'AHEAD'         ; ( -- orig )
        DW RunTick,Branch, Forward, Exit

        COMPILER Then, 'THEN'           ; ( orig -- )
        DW NeedOrig, Here, Swap, Patch, Lit,open_branches, Closed, Exit

        COMPILER EndIfWord, 'ENDIF'     ; ( orig -- )
        DW Then, Exit

        COMPILER ElseWord, 'ELSE'       ; ( orig1 -- orig2 )
        DW NeedOrig, Ahead, Swap, Then, Exit

        COMPILER Begin, 'BEGIN'         ; ( -- dest )
        DW Here, Lit,open_begins, Opened, Exit

        COMPILER Until, 'UNTIL'         ; ( dest -- )
        DW NeedDest, RunTick,ZeroBranch, Backward, Exit

        COMPILER Again, 'AGAIN'         ; ( dest -- )
        DW NeedDest, RunTick,Branch, Backward, Exit

        COMPILER While, 'WHILE'         ; ( dest -- orig dest )
        DW NeedDest, IfWord, Swap, Exit

        COMPILER Repeat, 'REPEAT'       ; ( orig dest -- )
        DW Again, Then, Exit

        CODE CsPick, 'CS-PICK'          ; ( itemu ... item0 u -- itemu ... item0 itemu )
        jp Pick

        CODE CsRoll, 'CS-ROLL'          ; ( itemu ... item0 u -- itemu-1 ... item0 itemu )
        jp Roll

; ---- Counted loops. The branches out of them are chained through their operands. ----

        PRIVATE Leaving                 ; ( xt -- )
        DW Comma, Here, Get,leaves, Comma, Put,leaves, Exit

        PRIVATE StartLoop               ; ( -- do-sys )
        DW Here, OnePlus, Lit,open_loops, Opened, Exit

        COMPILER Do, 'DO'               ; ( -- do-sys )
        DW StartLoop, Compile,RunDo, Exit

        COMPILER QueryDo, '?DO'         ; ( -- do-sys )
        DW StartLoop, RunTick,RunQueryDo, Leaving, Exit

        COMPILER Leave, 'LEAVE'         ; ( -- )
        DW Get,open_loops, ZeroEqual, RefuseIf,NO_LOOP, RunTick,RunLeave, Leaving, Exit

        PRIVATE EndLoop                 ; ( do-sys xt -- )
        DW ToR, Item, OneMinus, Dup, Peek, Dup, Is,RunQueryDo, Swap, Is,RunDo, Over, BitOr
        DW ZeroEqual, Third, IsOutside, BitOr, RefuseIf,NO_LOOP
        DW RFrom, Comma, TwoStar, Over, CellPlus, Swap, Minus, Comma, Lit,open_loops, Closed
        _begin
          DW Get,leaves, Over, UGreater
        _while
          DW Here, Get,leaves, Dup, Peek, Put,leaves, Patch
        _repeat
        DW Drop, Exit

        COMPILER Loop, 'LOOP'           ; ( do-sys -- )
        DW RunTick,RunLoop, EndLoop, Exit

        COMPILER PlusLoop, '+LOOP'      ; ( do-sys -- )
        DW RunTick,RunPlusLoop, EndLoop, Exit

; ---- The return stack. The host follows it through each definition, in returns.go. ----

; The host puts this in the place of an EXIT that would return to the word's own data.
        PRIVATE CheckedExit             ; ( -- ) ( R: ip -- )
        DW RFrom, RFetch, Swap, ToR, Doubt,EARLY_EXIT, Drop, RDrop, Exit

        IN_TOOLS
; A group of words for each role that returns.go lists.
return_roles:
        DW Exit, CheckedExit, 0
        DW ToR, 0
        DW TwoToR, 0
        DW RFrom, RDrop, 0
        DW TwoRFrom, 0
        DW RunDo, 0
        DW RunQueryDo, 0
        DW RunLoop, RunPlusLoop, 0
        DW RunLeave, 0
        DW Unloop, 0
        DW Index, 0
        DW OuterIndex, 0
        DW Branch, 0
        DW ZeroBranch, RunOf, 0
        DW RunDoes, 0
        DW Abort, Quit, Bye, 0
        DW NToR, NRFrom, RpFetch, RpStore, 0
        IN_SYSTEM

; ---- CASE ----

        COMPILER Case, 'CASE'           ; ( -- case-sys )
        DW Zero, Lit,open_cases, Opened, Exit

        COMPILER Of, 'OF'               ; ( -- orig )
        DW RunTick,RunOf, Forward, Exit

        COMPILER EndOf, 'ENDOF'         ; ( orig1 -- orig2 )
        DW ElseWord, Exit

        COMPILER EndCase, 'ENDCASE'     ; ( case-sys orig ... orig -- )
        DW Get,open_cases, ZeroEqual, RefuseIf,NO_CASE, Compile,Drop
        _begin
          DW Item, QueryDup
        _while
          DW NeedOrig, Dup, Offset,-2, Peek, Lit,Branch, Unequal, RefuseIf,OPEN_BRANCH, Then
        _repeat
        DW Lit,open_cases, Closed, Exit
