; Reading a line from the console. The host does the editing.

; Who reads.
FOR_PROMPT      EQU 1
FOR_COMMENT     EQU 2           ; the prompt, inside a comment that may go on in a paste
FOR_PROGRAM     EQU 3

; What EDIT_LINE gives in place of a length.
CANCELLED       EQU -1          ; by Ctrl-C
NO_MORE_TEXT    EQU -2          ; for the comment
NEEDS_KEYS      EQU -3
STOP_KEY        EQU -4

; The host waits for keys itself, unless other tasks should run meanwhile.
        PRIVATE EditLine                ; ( addr +n1 reader -- +n2 | CANCELLED | NO_MORE_TEXT )
        DW GetByte,host_kind, ZeroEqual
        _if
          DW Drop, PlainLine, Exit
        _then
        _begin
          DW Third, Third, Third, Host,EDIT_LINE, Dup, Lit,NO_MORE_TEXT, Less
        _while
          DW Is,STOP_KEY
          _if
            DW True, PutByte,stop_request
          _else
            DW Lit,WAITS_FOR_KEY, Await
          _then
        _repeat
        DW Nip, Nip, Nip, Exit

        IN_TOOLS
; PlainLine serves on another CP/M. It knows only Backspace.
        GATE PlainLine                  ; ( addr +n1 -- +n2 )
        DW Over, Plus, Over
        _begin                          ; ( start end next )
          DW TwoDup, Unequal
        _while
          DW RawKey, Dup, Is,RETURN, Over, Is,LINE_FEED, BitOr
          _if
            DW Drop, Nip, Dup
          _else
            DW Dup, Is,BACKSPACE, Over, Is,RUBOUT, BitOr
            _if
              DW Drop, Third, Over, Unequal
              _if
                DW OneMinus, Print
                DB 3, BACKSPACE, ' ', BACKSPACE
              _then
            _else
              DW Dup, Emit, Over, CStore, OnePlus
            _then
          _then
        _repeat
        DW Cr, Nip, Swap, Minus, Exit
        IN_SYSTEM

        COLON Accept, 'ACCEPT', 2       ; ( addr +n1 -- +n2 )
        DW Dup, One, Less
        _if
          DW TwoDrop, Zero, Exit
        _then
        DW Lit,FOR_PROGRAM, EditLine, Dup, ZeroLess
        _if
          DW Break
        _then
        DW Exit

        CONST Span, 'SPAN', span        ; ( -- addr )

        COLON Expect, 'EXPECT', 2       ; ( addr +n -- )
        DW Accept, Put,span, Exit
