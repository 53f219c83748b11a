; The text interpreter and its input sources.

        CONST State, 'STATE', state     ; ( -- addr )
        CONST Tib, 'TIB', tib           ; ( -- addr )
        CONST NumberTib, '#TIB', tib_length     ; ( -- addr )

; With a true flag, ( may span lines in a file and S" takes turns with two buffers.
        COLON Forth2012, 'FORTH-2012', 1        ; ( flag -- )
        DW Put,forth_2012, Exit

        IMMED LeftBracket, '['          ; ( -- )
        DW False, Put,state, Exit

        COLON RightBracket, ']', 0      ; ( -- )
        DW True, Put,state, Exit

; Interpret keeps nothing on the return stack between words, so >R may be typed.
        PRIVATE Interpret               ; ( i*x -- j*x )
        DW Get,line_mark, ToR, RpFetch, Put,line_mark
interpreter_ip:
        DW InterpretWords
        DW RpFetch, Get,line_mark, Unequal, ThrowIf,-274, RFrom, Put,line_mark, Exit

; InterpretWords runs again after each word that it executes, until the line ends.
InterpretWords:                         ; ( i*x -- j*x )
        ld hl,(stack_base)
        or a
        sbc hl,sp
        jp c,underflow
        push bc
        exx
InterpretWords.next:
        call parse_name
        jp z,give
        ld (word_address),hl
        ld (word_length),bc
        call load_token
        call find_token
        jr z,InterpretWords.literal
        ld a,(state)
        or a
        jr z,InterpretWords.interpret
        bit 7,c
        jr nz,InterpretWords.execute
        ld b,h
        ld c,l
        call append_cell
        jr InterpretWords.next
InterpretWords.interpret:
        bit 6,c
        jp nz,compile_only
InterpretWords.execute:
        pop bc
        ld de,interpreter_ip
        jp (hl)
InterpretWords.literal:
        ld a,(code_open)
        or a
        call nz,find_operand
        jr nz,InterpretWords.cell
        ld hl,(word_address)
        ld bc,(word_length)
        call parse_number
        jr c,undefined
        jr z,InterpretWords.cell
        ld (number),hl
        call use_literal
        ld de,(number)
InterpretWords.cell:
        call use_literal
        jr InterpretWords.next

; use_literal compiles DE, or leaves it on the stack.
use_literal:
        ld a,(state)
        or a
        jr z,use_literal.push
        ld bc,Lit
        call append_cell
        ld b,d
        ld c,e
        jp append_cell
use_literal.push:
        pop bc
        ld hl,(full_limit)
        inc hl
        inc hl
        add hl,sp
        jp nc,overflow
        push de
        push bc
        ret

undefined:
        ld de,undefined.thread
        jp go_on
undefined.thread:
        DW Get,word_address, Get,word_length, Undefined

        PRIVATE Undefined               ; ( addr u -- )
        DW Type, Complain, Fail,-13

        PRIVATE Complain                ; ( -- )
        SAY ' ?'
        DW Cr, Exit

        PRIVATE FindNext                ; ( "name" -- xt 1 | xt -1 )
        DW NeedName, TwoDup, FindName, QueryDup
        _if
          DW TwoSwap, TwoDrop, Exit
        _then
        DW Undefined

        COLON Tick, '''', 0             ; ( "name" -- xt )
        DW FindNext, Drop, Exit

; ---- Sources ----

        PRIVATE UseLine                 ; ( addr u -- )
        DW Put,source_length, Put,source_address, Zero, Put,to_in, Exit

; Nest interprets another source with xt, and then returns to this one.
        PRIVATE Nest                    ; ( i*x xt id -- j*x )
        DW Source, TwoToR, Get,to_in, Get,source_id, TwoToR, Put,source_id, Execute
        DW TwoRFrom, TwoRFrom, UseLine, Put,source_id, Put,to_in, Exit

        PRIVATE InterpretString         ; ( i*x addr u -- j*x )
        DW UseLine, Interpret, Exit

        COLON Evaluate, 'EVALUATE', 2   ; ( i*x addr u -- j*x )
        DW RunTick,InterpretString, True, Nest, Exit

        PRIVATE UseTib                  ; ( u -- )
        DW Dup, Put,tib_length, Tib, Swap, UseLine, One, Lit,line_number, PlusStore, Exit

        COLON Query, 'QUERY', 0         ; ( -- )
        DW Tib, Lit,LINE_SIZE, Accept, UseTib, Exit

        PRIVATE IsIncluding             ; ( -- flag )
        DW Get,source_id, OnePlus, One, UGreater, Exit

        COLON Refill, 'REFILL', 0       ; ( -- flag )
        DW IsIncluding
        _if
          DW RefillFromFile, Exit
        _then
        DW Get,source_id, ZeroEqual, Dup
        _if
          DW Query
        _then
        DW Exit

; LinePlace tells the lines of one source apart.
        PRIVATE LinePlace               ; ( -- xd )
        DW IsIncluding
        _if
          DW Get,source_id, Offset,FILE_LINE, TwoFetch, Exit
        _then
        DW Get,source_address, Get,line_number, Exit

        COLON SaveInput, 'SAVE-INPUT', 0        ; ( -- xd offset id 4 )
        DW LinePlace, Get,to_in, Get,source_id, Lit,4, Exit

        COLON RestoreInput, 'RESTORE-INPUT', 1  ; ( xn ... x1 n -- flag )
        DW Dup, Lit,4, Unequal
        _if
          DW Zero
          _do
            DW Drop
          _loop
          DW True, Exit
        _then
        DW Drop, Get,source_id, Unequal
        _if
          DW Drop, TwoDrop, True, Exit
        _then
        DW ToR, IsIncluding
        _if
          DW Get,source_id, RepositionFile, Drop, RefillFromFile
        _else
          DW LinePlace, DEqual
        _then
        DW RFrom, Over
        _if
          DW Dup, Put,to_in
        _then
        DW Drop, ZeroEqual, Exit

; ---- The prompt ----

        PRIVATE Prompt                  ; ( -- )
        DW Get,prompt_bank
        _if
          DW BankFetch, QueryDup
          _if
            DW Lit,'[', Emit, DotDecimal, Lit,']', Emit
          _then
        _then
        SAY ' ok'
        DW Cr, Exit

        CODE Quit, 'QUIT'               ; ( -- ) ( R: i*x -- )
        ld ix,(return_base)
        ld hl,0
        ld (handler),hl
        ld de,task_finished
        call is_operator
        jp nz,go_on
        ld de,Quit.thread
        jp go_on
Quit.thread:
        DW LeftBracket, Zero, Put,defining, Zero, Put,source_id
        DW Zero, PutByte,include_depth, CloseIncludes
        _begin
          DW EndBreak, ReturnToTypedBank
          DW Tib, Lit,LINE_SIZE, EditLine, Dup, Zero, Max, UseTib, ZeroLess, ZeroEqual
          _if
            DW Interpret, Get,state, ZeroEqual
            _if
              DW Prompt
            _then
          _then
        _again

        COLON Bye, 'BYE', 0             ; ( -- )
        DW GetByte,host_kind, Is,RESIDENT
        _if
          DW Lit,HOST_HANG_UP, AskHost, Drop, Quit
        _then
        DW TimerOff, GetByte,host_kind
        _if
          DW Lit,HOME_PAGE, MapSpace
        _then
        DW Zero, AskHost

; ---- Conditional text ----

then_header:
        IMMED BracketThen, '[THEN]'     ; ( -- )
        DW Exit

IsToken:                                ; ( header -- flag )
        TAKE 1
        pop hl
        inc hl
        inc hl
        ld de,token
        ld a,(de)
        ld b,a
        xor (hl)
        and MAX_NAME
        call z,same_name
        jp z,give_true
        jp give_zero

; The count is of the open [IF]s. An [ELSE] closes only the outermost.
else_header:
        IMMED BracketElse, '[ELSE]'     ; ( "text" -- )
        DW One
        _begin
          DW ParseName, Dup
          _if
            DW LoadToken, Lit,if_header, IsToken, Minus, Lit,then_header, IsToken, Plus
            DW Dup, Is,1, Lit,else_header, IsToken, BitAnd, Plus
          _else
            DW TwoDrop, Refill, BitAnd
          _then
          DW Dup, ZeroEqual
        _until
        DW Drop, Exit

if_header:
        IMMED BracketIf, '[IF]'         ; ( flag "text" -- )
        DW ZeroEqual
        _if
          DW BracketElse
        _then
        DW Exit

        IMMED BracketDefined, '[DEFINED]'       ; ( "name" -- flag )
        DW NeedName, FindName, Dup
        _if
          DW TwoDrop, True
        _then
        DW Exit

        IMMED BracketUndefined, '[UNDEFINED]'   ; ( "name" -- flag )
        DW BracketDefined, ZeroEqual, Exit
