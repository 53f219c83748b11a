; Parsing the input source. Any control character counts as a space.

        CONST ToIn, '>IN', to_in        ; ( -- addr )

        COLON Source, 'SOURCE', 0       ; ( -- addr u )
        DW Get,source_address, Get,source_length, Exit

        COLON SourceId, 'SOURCE-ID', 0  ; ( -- 0 | -1 | id )
        DW Get,source_id, Exit

; parse_area gives what is left of the source: BC characters at HL. It keeps DE.
parse_area:
        ld hl,(source_length)
        ld bc,(to_in)
        or a
        sbc hl,bc
        jr nc,parse_area.inside
        ld bc,(source_length)
        ld hl,0
parse_area.inside:
        push hl
        ld hl,(source_address)
        add hl,bc
        pop bc
        ret

; parse_name gives the next name as BC characters at HL, with Z if there is none.
parse_name:
        call parse_area
parse_name.skip:
        ld a,b
        or c
        jr z,scan_name
        ld a,(hl)
        cp ' ' + 1
        jr nc,scan_name
        inc hl
        dec bc
        jr parse_name.skip
scan_name:
        push hl
scan_name.char:
        ld a,b
        or c
        jr z,end_parse
        dec bc
        ld a,(hl)
        cp ' ' + 1
        jr c,end_parse
        inc hl
        jr scan_name.char

; scan_to is scan_name with the delimiter in E.
scan_to:
        ld a,e
        cp ' '
        jr z,scan_name
        push hl
        ld a,b
        or c
        jr z,end_parse
        ld a,e
        cpir
        jr nz,end_parse
        dec hl
; end_parse has the start on the stack, the end in HL and the count left in BC.
end_parse:
        ex de,hl
        ld hl,(source_length)
        or a
        sbc hl,bc
        ld (to_in),hl
        ex de,hl
        pop de
        or a
        sbc hl,de
        ld b,h
        ld c,l
        ex de,hl
        ret

        CODE ParseName, 'PARSE-NAME'    ; ( "name" -- addr u )
        TAKE 0
        call parse_name
        jp give_string

        CODE Parse, 'PARSE'             ; ( char "ccc<char>" -- addr u )
        TAKE 1
        pop de
        call parse_area
        call scan_to
        jp give_string

ParseSkipping:                          ; ( char "<chars>ccc<char>" -- addr u )
        TAKE 1
        pop de
        ld a,e
        cp ' '
        jr nz,ParseSkipping.other
        call parse_name
        jp give_string
ParseSkipping.other:
        call parse_area
ParseSkipping.skip:
        call skip_char
        jr z,ParseSkipping.skip
        call scan_to
        jp give_string

        COLON Word, 'WORD', 1           ; ( char "<chars>ccc<char>" -- addr )
        DW ParseSkipping, Dup, Lit,SHORT_LINE, UGreater, ThrowIf,-18
        DW FreeSpace, ToR, Tuck, RFetch, OnePlus, Swap, Move, RFetch, CStore
        DW Bl, RFetch, Count, Plus, CStore, RFrom, Exit

        PRIVATE NeedName                ; ( "name" -- addr u )
        DW ParseName, Dup, ZeroEqual, ThrowIf,-16, Exit

        COLON Char, 'CHAR', 0           ; ( "name" -- char )
        DW NeedName, Drop, CFetch, Exit

        PRIVATE NextChar                ; ( "c" -- char | -1 )
        DW Get,to_in, Get,source_length, ULess
        _if
          DW Get,source_address, Get,to_in, Plus, CFetch, One, ToIn, PlusStore, Exit
        _then
        DW True, Exit

; ---- Comments ----

        IMMED Backslash, '\'            ; ( "ccc" -- )
        DW Get,blk
        _if
          DW Get,to_in, Offset,-2, Lit,ROW_SIZE - 1, BitOr, OnePlus, Put,to_in, Exit
        _then
        DW Lit,LINE_FEED, Parse, TwoDrop, Exit

        IMMED BackslashG, '\G'          ; ( "ccc" -- )
        DW Backslash, Exit

        IMMED Shebang, '#!'             ; ( "ccc" -- )
        DW Backslash, Exit

; ParseClosed also reports whether the delimiter was there.
        PRIVATE ParseClosed             ; ( char "ccc<char>" -- addr u flag )
        DW Parse, TwoDup, Plus, Source, Plus, Unequal, Exit

; A comment may go on in a file, and in text that is pasted or piped.
        PRIVATE MoreComment             ; ( -- flag )
        DW IsIncluding
        _if
          DW RefillFromFile, Exit
        _then
        DW Get,source_id, Get,blk, BitOr, ZeroEqual, GetByte,host_kind, BitAnd, Dup
        _if
          DW Drop, Lit,FOR_COMMENT, MoreConsole
        _then
        DW Exit

        IMMED Paren, '('                ; ( "ccc<paren>" -- )
        DW FileLine
        _begin
          DW Lit,')', ParseClosed, Nip, Nip, ZeroEqual
        _while
          DW MoreComment, ZeroEqual
        _until
          DW Put,opened_line, Refuse,OPEN_COMMENT
        _then
        DW Drop, Exit

        IMMED DotParen, '.('            ; ( "ccc<paren>" -- )
        DW Lit,')', Parse, Type, Exit
