; The line editor behind the prompt and ACCEPT. It moves the cursor with nothing
; but backspaces and retyping, so it suits any terminal. Positions count bytes.

; TypeAhead is the path that pasted text takes. It appends and echoes keys
; until one needs more than that. A line that fills up ends as if with Enter.
TypeAhead:                              ; ( -- key )
        push bc
        push de
        ld hl,(line_length)
        ld de,(line_cursor)
        or a
        sbc hl,de
        jr nz,TypeAhead.single
        ld hl,(line_limit)
        sbc hl,de
        jr z,TypeAhead.single
        ld b,h
        ld c,l
        ld hl,(line_buffer)
        add hl,de
        ex de,hl
TypeAhead.key:
        call read_key
        jr c,TypeAhead.stop
        cp TAB
        jr z,TypeAhead.store
        cp ' '
        ccf
        jr nc,TypeAhead.stop
        cp RUBOUT
        jr z,TypeAhead.stop
TypeAhead.store:
        ld (de),a
        inc de
        call emit_a
        dec bc
        ld a,b
        or c
        jr nz,TypeAhead.key
        ld a,RETURN
TypeAhead.stop:
        push af
        ld hl,(line_limit)
        or a
        sbc hl,bc
        ld (line_length),hl
        ld (line_cursor),hl
        pop af
        jr TypeAhead.done
TypeAhead.single:
        call read_key
TypeAhead.done:
        pop de
        pop bc
        jp c,await_key
        jp push_a

; ---- The line on the screen ----

        PRIVATE LineAt                  ; ( position -- addr )
        DW Get,line_buffer, Plus, Exit

        PRIVATE IsContinuation          ; ( char -- flag ) a later byte of a UTF-8 character
        DW Lit,0C0h, BitAnd, Is,80h, Exit

        PRIVATE Column                  ; ( position -- column )
        DW Zero, Swap, LineAt, Get,line_buffer
        _do
          DW Index, CFetch, Is,TAB, Lit,7, BitAnd, BitOr
          DW Index, CFetch, IsContinuation, OnePlus, Plus
        _loop
        DW Exit

        PRIVATE Backspaces              ; ( n -- )
        DW Lit,BACKSPACE, Repeated, Exit

        PRIVATE MoveCursor              ; ( position -- )
        DW Get,line_cursor, Over, Put,line_cursor, TwoDup, ULess
        _if
          DW Column, Swap, Column, Minus, Backspaces, Exit
        _then
        _do                             ; a tab would not wipe what it passes
          DW Index, LineAt, CFetch, Dup, Is,TAB
          _if
            DW Index, OnePlus, Column, Index, Column, Minus, Spaces, Drop
          _else
            DW Emit
          _then
        _loop
        DW Exit

; Splice puts a string in place of the line from one position to another.
        PRIVATE Splice                  ; ( from to addr u -- )
        DW Get,line_length, Column, ToR, TwoToR, Over, MoveCursor
        DW Dup, LineAt, Third, RFetch, Plus, LineAt, Get,line_length, Lit,3, Pick, Minus, Move
        DW Over, Minus, RFetch, Swap, Minus, Lit,line_length, PlusStore
        DW TwoRFetch, Third, LineAt, Swap, Move, TwoRFrom, Nip, Plus
        DW Get,line_length, MoveCursor
        DW RFrom, Get,line_length, Column, Minus, Dup, Spaces, Backspaces
        DW MoveCursor, Exit

        PRIVATE Cut                     ; ( from to -- )
        DW Zero, Zero, Splice, Exit

        PRIVATE CharBefore              ; ( -- position )
        DW Get,line_cursor
        _begin
          DW Dup
        _while
          DW OneMinus, Dup, LineAt, CFetch, IsContinuation, ZeroEqual
        _until
        _then
        DW Exit

        PRIVATE CharAfter               ; ( -- position )
        DW Get,line_cursor
        _begin
          DW OnePlus, Dup, LineAt, CFetch, IsContinuation, ZeroEqual
          DW Over, Get,line_length, GreaterOrEqual, BitOr
        _until
        DW Get,line_length, Min, Exit

; SkipBack moves left over blanks if the flag is true, else over other characters.
        PRIVATE SkipBack                ; ( position flag -- position' )
        DW ToR
        _begin
          DW Dup, ZeroUnequal, Over, OneMinus, LineAt, CFetch, Lit,' ' + 1, ULess
          DW RFetch, Equal, BitAnd
        _while
          DW OneMinus
        _repeat
        DW RDrop, Exit

; ---- History: each entry is a line with its length at both ends ----

; Stash copies the line to the free space above the history.
        PRIVATE Stash                   ; ( -- )
        DW Get,line_length, Get,history_top, TwoDup, CStore, OnePlus, TwoDup, Plus
        DW Third, Swap, CStore, Lit,tib, Swap, Rot, CMove, Exit

        PRIVATE EntryAfter              ; ( entry -- entry' )
        DW Count, Plus, OnePlus, Exit

        PRIVATE EntryBefore             ; ( entry -- entry' )
        DW OneMinus, Dup, CFetch, Minus, OneMinus, Exit

        PRIVATE IsRepeat                ; ( -- flag )
        DW Get,history_top, Lit,history, Unequal, Dup
        _if
          DW Get,history_top, EntryBefore, Count, Lit,tib, Get,line_length, Compare
          DW ZeroEqual, BitAnd
        _then
        DW Exit

; Remember adds the line. When space runs out, the older half goes.
        PRIVATE Remember                ; ( -- )
        DW Get,line_length, ZeroEqual, IsRepeat, BitOr
        _if
          DW Exit
        _then
        DW Stash, Get,history_top, EntryAfter, Dup, Put,history_top
        DW Lit,history + HISTORY_SIZE - LINE_SIZE - 2, UGreater
        _if
          DW Lit,history
          _begin
            DW EntryAfter, Dup, Lit,history + HISTORY_SIZE / 3, UGreater
          _until
          DW Lit,history, Get,history_top, Third, Minus, Over, Put,history_top
          DW TwoDup, Plus, ToR, CMove, RFrom, Put,history_top
        _then
        DW Exit

        PRIVATE Recall                  ; ( entry -- )
        DW Dup, Put,history_cursor, Zero, Get,line_length, Rot, Count, Splice, Exit

        PRIVATE HasHistory              ; ( -- flag )
        DW Get,line_buffer, Is,tib, Exit

; ---- What the keys do ----

        PRIVATE KeyUp                   ; ( -- )
        DW HasHistory, Get,history_cursor, Lit,history, Unequal, BitAnd
        _if
          DW Get,history_cursor, Dup, Get,history_top, Equal
          _if
            DW Stash
          _then
          DW EntryBefore, Recall
        _then
        DW Exit

        PRIVATE KeyDown                 ; ( -- )
        DW HasHistory, Get,history_cursor, Get,history_top, Unequal, BitAnd
        _if
          DW Get,history_cursor, EntryAfter, Recall
        _then
        DW Exit

        PRIVATE KeyLeft                 ; ( -- )
        DW CharBefore, MoveCursor, Exit

        PRIVATE KeyRight                ; ( -- )
        DW CharAfter, MoveCursor, Exit

        PRIVATE KeyHome                 ; ( -- )
        DW Zero, MoveCursor, Exit

        PRIVATE KeyEnd                  ; ( -- )
        DW Get,line_length, MoveCursor, Exit

        PRIVATE KeyRubOut               ; ( -- )
        DW CharBefore, Get,line_cursor, Cut, Exit

        PRIVATE KeyDelete               ; ( -- )
        DW Get,line_cursor, CharAfter, Cut, Exit

        PRIVATE KeyCutStart             ; ( -- )
        DW Zero, Get,line_cursor, Cut, Exit

        PRIVATE KeyCutEnd               ; ( -- )
        DW Get,line_cursor, Get,line_length, Cut, Exit

        PRIVATE KeyCutWord              ; ( -- )
        DW Get,line_cursor, True, SkipBack, False, SkipBack, Get,line_cursor, Cut, Exit

        PRIVATE KeyStopTask             ; ( -- )
        DW True, PutByte,stop_request, Exit

BIND    MACRO key, action
        DB key
        DW action
        ENDM

control_keys:
        BIND BACKSPACE, KeyRubOut
        BIND RUBOUT, KeyRubOut
        BIND ESCAPE, KeyEscape
        BIND 'A' - 64, KeyHome
        BIND 'B' - 64, KeyLeft
        BIND 'D' - 64, KeyDelete
        BIND 'E' - 64, KeyEnd
        BIND 'F' - 64, KeyRight
        BIND 'K' - 64, KeyCutEnd
        BIND 'N' - 64, KeyDown
        BIND 'P' - 64, KeyUp
        BIND 'U' - 64, KeyCutStart
        BIND 'W' - 64, KeyCutWord
        BIND '\' - 64, KeyStopTask
        DB 0

; By the last byte of a sequence or, if that is ~, by its number.
sequence_keys:
        BIND 'A', KeyUp
        BIND 'B', KeyDown
        BIND 'C', KeyRight
        BIND 'D', KeyLeft
        BIND 'H', KeyHome
        BIND 'F', KeyEnd
        BIND 1, KeyHome
        BIND 7, KeyHome
        BIND 4, KeyEnd
        BIND 8, KeyEnd
        BIND 3, KeyDelete
        DB 0

        PRIVATE Dispatch                ; ( key table -- )
        _begin
          DW Count, QueryDup
        _while
          DW Third, Equal
          _if
            DW Nip, Fetch, Execute, Exit
          _then
          DW CellPlus
        _repeat
        DW TwoDrop, Exit

; ---- Escape sequences ----

; SequenceKey reads on in a sequence. A control key ends the sequence, and
; is put back to do its usual work.
        PRIVATE SequenceKey             ; ( -- char | 0 )
        DW RawKey, Dup, Bl, ULess
        _if
          DW PutByte,unread_key, Zero
        _then
        DW Exit

; ReadCharacter reads the rest of a UTF-8 character.
        PRIVATE ReadCharacter           ; ( char -- addr u )
        DW Dup, PutByte,scratch, One, Swap, Dup, Lit,0C0h, Lit,0F8h, Within, BitAnd
        _begin
          DW TwoStar, Dup, Lit,80h, BitAnd
        _while
          DW RawKey, Dup, IsContinuation
          _if
            DW Third, Offset,scratch, CStore, Swap, OnePlus, Swap
          _else
            DW PutByte,unread_key, Drop, Zero
          _then
        _repeat
        DW Drop, Lit,scratch, Swap, Exit

; ControlSequence handles what follows ESC [ or ESC O.
        PRIVATE ControlSequence         ; ( -- )
        DW Zero
        _begin
          DW SequenceKey, Dup, Lit,'0', Lit,'9' + 1, Within
        _while
          DW Offset,-'0', Swap, Lit,10, Star, Plus
        _repeat
        _begin
          DW Dup, Bl, Lit,'@', Within, Over, Lit,'$', Unequal, BitAnd
        _while
          DW Drop, SequenceKey
        _repeat
        DW TwoDup, Is,'[', Swap, ZeroEqual, BitAnd      ; the Linux console's F1 to F5
        _if
          DW Drop, SequenceKey, TwoDrop, Exit
        _then
        DW TwoDup, Is,'M', Swap, ZeroEqual, BitAnd, GetByte,introducer, Is,'[', BitAnd
        _if                                             ; a mouse report
          DW SequenceKey, SequenceKey, SequenceKey, Drop, TwoDrop
        _then
        DW Dup, Is,'~'
        _if
          DW Drop, Lit,9, Min, Zero, Swap
        _then
        DW Nip, Lit,sequence_keys, Dispatch, Exit

; A key that follows ESC this many ticks later was typed on its own.
ESCAPE_PATIENCE EQU 16

introducer: DB 0

        PRIVATE KeyEscape               ; ( -- )
        DW Get,ticks, SequenceKey, Dup, PutByte,introducer
        DW Get,ticks, Rot, Minus, Lit,ESCAPE_PATIENCE, UGreater
        DW Over, Is,'[', Third, Is,'O', BitOr
        _if
          DW TwoDrop, ControlSequence, Exit
        _then
        DW Over, BitAnd, QueryDup
        _if
          DW PutByte,unread_key, Drop, Exit
        _then
        DW Dup, Is,']', Over, Is,'P', BitOr, Over, Lit,'^', Lit,'_' + 1, Within, BitOr
        _if                                             ; a string, up to BEL or ESC \
          _begin
            DW SequenceKey, ZeroEqual
          _until
        _then
        _begin                                          ; a character set, as in ESC ( B
          DW Dup, Lit,'(', Lit,'+' + 1, Within
        _while
          DW Drop, SequenceKey
        _repeat
        DW ReadCharacter, TwoDrop, Exit

; ---- Reading a line ----

; Insert reports whether the line has ended for lack of room.
        PRIVATE Insert                  ; ( char -- flag )
        DW Get,line_length, Get,line_limit, Equal
        _if
          DW PutByte,unread_key, True, Exit
        _then
        DW ReadCharacter, Get,line_limit, Get,line_length, Minus, TwoDup, UGreater
        _if
          DW Drop, TwoDrop, False, Exit
        _then
        DW Over, Equal, ToR, Get,line_cursor, Dup, TwoSwap, Splice, RFrom, Exit

        PRIVATE HandleKey               ; ( key -- flag ) true if the line has ended
        DW Dup, Is,RETURN, Over, Is,LINE_FEED, BitOr
        _if
          DW Drop, True, Exit
        _then
        DW Dup, Bl, ULess, Over, Is,RUBOUT, BitOr, Over, Lit,TAB, Unequal, BitAnd
        _if
          DW Lit,control_keys, Dispatch, False, Exit
        _then
        DW Insert, Exit

; EditLine gives -1 if Ctrl-C abandons the line.
        PRIVATE EditLine                ; ( addr +n1 -- +n2 | -1 )
        DW Put,line_limit, Put,line_buffer, Zero, Put,line_length, Zero, Put,line_cursor
        DW Get,history_top, Put,history_cursor
        _begin
          DW TypeAhead, Dup, IsBreakKey
          _if
            DW Drop, KeyEnd
            SAY '^C'
            DW Cr, True, Exit
          _then
          DW HandleKey
        _until
        DW KeyEnd, Cr, HasHistory
        _if
          DW Remember
        _then
        DW Get,line_length, Exit

        COLON Accept, 'ACCEPT', 2       ; ( addr +n1 -- +n2 )
        DW Dup, One, Less
        _if
          DW TwoDrop, Zero, Exit
        _then
        DW EditLine, Dup, ZeroLess
        _if
          DW Break
        _then
        DW Exit

        CONST Span, 'SPAN', span        ; ( -- addr )

        COLON Expect, 'EXPECT', 2       ; ( addr +n -- )
        DW Accept, Put,span, Exit
