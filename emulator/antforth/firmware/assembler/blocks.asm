; CODE blocks, their labels, and data.

        IN_SYSTEM
code_open:      DB 0
code_header:    DW 0            ; what END-CODE reveals, or 0
code_start:     DW 0
code_target:    DB 0            ; the target space outside the block
code_depth:     DW 0            ; of the data stack as the block began
label_top:      DW labels
code_checkpoint: DS CHECKPOINT_SIZE

        PRIVATE CodeName                ; ( "name" -- )
        DW ParseName, Dup, ZeroEqual, ThrowIf,-260, LoadToken, Exit

        COLON CodeWord, 'CODE', 0       ; ( "name" -- )
        DW OpenWork, ThrowIf,-259, CodeName, Lit,code_checkpoint, Checkpoint
        DW GetByte,target, PutByte,code_target, Zero, PutByte,target
        DW MakeHeader, FileLine, Put,definition_line, Get,latest, OpenBlock, Exit

; A child of the word calls the code, which so finds the body's address on the Z80's stack.
        COMPILER SemicolonCode, ';CODE' ; ( -- )
        DW ThreadToBlock, Exit

        PRIVATE CloseBlock              ; ( -- )
        DW Get,label_top, Lit,labels, Dup, Put,label_top, Unequal
        _if
          DW PruneHeaders
        _then
        DW False, PutByte,code_open, GetByte,code_target, PutByte,target, Exit

        PRIVATE DiscardBlock            ; ( -- )
        DW GetByte,code_open
        _if
          DW CloseBlock, Lit,code_checkpoint, RollBack, Zero, Put,latest
        _then
        DW Exit

        COLON Label, 'LABEL', 0         ; ( "name" -- )
        DW GetByte,code_open, ZeroEqual, ThrowIf,-270, Here, Get,code_start, Unequal, ThrowIf,-262
        DW CodeName, DeclareLabel, Exit
do_label:
        call do_does
        DW CFetch, Dup, PutByte,last_label, Offset,TAGGED, Exit

        COLON Equate, 'EQU', 0          ; ( n "name" -- )
        DW GetByte,code_open, ThrowIf,-266, Constant, Exit
        IN_TOOLS

; A fixup is a label's tag (0 if the entry is free), with RELATIVE_FIXUP added
; for a relative jump, and the address to patch.
RELATIVE_FIXUP  EQU 10h

        GATE OpenBlock                  ; ( header -- )
        DW Put,code_header, Lit,fixups, Lit,fixups_end - fixups, Erase, ClearInstruction
        DW Here, Put,code_start, Depth, Put,code_depth, True, PutByte,code_open, Exit

        GATE ThreadToBlock              ; ( -- )
        DW Get,defining, ZeroEqual, ThrowIf,-14, GetByte,code_open, ThrowIf,-259
        DW GetByte,target, RefuseIf,BANKED_CODE, CheckStructures
        DW Compile,RunDoes, Here, CellPlus, Comma, EndThread, Zero, PutByte,code_target
        DW Lit,colon_checkpoint, Lit,code_checkpoint, Lit,CHECKPOINT_SIZE, CMove
        DW Get,colon_header, OpenBlock, Exit

; An operand that is left over shows that an instruction is not what was meant. A word
; that lacks NEXT, runs into the byte after it, which makes the host stop it.
        TOOL EndCode, 'END-CODE', 0     ; ( -- )
        DW GetByte,code_open, ZeroEqual, ThrowIf,-261, Lit,fixups_end, Lit,fixups
        _do
          DW Index, CFetch, QueryDup
          _if
            DW RunCounted
            TEXT 'unresolved label '
            DW ComplainOfLabel, Fail,-268
          _then
        _step 3
        DW Depth, Get,code_depth, Greater
        _if
          DW Dup, Lit,TAGGED, Lit,TAGGED + TAG_TARGET, Within, ThrowIf,-258
        _then
        DW Lit,STRAY_OPCODE, Here, PatchByte, CloseBlock, Get,code_header, QueryDup
        _if
          DW Zero, Reveal
        _then
        DW Exit

