; Interpreting files.

; A UTF-8 no-break space becomes a space.
PlainSpaces:                            ; ( addr u1 -- addr u2 )
        TAKE 2
        pop bc
        pop hl
        push hl
        ld a,c
        or a
        jp z,give_zero
        push hl
        push bc
        ld a,0C2h
        cpir
        pop bc
        pop hl
        jr z,PlainSpaces.change
        push bc
        jp give
PlainSpaces.change:
        push hl
        ld d,h
        ld e,l
        ld b,c
        ld c,0                          ; the byte before
PlainSpaces.byte:
        ld a,c
        ld c,(hl)
        inc hl
        cp 0C2h
        ld a,c
        jr nz,PlainSpaces.keep
        cp 0A0h
        jr nz,PlainSpaces.keep
        dec de
        ld a,' '
PlainSpaces.keep:
        ld (de),a
        inc de
        djnz PlainSpaces.byte
        jp give_count

        PRIVATE RefillFromFile          ; ( -- flag )
        DW Get,source_id, UseFile, Position
        DW GetByte,include_depth, Lit,7, LShift, Offset,include_lines - LINE_SIZE
        DW Dup, Lit,LINE_SIZE, ReadText, ZeroEqual
        _if
          DW TwoDrop, TwoDrop, False, Exit
        _then
        DW Dup
        _begin                          ; a long line is cut
          DW Is,LINE_SIZE
        _while
          DW Lit,scratch, Lit,LINE_SIZE, ReadText, Drop
        _repeat
        DW PlainSpaces, UseLine, Field,FILE_LINE, TwoStore, True, Exit

; CheckEncoding skips a UTF-8 byte-order mark, and refuses UTF-16.
        PRIVATE CheckEncoding           ; ( -- )
        DW Position, DZeroEqual
        _if
          DW Lit,scratch, Lit,3, ReadBytes
          _if
            DW Get,scratch, Is,0BBEFh, GetByte,scratch + 2, Is,0BFh, BitAnd
            _if
              DW Exit
            _then
            DW Get,scratch, Dup, Is,0FEFFh, Swap, Is,0FFFEh, BitOr
            DW GetByte,scratch, ZeroEqual, GetByte,scratch + 1, ZeroEqual, BitXor, BitOr
            _if
              SAY 'the file is UTF-16: save it as UTF-8 or ASCII'
              DW Cr, Fail,-37
            _then
          _then
          DW Zero, Zero, Seek
        _then
        DW Exit

        PRIVATE InterpretFile           ; ( i*x -- j*x )
        DW CheckEncoding
        _begin
          DW RefillFromFile
        _while
          DW Interpret
        _repeat
        DW Exit

        COLON IncludeFile, 'INCLUDE-FILE', 1    ; ( i*x id -- j*x )
        DW Dup, UseFile, GetByte,include_depth, Dup, Is,MAX_FILES, ThrowIf,-69
        DW OnePlus, Dup, PutByte,include_depth, Field,FILE_DEPTH, Dup, ToR, CStore
        DW RunTick,InterpretFile, Swap, Nest
        DW Zero, RFrom, CStore, GetByte,include_depth, OneMinus, PutByte,include_depth, Exit

; CloseIncludes closes the files that a throw has unwound.
        PRIVATE CloseIncludes           ; ( -- )
        DW Lit,files_end, Lit,files
        _do
          DW Index, Offset,FILE_DEPTH, CFetch, GetByte,include_depth, Greater
          _if
            DW Index, CloseFile, Drop
          _then
        _step FILE_SIZE
        DW Exit

        PRIVATE WasIncluded             ; ( -- flag ) of the file of name_fcb
        DW False, Get,included_top, Lit,included_names
        _do
          DW Index, Lit,FCB_NAME_SIZE, Lit,name_fcb, Over, Compare, ZeroEqual, BitOr
        _step FCB_NAME_SIZE
        DW Exit

        COLON Included, 'INCLUDED', 2   ; ( i*x addr u -- j*x )
        DW ReadOnly, OpenFile, ThrowIf,-38
        DW WasIncluded, Get,included_top, Is,included_names + MAX_INCLUDED * FCB_NAME_SIZE
        DW BitOr, ZeroEqual
        _if
          DW Lit,name_fcb, Get,included_top, Lit,FCB_NAME_SIZE, Dup, Lit,included_top, PlusStore
          DW CMove
        _then
        DW Dup, ToR, IncludeFile, RFrom, CloseFile, Drop, Exit

        COLON Required, 'REQUIRED', 2   ; ( i*x addr u -- j*x )
        DW TwoDup, SetName, WasIncluded, BitAnd
        _if
          DW TwoDrop, Exit
        _then
        DW Included, Exit

        COLON IncludeWord, 'INCLUDE', 0 ; ( i*x "name" -- j*x )
        DW ParseName, Included, Exit

        COLON Require, 'REQUIRE', 0     ; ( i*x "name" -- j*x )
        DW ParseName, Required, Exit
