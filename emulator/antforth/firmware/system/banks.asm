; Banks. The xt of a banked word is a stub outside the window, which maps the
; word's space for as long as the word runs.

; ---- Stubs ----

far_call:
        pop hl
        ld a,(hl)
        inc hl
        cp (iy+MAPPED_AT)
        jr z,far_call.enter
        cp DEAD_STUB
        jr z,forgotten
        cp TOOL_SPACE
        call z,keep_window
        ld (ix-2),e
        ld (ix-1),d
        ld de,-4
        add ix,de
        ld e,(iy+MAPPED_AT)
        ld (ix+0),e
        ld (mapped),a
        call show
        ld de,far_call.thread
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        inc hl
        ld a,(hl)
        dec hl
        cp LOW do_colon
        jr nz,check_visible
        jp (hl)
far_call.enter:
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        jp (hl)
far_call.thread:
        DW FarReturn

FarReturn:                              ; ( R: ip space -- )
        ld a,(ix+0)
        call map_space
        inc ix
        inc ix
        jp Exit

forgotten:
        REFUSE DROPPED_BANK

; check_visible runs the code at HL. It doubts a word that gives its caller an address
; in a window that the caller does not see: a variable, or data of the main dictionary.
check_visible:
        cp LOW do_variable
        jr z,check_visible.data
        sub LOW do_create
        or (iy+MAPPED_AT)
        jr nz,check_visible.run
check_visible.data:
        ld a,h
        cp HIGH WINDOW_END
        jr nc,check_visible.run
        ld a,(hl)
        cp CALL_OPCODE
        jr nz,check_visible.run
        push bc
        ld b,h
        ld c,l
        call do_colon                   ; ( code -- addr )
        DW Doubt,HIDDEN_DATA, Execute, Exit
check_visible.run:
        jp (hl)

; ---- A page that the program has put in the window itself outlasts a tool ----

; foreign_page returns NZ if there is one, and gives it in A. It keeps BC, DE and HL.
foreign_page:
        ld a,(host_kind)
        or a
        ret z
        push hl
        push bc
        ld c,WINDOW_SLOT
        call BIOS_GET_PAGE
        ld l,a
        ld a,(shown)
        or a
        jr nz,foreign_page.compare
        ld a,(home_page)
foreign_page.compare:
        cp l
        ld a,l
        pop bc
        pop hl
        ret

keep_window:
        call foreign_page
        jr z,keep_window.done
        ld (ix-2),e
        ld (ix-1),d
        ld (ix-4),a
        ld de,-4
        add ix,de
        ld de,keep_window.thread
keep_window.done:
        ld a,TOOL_SPACE
        ret
keep_window.thread:
        DW RFrom, Lit,WINDOW_PORT, PortOut, Exit

; new_stub gives in HL a stub for address DE of space A. It keeps BC.
new_stub:
        ld hl,bdos_entry + 2
        push af
        ld a,(stub_top + 1)
        cp (hl)
        ld hl,(stub_top)
        jr nc,new_stub.reuse
        push hl
        inc hl
        inc hl
        inc hl
        inc hl
        ld (stub_top),hl
        pop hl
new_stub.fill:
        pop af
        push hl
        ld (hl),0C7h + FAR_VECTOR
        inc hl
        ld (hl),a
        inc hl
        ld (hl),e
        inc hl
        ld (hl),d
        pop hl
        ret
; Only as a last resort, since old words may still call a dead stub.
new_stub.reuse:
        dec hl
        ld a,h
        cp HIGH stubs
        jp c,dictionary_full
        dec hl
        dec hl
        ld a,(hl)
        dec hl
        cp DEAD_STUB
        jr nz,new_stub.reuse
        jr new_stub.fill

NewStub:                                ; ( addr space -- xt )
        ld a,c
        ex de,hl
        ex (sp),hl
        ex de,hl
        call new_stub
        pop de
        jp top_hl

last_low_word:  DW WINDOW               ; it starts below the window, but may reach into it

; make_reachable swaps the xt in HL for a stub, if another bank is in use and the
; word lies in the part of the main dictionary from the window up. It keeps C.
make_reachable:
        ld a,(target)
        or (iy+MAPPED_AT)
        ret z
        ld a,(here_table + 1)
        rla
        ret nc
        ld a,h
        cp HIGH MAIN_END
        ret nc
        ld de,(last_low_word)
        or a
        sbc hl,de
        add hl,de
        ret c
        ex de,hl
        ld hl,(stub_top)
make_reachable.look:
        ld a,l
        or a
        jr nz,make_reachable.stub
        ld a,h
        sub HIGH stubs
        jr z,new_stub
make_reachable.stub:
        dec hl
        ld a,(hl)
        xor d
        ld b,a
        dec hl
        ld a,(hl)
        xor e
        or b
        dec hl
        or (hl)
        dec hl
        jr nz,make_reachable.look
        ret

Reachable:                              ; ( xt1 -- xt2 )
        TAKE 1
        pop hl
        call make_reachable
        jp give_hl

        PRIVATE XtSpace                 ; ( xt -- space )
        DW Dup, Lit,stubs, Get,stub_top, Within, Swap, OnePlus, CFetch, BitAnd, Exit

