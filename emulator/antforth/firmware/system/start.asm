; Start-up.

start:  ld a,(BDOS + 2)
        cp HIGH stubs
        jr nc,start.fits
        ld de,too_small
        ld c,9
        jp BDOS
start.fits:
        ld hl,(BDOS + 1)
        ld (bdos_entry + 1),hl
        ld hl,MAIN_END
        ld bc,stubs - MAIN_END
        ld e,0
        ld sp,start_stack
        call fill_block
        ld iy,task_state
        call claim_page_zero
        call find_bios
        call hash_built_ins

        ld bc,HOST_ATTACH
        ld de,host_table
        call BDOS
        or a
        ld bc,HOST_HELLO
        call nz,BDOS
        ld (host_kind),a
        call place_tools
        ld bc,HOST_BREAK
        ld de,break_entry
        call BDOS
        ld bc,HOST_PATIENCE
        ld de,patience
        call BDOS
        ld bc,HOST_TICKS
        ld de,ticks
        ld hl,tick_hook
        call BDOS

; SetStacks is a thread, so it needs limits to run under. These serve for all checks.
        ld hl,-operator_stack
        ld (depth_limits),hl
        ld hl,depth_limits
        ld de,depth_limits + 2
        ld bc,full_limit - depth_limits - 2
        ldir
        ld hl,254 - operator_stack
        ld (full_limit),hl
        ld sp,operator_stack
        ld ix,operator_return
        ld de,start.stacks
        jp go_on
start.stacks:
        DW Lit,STACK_CELLS + SYSTEM_CELLS, Lit,operator_stack, Lit,operator_return
        DW Lit,operator_floor, Lit,operator, SetStacks
        DW Lit,operator + TASK_STATE, Lit,task_state, Lit,task_changes - task_state, CMove
        DW TimerOn, GetByte,host_kind
        _if
          DW MappingOn, ShowAgain, ListedBanks, Host,SETTINGS, Lit,seed, TwoStore, Forth2012
        _then
        DW GetByte,quiet
        _if
          DW Quit
        _then
        SAY 'AntForth-compatible Forth for forthbay'
        DW Cr
        SAY 'An independent implementation of the design of AntForth (blowback/antforth)'
        DW Cr, Unused, UDot
        SAY 'bytes free. WORDS lists the words, and BYE leaves. HELP gets you going.'
        DW Cr, Quit

too_small:
        DB 'ANTFORTH needs a CP/M with its BDOS at EC00h or above.', RETURN, LINE_FEED, '$'

; place_tools moves the tools to their own page. Without a host, as A says, they stay
; where they were loaded, and the dictionary ends below them.
place_tools:
        ld hl,WINDOW
        or a
        jr nz,place_tools.piece
        ld (heap_top),hl
        ld hl,WINDOW - PAD_ROOM
        ld (main_end),hl
        ld hl,0
        ld (show.page),hl               ; there is no paging port to write to
        ret
place_tools.piece:
        push hl
        ld de,tib
        ld bc,LINE_SIZE
        ldir
        pop hl
        push hl
        ld bc,LINE_SIZE
        ld e,c
        call fill_block
        ld a,TOOL_SPACE
        call show
        pop de
        ld hl,tib
        ld bc,LINE_SIZE
        ldir
        call show_mapped
        ld hl,-tools_end
        add hl,de
        ex de,hl
        jr nc,place_tools.piece
        ret

; find_bios points the three console jumps at the BIOS entries after the warm boot.
find_bios:
        ld de,(1)
        ld hl,bios_status + 1
        ld b,3
find_bios.entry:
        inc de
        inc de
        inc de
        ld (hl),e
        inc hl
        ld (hl),d
        inc hl
        inc hl
        djnz find_bios.entry
        ret

; hash_built_ins moves each built-in header from the one long chain to its own.
hash_built_ins:
        ld hl,LAST_HEADER
hash_built_ins.header:
        push hl
        call load_header
        pop de
        ld c,(hl)
        ld (hl),e
        inc hl
        ld b,(hl)
        ld (hl),d
        ex de,hl
        ld e,(hl)
        ld (hl),c
        inc hl
        ld d,(hl)
        ld (hl),b
        ex de,hl
        ld a,h
        or a
        jr nz,hash_built_ins.header
        ret

; ---- The banks: the command tail may list pages in hex, as in 22 35-3F ----

default_pages:
        TEXT '22 35-3F'

        PRIVATE HexPage                 ; ( addr u -- addr' u' page )
        DW Zero, Zero, TwoSwap, Hex, ToNumber, Decimal, TwoSwap, Drop, Exit

; AddPages leaves the list empty unless the whole text is pages.
        PRIVATE AddPages                ; ( addr u -- )
        DW UseLine, Zero, PutByte,bank_count
        _begin
          DW ParseName, Dup
        _while
          DW HexPage, ToR, Over, CFetch, Is,'-', Over, BitAnd
          _if
            DW One, SlashString, HexPage
          _else
            DW RFetch
          _then
          DW Rot, Drop, Swap, RFetch, IsSparePage, Third, IsSparePage, BitAnd, ZeroEqual, BitOr
          DW Over, RFetch, Less, BitOr
          _if
            DW Drop, RDrop, Zero, PutByte,bank_count, Exit
          _then
          DW OnePlus, RFrom
          _do
            DW Index, IsSparePage, Index, PageBank, ZeroLess, BitAnd
            _if
              DW Index, AddBank
            _then
          _loop
        _repeat
        DW TwoDrop, Exit

        PRIVATE ListedBanks             ; ( -- )
        DW Lit,COMMAND_TAIL, Count, AddPages, Banks, ZeroEqual
        _if
          DW Lit,default_pages, Count, AddPages
        _then
        DW Exit

        DS 32
start_stack:
