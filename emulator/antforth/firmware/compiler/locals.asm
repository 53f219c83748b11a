; The Locals word set. Declaring a local changes the definition's code field to one
; that makes a frame (kernel/inner.asm), so a declaration may stand anywhere, and
; EXIT needs to know nothing. The names borrow the buffer of the assembler's labels.

local_count:    DB 0
local_top:      DW labels               ; the end of the names, which are counted strings
code_field:     DW 0                    ; of the definition, or of its part after DOES>
frame_makers:   DW 0                    ; the table of entries for that kind of code field
closer:         DW 0                    ; the counted string that ends the list being read

        PRIVATE StartLocals             ; ( entries -- ) just before a code field
        DW Put,frame_makers, Here, Put,code_field, EndLocals, Exit

        PRIVATE EndLocals               ; ( -- )
        DW Zero, PutByte,local_count, Lit,labels, Put,local_top, Exit

; find_local returns NZ if the token names a local, with its offset in the frame in DE.
find_local:
        ld a,(local_count)
        or a
        ret z
        ld hl,labels
        ld de,0
        push de                         ; the newest match
        ld c,a
find_local.name:
        dec de
        dec de
        push de
        push hl
        call is_token
        pop hl
        pop de
        jr nz,find_local.next
        pop af
        push de
find_local.next:
        ld b,(hl)
        inc b
find_local.skip:
        inc hl
        djnz find_local.skip
        dec c
        jr nz,find_local.name
        pop de
        ld a,d
        or a
        ret

FindLocal:                              ; ( -- offset | 0 ) of the token
        TAKE 0
        call find_local
        jp z,give_zero
        jp give_de

        PRIVATE DeclareLocal            ; ( addr u -- )
        DW Get,defining, ZeroEqual, GetByte,code_open, BitOr, ThrowIf,-14
        DW Dup, Lit,MAX_NAME, UGreater, RefuseIf,LONG_NAME
        DW Dup, Get,local_top, Plus, Lit,labels_end - 1, UGreater
        DW GetByte,local_count, Is,MAX_LOCALS, BitOr, RefuseIf,MANY_LOCALS
        DW Dup, Get,local_top, CStore, Get,local_top, OnePlus, Swap, TwoDup, Plus, Put,local_top, CMove
        DW GetByte,local_count, Dup, OnePlus, PutByte,local_count
        DW TwoSlash, Lit,FRAME_MAKER_SIZE, Star, Get,frame_makers, Plus
        DW Get,code_field, OnePlus, Patch, Exit

        PRIVATE Initialize              ; ( n -- ) the nth local takes the top cell
        DW Compile,RunToLocal, TwoStar, Negate, Comma, Exit

        COLON ParenLocal, '(LOCAL)', 2  ; ( addr u -- )
        DW Dup
        _if
          DW DeclareLocal, GetByte,local_count, Initialize, Exit
        _then
        DW TwoDrop, Exit

        PRIVATE SkipComment             ; ( -- flag ) true if the token began one
        DW IsToken
        TEXT '\'
        _if
          DW Backslash, True, Exit
        _then
        DW IsToken
        TEXT '('
        _if
          DW Paren, True, Exit
        _then
        DW False, Exit

; LocalName gives the next name, which is also the token. It passes line ends and comments.
        PRIVATE LocalName               ; ( "name" -- addr u )
        _begin
          DW ParseName, TwoDup, LoadToken, Dup, ZeroEqual
          _if
            DW Refill, ZeroEqual, RefuseIf,OPEN_LOCALS, True
          _else
            DW SkipComment
          _then
        _while
          DW TwoDrop
        _repeat
        DW Exit

        PRIVATE IsBar                   ; ( -- flag )
        DW IsToken
        TEXT '|'
        DW Exit

        COMPILER LocalsBar, 'LOCALS|'   ; ( "names |" -- )
        _begin
          DW LocalName, IsBar, ZeroEqual
        _while
          DW ParenLocal
        _repeat
        DW TwoDrop, Exit

        PRIVATE IsClosing               ; ( -- flag )
        DW Get,closer, Count, Lit,token, Count, Compare, ZeroEqual, Exit

; gforth may put a type before a name. W: is a cell, and we have no other.
        PRIVATE DeclareTyped            ; ( addr u -- )
        DW IsToken
        TEXT 'W:'
        _if
          DW TwoDrop, Exit
        _then
        DW Dup, Is,2, GetByte,token + 2, Dup, Is,':', Swap, Is,'^', BitOr, BitAnd
        DW RefuseIf,TYPED_LOCAL, DeclareLocal, Exit

        PRIVATE DeclareGroup            ; ( "names" -- ) up to | or -- or the end
        _begin
          DW LocalName, IsBar, IsClosing, BitOr, IsToken
          TEXT '--'
          DW BitOr, ZeroEqual
        _while
          DW DeclareTyped
        _repeat
        DW TwoDrop, Exit

        PRIVATE DeclareList             ; ( closer "arguments | others -- comment" -- )
        DW Put,closer, GetByte,local_count, DeclareGroup, IsBar
        _if
          DW GetByte,local_count, DeclareGroup, GetByte,local_count, Swap
          _do
            DW Zero, Literal
          _loop
        _then
        _begin
          DW IsClosing, ZeroEqual
        _while
          DW LocalName, TwoDrop
        _repeat
        DW GetByte,local_count
        _begin
          DW TwoDup, Less
        _while
          DW Dup, Initialize, OneMinus
        _repeat
        DW TwoDrop, Exit

        COMPILER BraceColon, '{:'       ; ( "arguments | others -- comment :}" -- )
        DW RunCounted
        TEXT ':}'
        DW DeclareList, Exit

        COMPILER Brace, '{'             ; ( "arguments | others -- comment }" -- )
        DW RunCounted
        TEXT '}'
        DW DeclareList, Exit
