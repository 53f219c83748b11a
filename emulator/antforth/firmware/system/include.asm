; Interpreting files. Their lines are stacked after the console's, in one buffer.

        PRIVATE IsIncluding             ; ( -- flag )
        DW Get,source_id, OnePlus, One, UGreater, Exit

; FileLine is for the message about something that is never closed.
        PRIVATE FileLine                ; ( -- u )
        DW Get,source_id, Offset,FILE_LINE, Fetch, IsIncluding, BitAnd, Exit

        PRIVATE RefillFromFile          ; ( -- flag )
        DW Get,line_start, Lit,lines_end, Over, Minus, Get,source_id, Host,SOURCE_LINE
        _if
          DW Get,line_start, Swap, TwoDup, Plus, Put,line_top, UseLine, True, Exit
        _then
        DW Drop, False, Exit

        PRIVATE OpenWork                ; ( -- x ) 0 unless a definition is open
        DW Get,defining, Get,state, BitOr, GetByte,code_open, BitOr, Exit

        PRIVATE InterpretFile           ; ( i*x -- j*x )
        DW Get,line_top, Put,line_start, OpenWork, ToR
        _begin
          DW RefillFromFile
        _while
          DW Interpret
        _repeat
        DW OpenWork, Dup, RFrom, Unequal, BitAnd
        _if
          DW Get,definition_line, Put,opened_line, Refuse,OPEN_DEFINITION
        _then
        DW GetByte,open_ifs
        _if
          DW Get,if_line, Put,opened_line, Doubt,OPEN_CONDITION
        _then
        DW Exit

        COLON IncludeFile, 'INCLUDE-FILE', 1    ; ( i*x id -- j*x )
        DW Dup, Host,SOURCE_BEGIN, Dup, ToR, RunTick,InterpretFile, Swap, Nest
        DW RFrom, Host,SOURCE_END, Exit

        PRIVATE CloseIncludes           ; ( -- ) those that a throw has unwound
        DW GetByte,host_kind
        _if
          DW Host,SOURCE_UNWIND
        _then
        DW Exit

        PRIVATE IncludeNamed            ; ( i*x addr u once? -- j*x )
        DW Host,SOURCE_OPEN, QueryDup
        _if
          DW Dup, ToR, IncludeFile, RFrom, CloseFile, Drop
        _then
        DW Exit

        COLON Included, 'INCLUDED', 2   ; ( i*x addr u -- j*x )
        DW False, IncludeNamed, Exit

        COLON Required, 'REQUIRED', 2   ; ( i*x addr u -- j*x )
        DW True, IncludeNamed, Exit

        COLON IncludeWord, 'INCLUDE', 0 ; ( i*x "name" -- j*x )
        DW ParseName, Included, Exit

        COLON Require, 'REQUIRE', 0     ; ( i*x "name" -- j*x )
        DW ParseName, Required, Exit
