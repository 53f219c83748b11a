; The text interpreter and the prompt.

        CONST State, 'STATE', state     ; ( -- addr )

; A true flag puts the standard's rules for files and CATCH before the original's.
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
        DW RpFetch, Get,line_mark, Unequal, ThrowIf,-274, RFrom, Put,line_mark
        DW Zero, Put,word_length, Exit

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
        call find_local
        jr nz,InterpretWords.local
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
        jr z,InterpretWords.execute
        ld de,Exit
        sbc hl,de
        ld hl,EndLine
        jr z,InterpretWords.execute
InterpretWords.refuse:
        ld hl,compile_only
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
        jr z,InterpretWords.number
        ld (number),hl
        call use_literal
        ld de,(number)
InterpretWords.number:
        call use_literal
        ld a,(too_big)
        or a
        jr z,InterpretWords.next
        ld hl,DoubtNumber
        jr InterpretWords.execute
InterpretWords.cell:
        call use_literal
        jp InterpretWords.next
InterpretWords.local:
        ld a,(state)
        or a
        jr z,InterpretWords.refuse
        ld bc,RunLocal
        call append_cell
        ld b,d
        ld c,e
        call append_cell
        jp InterpretWords.next

        PRIVATE DoubtNumber             ; ( -- )
        DW Doubt,BIG_NUMBER, Exit

; EndLine is a typed EXIT. It may pass a [THEN].
        PRIVATE EndLine                 ; ( -- )
        DW Get,source_length, Put,to_in, Zero, PutByte,open_ifs, Exit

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
        jp drop_top
undefined.thread:
        DW Get,word_address, Get,word_length, Zero, Put,word_length, Undefined

        PRIVATE Undefined               ; ( addr u -- )
        DW Blame, Complain, Refuse,UNKNOWN_WORD

        PRIVATE FindNext                ; ( "name" -- xt 1 | xt -1 )
        DW NeedName, NeedWord, Exit

        PRIVATE NeedWord                ; ( addr u -- xt 1 | xt -1 )
        DW TwoDup, FindName, QueryDup
        _if
          DW TwoSwap, TwoDrop, Exit
        _then
        DW Undefined

        COLON Tick, '''', 0             ; ( "name" -- xt )
        DW FindNext, Drop, Exit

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
        DW LeftBracket, Zero, Put,defining, EndLocals, Lit,source_state, Lit,SOURCE_SIZE, Erase
        DW False, PutByte,test_open, Zero, PutByte,include_depth, CloseIncludes
        _begin
          DW EndBreak, ReturnToTypedBank
          DW Lit,FOR_PROMPT, ReadConsole, ZeroLess, ZeroEqual
          _if
            DW Interpret, Get,state, GetByte,quiet, BitOr, ZeroEqual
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
