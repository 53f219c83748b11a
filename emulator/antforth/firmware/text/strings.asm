; The String word set.

        CODE SlashString, '/STRING'     ; ( addr u n -- addr+n u-n )
        NEED 3
        pop hl
        sbc hl,bc
        ex (sp),hl
        add hl,bc
        ex (sp),hl
        jp top_hl

        COLON MinusTrailing, '-TRAILING', 2     ; ( addr u1 -- addr u2 )
        _begin
          DW Dup
        _while
          DW TwoDup, Plus, OneMinus, CFetch, Is,' '
        _while
          DW OneMinus
        _repeat
        _then
        DW Exit

        CODE Compare, 'COMPARE'         ; ( addr1 u1 addr2 u2 -- n )
        TAKE 4
        pop bc
        pop de
        pop hl
        or a
        sbc hl,bc
        push af                         ; the lengths decide, if nothing else does
        jr nc,Compare.start
        add hl,bc
        ld b,h
        ld c,l
Compare.start:
        pop af
        ex af,af'
        pop hl
        ex de,hl
Compare.char:
        ld a,b
        or c
        jr z,Compare.lengths
        ld a,(de)
        cp (hl)
        jr nz,Compare.result
        inc hl
        inc de
        dec bc
        jr Compare.char
Compare.lengths:
        ex af,af'
Compare.result:
        jp z,give_zero
        jp c,give_true
        ld hl,1
        jp give_hl

        COLON Search, 'SEARCH', 4       ; ( addr1 u1 addr2 u2 -- addr3 u3 flag )
        DW TwoToR, TwoDup
        _begin
          DW Dup, RFetch, ULess, ZeroEqual
        _while
          DW Over, RFetch, TwoRFetch, Compare, ZeroEqual
          _if
            DW TwoSwap, TwoDrop, Unloop, True, Exit
          _then
          DW One, SlashString
        _repeat
        DW TwoDrop, Unloop, False, Exit

; ---- Substitution ----

output_next:    DW 0
output_end:     DW 0
substitutions:  DW 0                    ; negative once the output has overflowed

        PRIVATE Append                  ; ( addr u -- )
        DW Dup, Get,output_end, Get,output_next, Minus, UGreater
        _if
          DW TwoDrop, Lit,8000h, Put,substitutions, Exit
        _then
        DW Get,output_next, Swap, Dup, Lit,output_next, PlusStore, Move, Exit

        COLON Unescape, 'UNESCAPE', 3   ; ( addr1 u1 addr2 -- addr2 u2 )
        DW Dup, ToR, Put,output_next, True, Put,output_end, Bounds
        _do
          DW Index, One, Append, Index, CFetch, Is,'%'
          _if
            DW Index, One, Append
          _then
        _loop
        DW RFrom, Get,output_next, Over, Minus, Exit

; A replacement is a word in a list of its own, in the main dictionary.
        COLON Replaces, 'REPLACES', 4   ; ( text u1 name u2 -- )
        DW Dup, ZeroEqual, ThrowIf,-16, LoadToken
        DW Over, Here, Minus, Lit,PAD_SIZE, ULess, Over, Lit,SHORT_LINE + 1, ULess, BitAnd
        _if                             ; the header would overwrite what WORD left
          DW Lit,scratch, Swap, TwoDup, TwoToR, Move, TwoRFrom
        _then
        DW GetByte,target, GetByte,current, TwoToR
        DW Zero, PutByte,target, Lit,REPLACEMENT_LIST, PutByte,current
        DW MakeHeader, Lit,do_create, CallComma, Dup, Comma, StringComma, RevealLatest
        DW TwoRFrom, PutByte,current, PutByte,target, Exit

        PRIVATE UpToPercent             ; ( addr u -- addr' u' addr n )
        DW TwoDup
        _begin
          DW Dup
        _while
          DW Over, CFetch, Lit,'%', Unequal
        _while
          DW One, SlashString
        _repeat
        _then
        DW TwoSwap, Third, Minus, Exit

; Expand appends what a name stands for. The name has a % on each side.
        PRIVATE Expand                  ; ( addr u -- )
        DW Dup, ZeroEqual
        _if
          DW OnePlus, Append, Exit
        _then
        DW TwoDup, Lit,REPLACEMENT_LIST, SearchWordlist
        _if
          DW Nip, Nip, ToBody, Dup, CellPlus, Swap, Fetch, Append
          DW One, Lit,substitutions, PlusStore, Exit
        _then
        DW True, SlashString, OnePlus, Append, Exit

        COLON Substitute, 'SUBSTITUTE', 4       ; ( addr1 u1 addr2 u2 -- addr2 u3 n )
        DW Over, ToR, Bounds, Put,output_next, Put,output_end, Zero, Put,substitutions
        DW Over, Get,output_end, ULess, Third, Third, Plus, RFetch, UGreater, BitAnd
        _if                             ; the strings overlap
          DW TwoDrop, RFrom, Zero, Lit,-78, Exit
        _then
        _begin
          DW UpToPercent, Append, Dup
        _while
          DW One, SlashString, UpToPercent, Third
          _if
            DW Expand, One, SlashString
          _else
            DW True, SlashString, Append
          _then
        _repeat
        DW TwoDrop, RFrom, Get,output_next, Over, Minus, Get,substitutions, Lit,-78, Max, Exit
