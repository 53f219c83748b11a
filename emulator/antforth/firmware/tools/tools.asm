; Looking at the stack, memory and the dictionary.

        COLON DotS, '.S', 0             ; ( -- )
        DW Lit,'<', Emit, Depth, Zero, DotR
        SAY '> '
        DW Depth, Zero
        _do
          DW Depth, Index, Minus, OneMinus, Pick, Dot
        _loop
        DW Exit

        PRIVATE DumpRow                 ; ( addr u -- )
        DW Over, Lit,4, DotHex, Space, TwoDup, Bounds
        _do
          DW Space, Index, CFetch, Lit,2, DotHex
        _loop
        DW Lit,50, Over, Lit,3, Star, Minus, Spaces, Bounds
        _do
          DW Index, CFetch, Dup, Bl, Lit,RUBOUT, Within, ZeroEqual
          _if
            DW Drop, Lit,'.'
          _then
          DW Emit
        _loop
        DW Cr, Exit

        COLON Dump, 'DUMP', 2           ; ( addr u -- )
        _begin
          DW Dup
        _while
          DW Dup, Lit,16, UGreater
          _if
            DW Lit,16
          _else
            DW Dup
          _then
          DW Third, Over, DumpRow, SlashString
        _repeat
        DW TwoDrop, Exit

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

        PRIVATE DotVisible              ; ( header -- header )
        DW Dup, IsVisible
        _if
          DW Dup, NameToString, Type, Space
        _then
        DW Exit

        COLON Words, 'WORDS', 0         ; ( -- )
        DW RunTick,DotVisible, ForthWordlist, Traverse, Cr, Exit