; ---- Labels ----

        PRIVATE LabelEntry              ; ( label -- addr )
        DW Lit,MAX_LABELS - 1, BitAnd, Lit,LABEL_SIZE, Star, Offset,labels, Exit

        PRIVATE IsLabel                 ; ( x -- flag )
        DW Dup, Lit,TAGGED + TAG_LABEL, Lit,TAGGED + TAG_LABEL + MAX_LABELS, Within
        DW Swap, LabelEntry, Get,label_top, ULess, BitAnd, Exit

        PRIVATE ComplainOfLabel         ; ( label text -- )
        DW Count, Tell, LabelEntry, Offset,LABEL_HEADER, NameToString, Blame, Complain, Exit

        GATE DeclareLabel               ; ( -- ) its name is the token
        DW GetByte,token, OneMinus, Lit,MAX_LABEL_NAME, ULess, ZeroEqual, ThrowIf,-19
        DW Get,label_top, Dup, Is,labels_end, ThrowIf,-264, ToR
        DW Zero, RFetch, Store, GetCurrent, RFetch, Offset,LABEL_HEADER - 2, CStore
        DW Lit,token, RFetch, Offset,LABEL_HEADER + 2, GetByte,token, OnePlus, CMove
        DW RFetch, Offset,LABEL_HEADER, NameToXt, Lit,CALL_OPCODE, Over, CStore
        DW Lit,do_label, Over, OnePlus, Store
        DW RFetch, Offset,-labels, Lit,LABEL_SIZE, Slash, Offset,TAG_LABEL, Swap, Offset,3, CStore
        DW RFetch, Offset,LABEL_SIZE, Put,label_top, RFrom, Offset,LABEL_HEADER, Zero, Reveal, Exit

        PRIVATE FreeFixup               ; ( -- addr )
        DW Lit,fixups_end, Lit,fixups
        _do
          DW Index, CFetch, ZeroEqual
          _if
            DW Index, Unloop, Exit
          _then
        _step 3
        DW Fail,-265

; LabelValue gives HERE for a label that is not fixed, and notes that it is not.
        PRIVATE LabelValue              ; ( label -- addr )
        DW Dup, LabelEntry, Fetch, QueryDup
        _if
          DW Nip, Exit
        _then
        DW FreeFixup, Drop, PutByte,forward_label, Here, Exit

; Refer makes a fixup for the bytes that come next, if the target needs one.
        PRIVATE Refer                   ; ( 0 | RELATIVE_FIXUP -- )
        DW GetByte,forward_label
        _if
          DW GetByte,forward_label, Plus, FreeFixup, Tuck, CStore, Here, Swap, OnePlus, Store, Exit
        _then
        DW Drop, Exit

        PRIVATE Distance                ; ( target addr -- n ) for the jump whose operand is at addr
        DW OnePlus, Minus, Dup, IsOutOfReach, ThrowIf,-263, Exit

        TOOL Fix, 'FIX', 0              ; ( label -- )
        DW NeedBlock, ClearInstruction, Dup, Untag, Swap, IsLabel, ZeroEqual, ThrowIf,-258
        DW Dup, LabelEntry, Fetch
        _if
          DW RunCounted
          TEXT 'already fixed: '
          DW ComplainOfLabel, Fail,-269
        _then
        DW Lit,fixups_end, Lit,fixups
        _do
          DW Index, CFetch, Over, Equal
          _if
            DW Here, Index, OnePlus, Fetch, Patch, Zero, Index, CStore
          _then
          DW Index, CFetch, Over, Offset,RELATIVE_FIXUP, Equal
          _if
            DW Index, OnePlus, Fetch, Here, Over, Distance, Swap, PatchByte, Zero, Index, CStore
          _then
        _step 3
        DW Here, Swap, LabelEntry, Store, Exit

; ---- Data ----

        TOOL ByteData, 'DB,', 0         ; ( n -- )
        DW NeedBlock, Dup, IsTagged, ThrowIf,-258, CComma, Exit

        TOOL CellData, 'DW,', 0         ; ( x -- ) x may be a label
        DW NeedBlock, ClearInstruction, Dup, IsLabel
        _if
          DW LabelValue, Zero, Refer
        _then
        DW Comma, Exit

        TOOL BlankData, 'DS,', 0        ; ( n -- )
        DW NeedBlock, Dup, ZeroLess, ThrowIf,-258, Dup, Unused, UGreater, ThrowIf,-8, Zero
        _do
          DW Zero, CComma
        _loop
        DW Exit

next_code:
        NEXT
NEXT_SIZE EQU $ - next_code

        TOOL NextComma, 'NEXT,', 0      ; ( -- )
        DW NeedBlock, Lit,next_code, Lit,NEXT_SIZE, StringComma, Exit
