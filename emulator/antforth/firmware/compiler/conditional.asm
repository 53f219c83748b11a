; Conditional text. Open [IF]s are counted, so that a file cannot end inside one.

        PRIVATE OpenCondition           ; ( -- )
        DW GetByte,open_ifs, Dup, ZeroEqual
        _if
          DW FileLine, Put,if_line
        _then
        DW OnePlus, PutByte,open_ifs, Exit

        IMMED BracketThen, '[THEN]'     ; ( -- )
        DW GetByte,open_ifs, OneMinus, Zero, Max, PutByte,open_ifs, Exit

; Nesting gives what the token adds to the depth of skipped text.
        PRIVATE Nesting                 ; ( -- 1 | 0 | -1 )
        DW IsToken
        TEXT '[THEN]'
        DW IsToken
        TEXT '[IF]'
        DW Minus, IsToken
        TEXT '[IFDEF]'
        DW Minus, IsToken
        TEXT '[IFUNDEF]'
        DW Minus, Exit

; SkipText passes the matching [ELSE] or [THEN].
        PRIVATE SkipText                ; ( "text" -- )
        DW One
        _begin
          DW ParseName, Dup
          _if
            DW LoadToken, Dup, Is,1, IsToken
            TEXT '[ELSE]'
            DW BitAnd
            _if
              DW Drop, Exit
            _then
            DW Nesting, Plus
          _else
            DW TwoDrop, NextLine, Dup, ZeroEqual, IsIncluding, BitAnd
            _if
              DW Get,if_line, Put,opened_line, Refuse,OPEN_CONDITION
            _then
            DW BitAnd
          _then
          DW Dup, ZeroEqual
        _until
        DW Drop, BracketThen, Exit

        IMMED BracketElse, '[ELSE]'     ; ( "text" -- )
        DW GetByte,open_ifs, ZeroEqual
        _if
          DW OpenCondition
        _then
        DW SkipText, Exit

        IMMED BracketIf, '[IF]'         ; ( flag "text" -- )
        DW ZeroEqual, OpenCondition
        _if
          DW SkipText
        _then
        DW Exit

        IMMED BracketDefined, '[DEFINED]'       ; ( "name" -- flag )
        DW NeedName, FindName, Dup
        _if
          DW TwoDrop, True
        _then
        DW Exit

        IMMED BracketUndefined, '[UNDEFINED]'   ; ( "name" -- flag )
        DW BracketDefined, ZeroEqual, Exit

        IMMED BracketIfDef, '[IFDEF]'   ; ( "name text" -- )
        DW BracketDefined, BracketIf, Exit

        IMMED BracketIfUndef, '[IFUNDEF]'       ; ( "name text" -- )
        DW BracketUndefined, BracketIf, Exit
