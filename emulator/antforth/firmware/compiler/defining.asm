; Defining words.

        CONST Latest, 'LATEST', latest  ; ( -- addr )

; CodeXt gives the xt of code at an address of the target space.
        PRIVATE CodeXt                  ; ( addr -- xt )
        DW GetByte,target
        _if
          DW GetByte,target, NewStub
        _then
        DW Exit

; PrepareHeader checks that the token's header, a code field and a cell will fit. It keeps
; the byte that END-CODE has left, and adds one if the body would otherwise be at an odd address.
        PRIVATE PrepareHeader           ; ( -- )
        DW Get,defining, RefuseIf,NESTED_HEADER, GetByte,token, ZeroEqual, RefuseIf,LONG_NAME
        DW GetByte,token, Dup, Offset,14, Unused, UGreater, ThrowIf,-8
        DW Here, CFetch, Is,STRAY_OPCODE, Negate, Allot
        DW Here, Plus, One, BitAnd, Allot, Exit

; StartHeader lays down a hidden header for the token, up to the name.
        PRIVATE StartHeader             ; ( flags -- )
        DW GetByte,current, Comma, Here, Put,latest, GetByte,target, PutByte,latest_space
        DW Zero, Comma, GetByte,token, BitOr, CComma, Lit,token, Count, StringComma, Exit

; MakeHeader lays down a hidden header for the token. Its code is to follow.
        PRIVATE MakeHeader              ; ( -- )
        DW PrepareHeader, GetByte,target
        _if
          DW Here, GetByte,token, Plus, Offset,7, CodeXt, Lit,INDIRECT_FLAG, StartHeader, Comma
        _else
          DW Zero, StartHeader
        _then
        DW Here, Dup, Put,latest_code, Lit,WINDOW, ULess
        _if
          DW Here, Put,last_low_word
        _then
        DW Exit

        PRIVATE Define                  ; ( routine "name" -- )
        DW NeedName, LoadToken, MakeHeader, CallComma, Exit

        PRIVATE DefineCell              ; ( x routine "name" -- )
        DW Define, Comma, RevealLatest, Exit

        PRIVATE DefinePair              ; ( x1 x2 routine "name" -- )
        DW Define, Comma, Comma, RevealLatest, Exit

        COLON Create, 'CREATE', 0       ; ( "name" -- )
        DW Lit,do_create, Define, RevealLatest, Exit

        COLON Variable, 'VARIABLE', 0   ; ( "name" -- )
        DW Zero, Lit,do_variable, DefineCell, Exit

        COLON TwoVariable, '2VARIABLE', 0       ; ( "name" -- )
        DW Zero, Zero, Lit,do_create, DefinePair, Exit

        COLON Buffer, 'BUFFER:', 1      ; ( u "name" -- )
        DW Dup, Unused, UGreater, ThrowIf,-8, Lit,do_create, Define, Allot, RevealLatest, Exit

        COLON Constant, 'CONSTANT', 1   ; ( x "name" -- )
        DW Lit,do_constant, DefineCell, Exit

        COLON TwoConstant, '2CONSTANT', 2       ; ( x1 x2 "name" -- )
        DW Lit,do_two_constant, DefinePair, Exit

        COLON Value, 'VALUE', 1         ; ( x "name" -- )
        DW Lit,do_value, DefineCell, Exit

        COLON TwoValue, '2VALUE', 2     ; ( x1 x2 "name" -- )
        DW Lit,do_two_value, DefinePair, Exit

        COLON Defer, 'DEFER', 0         ; ( "name" -- )
        DW True, PutByte,has_defers, RunTick,Unset, Lit,do_defer, DefineCell, Exit

has_defers:     DB 0

Unset:  REFUSE UNSET_DEFER              ; ( -- )
Gone:   REFUSE FORGOTTEN_XT             ; ( -- )

; PruneDefers keeps a deferred word from running whatever takes a forgotten one's place.
        PRIVATE PruneDefers             ; ( -- )
        DW GetByte,has_defers
        _if
          DW RunTick,PruneDefer, EachHeader
        _then
        DW Exit

        PRIVATE PruneDefer              ; ( header -- true )
        DW NameToXt, Dup, Routine, Is,do_defer
        _if
          DW Dup, BodyFetch, IsForgotten
          _if
            DW RunTick,Gone, Over, BodyStore
          _then
        _then
        DW Drop, True, Exit

        COLON Synonym, 'SYNONYM', 0     ; ( "new" "old" -- )
        DW NeedName, FindNext, TwoSwap, LoadToken, PrepareHeader
        DW ZeroGreater, Lit,IMMEDIATE_FLAG, BitAnd, Offset,INDIRECT_FLAG, StartHeader
        DW Here, Put,latest_code, Comma, RevealLatest, Exit

        PRIVATE MapLatest               ; ( -- space ) gives the space that was mapped
        DW Get,latest, ZeroEqual, RefuseIf,NO_LATEST, GetByte,mapped, GetByte,latest_space, MapSpace, Exit

        COLON Immediate, 'IMMEDIATE', 0 ; ( -- )
        DW MapLatest, Get,latest, CellPlus, Dup, CFetch, Lit,IMMEDIATE_FLAG, BitOr, Swap, CStore
        DW MapSpace, Exit

