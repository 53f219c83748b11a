; SEE for CODE words. It reads the assembler's table of forms backward, and
; prints the assembler's own syntax.

code_cursor:    DW 0
seen_prefix:    DB 0
seen_opcode:    DB 0
seen_offset:    DW 0                    ; an index displacement

        PRIVATE NextByte                ; ( -- byte )
        DW Get,code_cursor, Dup, OnePlus, Put,code_cursor, SpyByte, Exit

        PRIVATE NextSigned              ; ( -- n )
        DW NextByte, Lit,80h, BitXor, Offset,-80h, Exit

        PRIVATE ReadOpcode              ; ( -- )
        DW ClearInstruction, Zero, PutByte,seen_prefix, NextByte, Dup, Bl, BitOr, Is,0FDh
        _if
          DW PutByte,index_prefix, NextByte
        _then
        DW Dup, Is,0CBh, Over, Is,0EDh, BitOr
        _if
          DW Dup, PutByte,seen_prefix, Is,0CBh, HasIndex, BitAnd
          _if
            DW NextSigned, Put,seen_offset
          _then
          DW NextByte
        _then
        DW PutByte,seen_opcode, Exit

; Extract takes an operand of the class out of the opcode, and gives the bits that it used.
        PRIVATE Extract                 ; ( class record -- bits )
        DW ToR, ClassOf, Lit,NUMBER_IS_BIT, Less
        _if                             ; ( first count shift )
          DW Swap, Dup, OneMinus, Swap, TwoSlash, BitOr
          DW GetByte,seen_opcode, Third, RShift, BitAnd, Rot, Over, Plus, RFrom, CStore
          DW Swap, LShift, Exit
        _then
        DW TwoDrop, RFrom, CStore, GetByte,seen_opcode, Lit,38h, BitAnd, Exit

        PRIVATE HasTag                  ; ( tag -- flag )
        DW Dup, GetByte,first_operand, Equal, Swap, GetByte,second_operand, Equal, BitOr, Exit

        PRIVATE IsThisForm              ; ( form -- flag )
        DW Count, Lit,first_operand, Extract, Swap, Count, Lit,second_operand, Extract
        DW Rot, Plus, Over, OnePlus, CFetch, Plus, GetByte,seen_opcode, Equal, Swap, CFetch
        DW Dup, Bl, BitOr, Is,0FDh
        _if                             ; JP (IX) and JP (IY) carry their own prefix
          DW GetByte,index_prefix, Equal, BitAnd, GetByte,seen_prefix, ZeroEqual, BitAnd, Exit
        _then
        DW GetByte,seen_prefix, Equal, BitAnd
        DW GetByte,seen_opcode, GetByte,seen_prefix, IsGap, ZeroEqual, BitAnd
        DW Lit,TAG_HL, HasTag, Lit,TAG_AT_HL, HasTag, BitOr, HasIndex, ZeroEqual, BitOr
        DW BitAnd, Exit

        PRIVATE FindForm                ; ( -- header form | 0 )
        DW Lit,first_mnemonic
        _begin
          DW Offset,5, Dup, Fetch, Swap, CellPlus
          _begin
            DW Dup, CFetch, Lit,END_OF_FORMS, Unequal
          _while
            DW Dup, IsThisForm
            _if
              DW Exit
            _then
            DW Offset,FORM_SIZE
          _repeat
          DW Nip, OnePlus, Dup, Is,mnemonics_end
        _until
        DW Drop, Zero, Exit

