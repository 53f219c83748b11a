; WORDS and ORDER.

ROW_WIDTH       EQU 78

        IN_SYSTEM
column:         DB 0

; IsVisible reports whether a search of the header's own list would find it.
IsVisible:                              ; ( header -- flag )
        TAKE 1
        pop hl
        push hl
        call header_list
        push af
        call load_header
        pop af
        ld c,a
        call search_list
        pop de
        or a
        sbc hl,de
        call show_mapped
        jp nz,give_zero
        jp give_true

        PRIVATE TypeWrapped             ; ( addr u -- )
        DW Dup, GetByte,column, Plus, Lit,ROW_WIDTH, Greater
        _if
          DW Cr, Zero, PutByte,column
        _then
        DW Dup, OnePlus, GetByte,column, Plus, PutByte,column, Type, Space, Exit

; ListHeader prints a name if it is in the first word list, and follows its link.
        PRIVATE ListHeader              ; ( header1 space1 -- header2 space2 )
        DW MapSpace, Dup, HeaderList, GetByte,order, Equal
        _if
          DW Dup, IsVisible
          _if
            DW Dup, NameToString, TypeWrapped
          _then
        _then
        DW FollowLink, Lit,TOOL_SPACE, MapSpace, Exit

        PRIVATE MatchVocabulary         ; ( wid header -- wid true | 0 false )
        DW Dup, NameToXt, Dup, Routine, Is,do_vocabulary
        _if
          DW BodyFetch, Third, Equal
          _if
            DW NameToString, Type, Drop, Zero, False
          _then
          DW Exit
        _then
        DW Drop, Exit
        IN_TOOLS

; Each hash chain is in order, so merging them gives the newest word first. Each
; cursor looks like an entry of the hash table.
NewestCursor:                           ; ( -- cursor )
        TAKE 0
        ld hl,cursors + 1
        ld de,cursors + 1
        ld b,BUCKET_COUNT - 1
NewestCursor.next:
        inc hl
        inc hl
        inc hl
        ld a,(de)
        sub (hl)
        inc de
        inc hl
        ld a,(de)
        sbc a,(hl)
        dec de
        dec de
        dec hl
        dec hl
        ld a,(de)
        sbc a,(hl)
        inc de
        inc hl
        jr nc,NewestCursor.keep
        ld d,h
        ld e,l
NewestCursor.keep:
        djnz NewestCursor.next
        jp give_de

; The built-in words lie oldest first in their chains, so a cursor counts their
; addresses backward. Doing that twice gives the header again.
        PRIVATE Mirror                  ; ( header1 -- header2 )
        DW Dup, One, Lit,system_end, Within
        _if
          DW Lit,system_end, Swap, Minus
        _then
        DW Exit

        PRIVATE SetCursor               ; ( cursor header space -- )
        DW Third, OneMinus, CStore, Mirror, Swap, Store, Exit

        GATE ListWords                  ; ( -- )
        DW Zero, PutByte,column, Lit,3 * BUCKET_COUNT, Zero
        _do
          DW Index, Offset,cursors + 1, Index, Offset,hash_table, FollowLink, SetCursor
        _step 3
        _begin
          DW NewestCursor, Dup, Fetch, GetByte,order_count, ZeroUnequal, BitAnd, QueryDup
        _while
          DW Mirror, Over, OneMinus, CFetch, ListHeader, SetCursor
        _repeat
        DW Drop, Cr, Exit

        PRIVATE DotWordlist             ; ( wid -- )
        DW Dup, Is,FORTH_LIST
        _if
          SAY 'FORTH '
          DW Drop, Exit
        _then
        DW RunTick,MatchVocabulary, EachHeader, QueryDup
        _if
          DW Lit,'#', Emit, DotDecimal
        _then
        DW Space, Exit

        GATE ListOrder                  ; ( -- )
        SAY 'search: '
        DW GetOrder, Zero
        _do
          DW DotWordlist
        _loop
        SAY ' current: '
        DW GetCurrent, DotWordlist, Exit