; ---- Colon definitions ----

        PRIVATE Checkpoint              ; ( buffer -- )
        DW Lit,marker_state, Swap, Lit,CHECKPOINT_SIZE, CMove, Exit

        PRIVATE RollBack                ; ( buffer -- )
        DW Lit,CHECKPOINT_SIZE, StartForgetting, Forget, Exit

        PRIVATE StartThread             ; ( -- )
        DW Here, Put,definition_start, FileLine, Put,definition_line
        DW Lit,open_structures, Lit,STRUCTURES_SIZE, Erase
        DW Lit,colon_entries, StartLocals, Lit,do_colon, CallComma, Exit

        COLON Colon, ':', 0             ; ( "name" -- )
        DW Get,defining, RefuseIf,NESTED_HEADER, Lit,colon_checkpoint, Checkpoint
        DW NeedName, LoadToken, MakeHeader, StartThread
        DW Get,latest, Put,colon_header, GetByte,target, PutByte,colon_space
        DW GetByte,target
        _if
          DW Get,latest_code, Offset,-2, Peek
        _else
          DW Get,latest_code
        _then
        DW Put,defining, RightBracket, Exit

        COLON NoName, ':NONAME', 0      ; ( -- xt )
        DW Get,defining, RefuseIf,NESTED_HEADER, Lit,colon_checkpoint, Checkpoint
        DW Here, CodeXt, StartThread, Zero, Put,colon_header, Dup, Put,defining, RightBracket, Exit

        PRIVATE EndThread               ; ( -- )
        DW LeftBracket, EndLocals, Zero, Put,defining, Exit

; Programs take it for granted that HERE is aligned after a definition.
        COMPILER Semicolon, ';'         ; ( -- )
        DW Compile,Exit, Get,defining
        _if
          DW CheckStructures, Doubt,RETURN_STACK
        _then
        DW Align, Get,defining, EndThread
        _if
          DW Get,colon_header, QueryDup
          _if
            DW GetByte,colon_space, Reveal
          _then
        _then
        DW Exit

; AbandonDefinition follows a throw. Only an undefined word or a mismatch frees the
; space. An IMMEDIATE that follows must then not reach the word before.
        PRIVATE AbandonDefinition       ; ( -- )
        DW Get,defining
        _if
          DW EndThread, Get,thrown, Dup, Is,-13, Swap, Is,-22, BitOr
          _if
            DW Lit,colon_checkpoint, RollBack, Zero, Put,latest
          _then
        _then
        DW Exit

        COMPILER Recurse, 'RECURSE'     ; ( -- )
        DW Get,defining, Dup, ZeroEqual, ThrowIf,-14, Comma, Exit

; The operand is the xt of the code that follows it.
        PRIVATE RunDoes                 ; ( -- ) ( R: ip -- )
        DW RFrom, Fetch, Reachable, MapLatest, Swap
        DW Get,latest_code, Lit,CALL_OPCODE, Over, CStore, OnePlus, Store, MapSpace, Exit

        COMPILER Does, 'DOES>'          ; ( -- )
        DW Compile,RunDoes, Here, CellPlus, CodeXt, Comma
        DW Lit,does_entries, StartLocals, Lit,do_does, CallComma, Exit

; ---- Bodies, in whatever bank they lie ----

; open_xt turns the xt in HL into the address of its code, with its space in the window.
open_xt:
        ld a,h
        cp HIGH WINDOW
        ret c
        cp HIGH stubs
        ld a,0
        jp c,show
        inc hl
        ld a,(hl)
        cp DEAD_STUB
        jp z,forgotten
        call show
        inc hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret

; open_body is open_xt for the body of the word BC.
open_body:
        ld h,b
        ld l,c
        call open_xt
        inc hl
        inc hl
        inc hl
        ret

        CODE ToBody, '>BODY'            ; ( xt -- addr )
        NEED 1
        call open_body
        call show_mapped
        jp top_hl

; Routine gives what the code field calls, or 0 if it is no call.
Routine:                                ; ( xt -- addr | 0 )
        call open_body
        dec hl
        ld b,(hl)
        dec hl
        ld c,(hl)
        dec hl
        ld a,(hl)
        cp CALL_OPCODE
        call show_mapped
        jp z,go_on
        xor a
        jp top_a

