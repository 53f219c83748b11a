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
        DW Get,open_begins, ZeroGreater, RefuseIf,OPEN_BEGIN
        DW Get,open_branches, RefuseIf,OPEN_BRANCH, Exit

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

        PRIVATE NeedOrig                ; ( orig -- orig )
        DW Item, Dup, Offset,-2, Peek, Dup, Is,ZeroBranch, Over, Is,Branch, BitOr, Swap, Is,RunOf
        DW BitOr, ZeroEqual, Over, Peek, BitOr, Over, IsOutside, BitOr, RefuseIf,NO_BRANCH, Exit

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

        IN_TOOLS
; Juggles reports whether the definition so far has a word that moves the return stack.
        PRIVATE Juggles                 ; ( -- flag )
        DW False, Here, Get,definition_start
        _do
          DW Index, Peek, Dup, Is,Unloop, Over, Is,ToR, BitOr, Over, Is,RFrom, BitOr
          DW Over, Is,RDrop, BitOr, Over, Is,TwoToR, BitOr, Over, Is,TwoRFrom, BitOr
          DW Swap, Is,RpStore, BitOr, BitOr
        _loop
        DW Exit

        PRIVATE IsMisplaced             ; ( xt -- flag )
        DW Dup, Is,Exit
        _if
          DW Drop, Get,open_loops, Exit
        _then
        DW Is,OuterIndex, Negate, Get,open_loops, GreaterOrEqual, Exit

; EXIT inside a loop, or I, J or UNLOOP outside one, would take the wrong cells from the
; return stack. A definition that arranges that stack itself is trusted.
        GATE CompileLoopWord            ; ( xt -- )
        DW Dup, IsMisplaced, Get,defining, ZeroUnequal, BitAnd
        _if
          DW Juggles, ZeroEqual
          _if
            DW Dup, Is,Exit
            _if
              DW Doubt,LOOP_EXIT
            _else
              DW Doubt,NO_INDEX
            _then
          _then
        _then
        DW Comma, Exit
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