; Reindex undoes Unindex, and reads any displacement.
        PRIVATE Reindex                 ; ( record -- )
        DW GetByte,index_prefix, Is,0FDh, Negate, Swap, ToR, RFetch, CFetch, Is,TAG_HL
        _if
          DW Dup, Offset,TAG_IX, RFetch, CStore
        _then
        DW RFetch, CFetch, Is,TAG_AT_HL
        _if
          DW Dup, Offset,TAG_INDEXED_IX, RFetch, CStore, GetByte,seen_prefix, ZeroEqual
          _if
            DW NextSigned, Put,seen_offset
          _then
        _then
        DW Drop, RDrop, Exit

        PRIVATE ReadNumber              ; ( class -- n )
        DW ClassOf, Nip, Nip, Nip, Dup, Is,TAIL_RELATIVE
        _if
          DW Drop, NextSigned, Get,code_cursor, Plus, Exit
        _then
        DW Dup, Lit,NUMBER_IS_BIT, Less
        _if                             ; the kind of tail is its size
          DW Zero, Swap, Zero
          _do
            DW NextByte, Index, Lit,3, LShift, LShift, Plus
          _loop
          DW Exit
        _then
        DW GetByte,seen_opcode, Lit,38h, BitAnd, Swap, Is,NUMBER_IS_BIT, Lit,3, BitAnd, RShift, Exit

        PRIVATE DotOperandName          ; ( tag -- )
        DW Lit,operand_names, TypeNth, Space, Exit

        PRIVATE DotValue                ; ( u -- )
        DW Lit,'$', Emit, Lit,4, Over, Lit,256, ULess, TwoStar, Plus, DotHex, Space, Exit

        PRIVATE DotOperand              ; ( record -- )
        DW Count, Dup, Lit,TAG_IMMEDIATE, ULess
        _if
          DW Nip, DotOperandName, Exit
        _then
        DW Dup, IsIndexed
        _if
          DW Nip, Offset,TAG_AT_IX - TAG_INDEXED_IX, DotOperandName, Get,seen_offset, Dup, ZeroLess
          _if
            DW Lit,'-', Emit
          _then
          DW Absolute, DotValue
          SAY '+D '
          DW Exit
        _then
        DW Dup, Is,TAG_NONE
        _if
          DW TwoDrop, Exit
        _then
        DW Swap, Fetch, DotValue, Dup, Is,TAG_IMMEDIATE
        _if
          SAY '# '
        _then
        DW Is,TAG_MEMORY
        _if
          SAY '() '
        _then
        DW Exit

        PRIVATE DotByte                 ; ( addr -- addr+1 )
        DW Dup, OnePlus, Swap, SpyByte, DotValue
        SAY 'DB,'
        DW Exit

        PRIVATE IsNext                  ; ( addr -- flag )
        DW True, Lit,NEXT_SIZE, Zero
        _do
          DW Over, Index, Plus, SpyByte, Index, Offset,next_code, CFetch, Equal, BitAnd
        _loop
        DW Nip, Exit

; Bytes that are no instruction, or only part of one, come out as data.
        PRIVATE DotInstruction          ; ( addr -- addr' )
        DW Dup, IsNext
        _if
          SAY 'NEXT,'
          DW Offset,NEXT_SIZE, Exit
        _then
        DW Dup, Put,code_cursor, ReadOpcode, FindForm, QueryDup, ZeroEqual
        _if
          DW DotByte, Exit
        _then
        DW HasIndex
        _if
          DW Lit,first_operand, Reindex, Lit,second_operand, Reindex
        _then
        DW Count, ReadNumber, Put,first_operand + 1, CFetch, ReadNumber, Put,second_operand + 1
        DW Get,code_cursor, Get,see_end, UGreater
        _if
          DW Drop, DotByte, Exit
        _then
        DW SwapIndexed, Lit,first_operand, DotOperand, Lit,second_operand, DotOperand
        DW NameToString, Type, Drop, Get,code_cursor, Exit

; Between a user's CODE word and the next header lie END-CODE's byte and any padding.
        PRIVATE DropStrayByte           ; ( -- )
        DW Get,see_start, IsBuiltIn, Get,see_end, Zero, HereCell, Fetch, Equal, BitOr
        _if
          DW Exit
        _then
        DW Get,see_end, OneMinus, Dup, SpyByte, Lit,STRAY_OPCODE, Unequal, Plus
        DW Dup, SpyByte, Is,STRAY_OPCODE
        _if
          DW Dup, Put,see_end
        _then
        DW Drop, Exit

        PRIVATE SeeCode                 ; ( addr -- )
        SAY 'CODE '
        DW DotToken, Cr, SetExtent, DropStrayByte, Get,see_start
        _begin
          DW Dup, IsInside
        _while
          SAY '  ( '
          DW Dup, Lit,4, DotHex
          SAY ' ) '
          DW DotInstruction, Cr
        _repeat
        DW Drop
        SAY 'END-CODE '
        DW Exit
