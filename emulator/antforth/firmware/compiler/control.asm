; Control structures. Each item of the control-flow stack is one cell on the
; data stack: an orig is the address of a branch's operand, a dest is a place
; to branch to.

        PRIVATE Forward                 ; ( xt -- orig )
        DW Comma, Here, Zero, Comma, Exit

        PRIVATE Backward                ; ( dest xt -- )
        DW Over, Drop, Comma, Comma, Exit       ; Over checks for the dest first

        COMPILER IfWord, 'IF'           ; ( -- orig )
        DW RunTick,ZeroBranch, Forward, Exit

        COMPILER Ahead, 'AHEAD'         ; ( -- orig )
        DW RunTick,Branch, Forward, Exit

        COMPILER Then, 'THEN'           ; ( orig -- )
        DW Here, Swap, Patch, Exit

        COMPILER ElseWord, 'ELSE'       ; ( orig1 -- orig2 )
        DW Ahead, Swap, Then, Exit

        COMPILER Begin, 'BEGIN'         ; ( -- dest )
        DW Here, Exit

        COMPILER Until, 'UNTIL'         ; ( dest -- )
        DW RunTick,ZeroBranch, Backward, Exit

        COMPILER Again, 'AGAIN'         ; ( dest -- )
        DW RunTick,Branch, Backward, Exit

        COMPILER While, 'WHILE'         ; ( dest -- orig dest )
        DW IfWord, Swap, Exit

        COMPILER Repeat, 'REPEAT'       ; ( orig dest -- )
        DW Again, Then, Exit

        CODE CsPick, 'CS-PICK'          ; ( itemu ... item0 u -- itemu ... item0 itemu )
        jp Pick

        CODE CsRoll, 'CS-ROLL'          ; ( itemu ... item0 u -- itemu-1 ... item0 itemu )
        jp Roll

; ---- Branches to one place are chained through their operands ----

        PRIVATE Chained                 ; ( chain xt -- chain' )
        DW Comma, Here, Swap, Comma, Exit

        PRIVATE ResolveChain            ; ( chain -- )
        _begin
          DW QueryDup
        _while
          DW Dup, Peek, Swap, Then
        _repeat
        DW Exit

        COMPILER Do, 'DO'               ; ( -- outer-leaves dest )
        DW Compile,RunDo, Get,leaves, Zero, Put,leaves, Here, Exit

        COMPILER QueryDo, '?DO'         ; ( -- outer-leaves dest )
        DW Get,leaves, RunTick,RunQueryDo, Forward, Put,leaves, Here, Exit

        COMPILER Leave, 'LEAVE'         ; ( -- )
        DW Get,leaves, RunTick,RunLeave, Chained, Put,leaves, Exit

        PRIVATE EndLoop                 ; ( outer-leaves dest xt -- )
        DW Backward, Get,leaves, Swap, Put,leaves, ResolveChain, Exit

        COMPILER Loop, 'LOOP'           ; ( outer-leaves dest -- )
        DW RunTick,RunLoop, EndLoop, Exit

        COMPILER PlusLoop, '+LOOP'      ; ( outer-leaves dest -- )
        DW RunTick,RunPlusLoop, EndLoop, Exit

        COMPILER Case, 'CASE'           ; ( -- 0 )
        DW Zero, Exit

        COMPILER Of, 'OF'               ; ( -- orig )
        DW RunTick,RunOf, Forward, Exit

        COMPILER EndOf, 'ENDOF'         ; ( orig1 -- orig2 )
        DW ElseWord, Exit

        COMPILER EndCase, 'ENDCASE'     ; ( 0 orig ... orig -- )
        DW Compile,Drop
        _begin
          DW QueryDup
        _while
          DW Then
        _repeat
        DW Exit