; ---- The list of pages ----

        COLON Banks, 'BANKS', 0         ; ( -- n )
        DW GetByte,bank_count, Exit

        PRIVATE PageBank                ; ( page -- n | -1 )
        DW Banks, Zero
        _do
          DW Dup, Index, Offset,bank_pages, CFetch, Equal
          _if
            DW Drop, Index, Unloop, Exit
          _then
        _loop
        DW Drop, True, Exit

        PRIVATE BankSpace               ; ( n -- space )
        DW Dup, Banks, ULess, ZeroEqual, RunAbortQuote
        TEXT 'bank?'
        DW Dup, Offset,bank_pages, CFetch, Swap, ZeroUnequal, BitAnd, Exit

        COLON BankFetch, 'BANK@', 0     ; ( -- n )
        DW GetByte,mapped, PageBank, Zero, Max, Exit

        COLON BankOf, 'BANK-OF', 1      ; ( xt -- n | -1 )
        DW XtSpace, PageBank, Exit

; UseSpace maps a space and sends definitions there, once any CODE block has ended.
        PRIVATE UseSpace                ; ( space -- )
        DW Dup, MapSpace, GetByte,code_open
        _if
          DW PutByte,code_target, Zero
        _then
        DW PutByte,target, Exit

        PRIVATE ReturnToTypedBank       ; ( -- )
        DW GetByte,typed_space, UseSpace, Exit

        COLON BankStore, 'BANK!', 1     ; ( n -- )
        DW BankSpace, Dup, GetByte,mapped, Unequal
        DW RFetch, Lit,WINDOW, Lit,WINDOW_END, Within, BitAnd, ThrowIf,-273
        DW RFetch, Is,interpreter_ip, Get,source_id, ZeroEqual, BitAnd
        _if
          DW Dup, PutByte,typed_space
        _then
        DW UseSpace, Exit

; After a throw, CATCH or the prompt restores the bank.
        COLON InBank, 'IN-BANK', 2      ; ( i*x n xt -- j*x )
        DW Swap, BankSpace, GetByte,mapped, GetByte,target, TwoToR
        DW Dup, MapSpace, PutByte,target, Reachable, Execute
        DW TwoRFrom, PutByte,target, MapSpace, Exit

; ForgetSpace empties a bank. For the main dictionary, that is its part from the window up.
        PRIVATE ForgetSpace             ; ( space -- )
        DW Lit,marker_state, Zero, StartForgetting, Dup, HereCell, Dup, Fetch, Lit,WINDOW, UGreater
        _if
          DW Lit,WINDOW, Over, Link
        _then
        DW Drop, Get,stub_top, Lit,stubs
        _do
          DW Dup, Index, OnePlus, CFetch, Equal
          _if
            DW Lit,DEAD_STUB, Index, OnePlus, CStore
          _then
        _step STUB_SIZE
        DW Dup, GetByte,latest_space, Equal, Get,latest, ZeroLess, BitAnd
        _if
          DW Zero, Put,latest, Zero, Put,latest_code
        _then
        DW Dup, GetByte,typed_space, Equal
        _if
          DW Zero, PutByte,typed_space
        _then
        DW Dup, GetByte,mapped, Equal, Swap, GetByte,target, Equal, BitOr
        _if
          DW Zero, UseSpace
        _then
        DW Forget, Exit

        PRIVATE ShowAgain               ; ( -- )
        DW Lit,DEAD_STUB, PutByte,shown, GetByte,mapped, MapSpace, Exit

; The main dictionary runs through the first page of the list.
        PRIVATE FollowFirstPage         ; ( -- )
        DW Banks, GetByte,bank_pages, GetByte,home_page, Unequal, BitAnd
        _if
          DW Zero, ForgetSpace, GetByte,bank_pages, Dup, ForgetSpace, PutByte,home_page, ShowAgain
        _then
        DW Exit

; The pages below $24 are ROM or hold the system itself, but for the home page.
        PRIVATE IsSparePage             ; ( page -- flag )
        DW Dup, Lit,24h, Lit,40h, Within, GetByte,host_kind, ZeroUnequal, BitAnd
        DW Swap, Is,HOME_PAGE, BitOr, Exit

        COLON AddBank, '+BANK', 1       ; ( page -- )
        DW Banks, Is,MAX_BANKS, RunAbortQuote
        TEXT 'cap?'
        DW Dup, PageBank, Invert, RunAbortQuote
        TEXT 'dup?'
        DW Dup, IsSparePage, ZeroEqual, RunAbortQuote
        TEXT 'probe?'
        DW Banks, Offset,bank_pages, CStore, Banks, OnePlus, PutByte,bank_count
        DW FollowFirstPage, Exit

        COLON RemoveBank, '-BANK', 1    ; ( page -- )
        DW PageBank, Dup, ZeroLess
        _if
          DW Drop, Exit
        _then
        DW Dup, BankSpace, ForgetSpace, Banks, OneMinus, PutByte,bank_count
        DW Dup, Offset,bank_pages, Dup, OnePlus, Swap, Rot, Banks, Swap, Minus, CMove
        DW FollowFirstPage, Exit

        COLON BanksClear, 'BANKS-CLEAR', 0      ; ( -- )
        DW Banks, Zero
        _do
          DW Index, BankSpace, ForgetSpace
        _loop
        DW Zero, PutByte,bank_count, Lit,stubs, Put,stub_top, Exit

        IN_TOOLS
        TOOL PromptShowBank, 'PROMPT-SHOW-BANK', 1      ; ( flag -- )
        DW Put,prompt_bank, Exit

        TOOL MappingOn, 'BANK-MAPPING-ON', 0    ; ( -- )
        DW One, Lit,PAGING_PORT, PortOut, Exit
        IN_SYSTEM

        CODE MappingOff, 'BANK-MAPPING-OFF'     ; ( -- )
        jp 0