BodyFetch:                              ; ( xt -- x )
        call open_body
        ld c,(hl)
        inc hl
        ld b,(hl)
        call show_mapped
        jp go_on

RunTo:  NEED 1                          ; ( x -- ) the operand is an xt
        push bc
        call inline_cell
        ld b,h
        ld c,l
BodyStore:                              ; ( x xt -- )
        call open_body
BodyStore.cell:
        pop bc
        ld (hl),c
        inc hl
        ld (hl),b
        call show_mapped
        jp drop_top

RunTwoTo:                               ; ( x1 x2 -- ) the operand is an xt
        NEED 2
        push bc
        call inline_cell
        ld b,h
        ld c,l
BodyTwoStore:                           ; ( x1 x2 xt -- )
        NEED 3
        call open_body
        pop bc
        ld (hl),c
        inc hl
        ld (hl),b
        inc hl
        jr BodyStore.cell

        PRIVATE NeedDefer               ; ( xt -- xt )
        DW Dup, Routine, Lit,do_defer, Unequal, ThrowIf,-32, Exit

        COLON DeferFetch, 'DEFER@', 1   ; ( xt1 -- xt2 )
        DW NeedDefer, BodyFetch, Exit

        COLON DeferStore, 'DEFER!', 2   ; ( xt2 xt1 -- )
        DW NeedDefer, BodyStore, Exit

        PRIVATE Assign                  ; ( xt -- | x xt -- )
        DW Get,state
        _if
          DW Compile,RunTo, Comma, Exit
        _then
        DW Over, Drop, BodyStore, Exit  ; Over checks for x

        IMMED To, 'TO'                  ; ( x "name" -- | x1 x2 "name" -- )
        DW NeedName, TwoDup, LoadToken, FindLocal, QueryDup
        _if
          DW Get,state, ZeroEqual, ThrowIf,-14, Compile,RunToLocal, Comma, TwoDrop, Exit
        _then
        DW NeedWord, Drop, Dup, Routine, Dup, Is,do_value
        _if
          DW Drop, Assign, Exit
        _then
        DW Lit,do_two_value, Unequal, ThrowIf,-32, Get,state
        _if
          DW Compile,RunTwoTo, Comma, Exit
        _then
        DW BodyTwoStore, Exit

        IMMED IsWord, 'IS'              ; ( xt "name" -- )
        DW Tick, NeedDefer, Assign, Exit

        IMMED ActionOf, 'ACTION-OF'     ; ( "name" -- xt )
        DW Tick, NeedDefer, Get,state
        _if
          DW Compile,RunTick, Comma, Compile,DeferFetch, Exit
        _then
        DW BodyFetch, Exit

; ---- Markers ----

        COLON Marker, 'MARKER', 0       ; ( "name" -- )
        DW Lit,marker_state, Lit,scratch, Lit,MARKER_SIZE, CMove
        DW Lit,do_marker, Define, Lit,scratch, Lit,MARKER_SIZE, StringComma, RevealLatest, Exit
do_marker:
        call do_does
        DW Lit,scratch, Lit,MARKER_SIZE, TwoDup, TwoToR, CMove, TwoRFrom
        DW StartForgetting, Forget, Exit

; Nothing records whether a word of another bank is older or newer, so FORGET is
; only for a dictionary that has none.
        COLON ForgetWord, 'FORGET', 0   ; ( "name" -- )
        DW Tick, Drop, ForgetFound, Exit

        IN_TOOLS
        GATE ForgetFound                ; ( -- )
        DW Get,found, IsBuiltIn, RefuseIf,FORGET_BUILT_IN
        DW Get,stub_top, Lit,stubs, Unequal, RefuseIf,FORGET_BANKED, OpenWork, RefuseIf,NESTED_HEADER
        DW Get,found, Offset,-2, Put,scratch, Zero, Put,latest, Zero, Put,latest_code
        DW Lit,scratch, Lit,2, StartForgetting, Forget, Exit
        IN_SYSTEM

; ---- Structures ----

        COLON BeginStructure, 'BEGIN-STRUCTURE', 0      ; ( "name" -- addr 0 )
        DW Zero, Constant, Here, Offset,-2, Zero, Exit

        COLON EndStructure, 'END-STRUCTURE', 2  ; ( addr n -- )
        DW Swap, Patch, Exit

        COLON PlusField, '+FIELD', 2    ; ( n1 n2 "name" -- n3 )
        DW Over, Lit,do_field, DefineCell, Plus, Exit
do_field:
        call do_does
        DW Fetch, Plus, Exit

        COLON CellField, 'FIELD:', 1    ; ( n1 "name" -- n2 )
        DW Aligned, Lit,2, PlusField, Exit

        COLON CharField, 'CFIELD:', 1   ; ( n1 "name" -- n2 )
        DW One, PlusField, Exit
