; Headers and the hash table that finds them. All word lists share the table.
;
;   -2  word list           \ only in the user's headers; a built-in
;   -1  space of the link   / word is in FORTH-WORDLIST
;    0  link to the next older header of the chain, or 0
;    2  flags and length
;    3  the name as typed, then the code, or the xt if it is INDIRECT
;
; An entry of the table looks like bytes -1 to 1 of a header.

; load_token copies the name of BC characters at HL, and picks its chain. A name
; that is too long becomes the empty one, which no word has.
load_token:
        ld a,c
        and 255 - MAX_NAME
        or b
        jr z,load_token.fits
        ld c,0
load_token.fits:
        ld de,token
        ld a,c
        ld (de),a
        ld b,a
        or a
        jr z,load_token.hashed
load_token.char:
        inc de
        ld a,(hl)
        ld (de),a
        inc hl
        or 20h
        add a,c
        rlca
        ld c,a
        djnz load_token.char
load_token.hashed:
        rrca
        and BUCKET_COUNT - 1
        ld c,a
        ld hl,hash_table
        add hl,bc
        add hl,bc
        add hl,bc
        ld (bucket),hl
        ret

LoadToken:                              ; ( addr u -- )
        TAKE 2
        pop bc
        pop hl
        call load_token
        jp give

; search_list looks for the token in word list C. It returns Z, or the header
; in HL with its space in the window.
search_list:
        ld a,(token)
        ld b,a
        ld hl,(bucket)
        inc hl
search_list.next:
        ld a,(hl)
        or a
        ret z
        ld d,a
        dec hl
        ld e,(hl)
        cp (HIGH WINDOW) - 1
        jr nc,search_list.far
search_list.look:
        ex de,hl
        inc hl
        inc hl
        ld a,(hl)
        dec hl
        and MAX_NAME
        cp b
        jr nz,search_list.next
        push hl
        push bc
        inc hl
        ld de,token
        call same_name
        pop bc
        pop hl
        jr nz,search_list.next
        dec hl
        call header_list
        cp c
        inc hl
        jr nz,search_list.next
        dec hl
        or 1
        ret
search_list.far:
        dec hl
        ld a,(hl)
        call show
        jr search_list.look

; is_token returns Z if the counted string at HL is the token. It keeps C.
is_token:
        ld de,token
        ld a,(de)
        ld b,a
        cp (hl)
        ret nz
; same_name returns Z if the B characters after HL and DE differ only in case.
same_name:
        inc hl
        inc de
        ld a,(de)
        xor (hl)
        jr z,same_name.next
        cp 20h
        ret nz
        or (hl)
        sub 'a'
        cp 26
        jr nc,same_name.differ
same_name.next:
        djnz same_name
        xor a
        ret
same_name.differ:
        or 1
        ret

IsToken:                                ; ( -- flag ) the operand is a counted string
        push bc
        ex de,hl
        ld e,(hl)
        ld d,0
        push hl
        add hl,de
        inc hl
        ex (sp),hl
        call is_token
        pop de
        ld bc,0
        jp nz,go_on
        dec bc
        jp go_on

; header_list gives in A the word list of the header at HL.
header_list:
        ld a,h
        cp HIGH system_end
        ld a,FORTH_LIST
        ret c
        dec hl
        dec hl
        ld a,(hl)
        inc hl
        inc hl
        ret

; header_xt turns the header in HL into its xt, and gives its flags in C.
header_xt:
        inc hl
        inc hl
        ld c,(hl)
        ld a,c
        and MAX_NAME
        inc a
        ld e,a
        ld d,0
        add hl,de
        bit 6,c
        ret z
        ld a,h
        cp HIGH system_end
        ret c
        res 6,c
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret

; find_token searches the search order. It returns Z, or as found_header does.
find_token:
        ld hl,order_count
        ld b,(hl)
        inc b
find_token.list:
        dec b
        jr z,find_root
        inc hl
        ld c,(hl)
        push hl
        push bc
        call search_list
        pop bc
        pop de
        ex de,hl
        jr z,find_token.list
        ex de,hl
; found_header gives NZ, the xt in HL and the flags in C.
found_header:
        ld (found),hl
        call header_xt
        call make_reachable
        or 1
        jp show_mapped

; The words of order.asm are found whatever the order is, so nobody is locked out.
find_root:
        ld hl,order_count
        ld c,(hl)
        inc c
        inc hl
        ld a,FORTH_LIST
        cpir
        jp pe,find_root.none            ; the list has been searched
        ld c,a
        call search_list
        jr z,find_root.none
        ld de,-root_words
        ex de,hl
        add hl,de
        ld bc,root_words - root_words_end
        add hl,bc
        ex de,hl
        jr nc,found_header
find_root.none:
        xor a
        jp show_mapped

; give_found ends a search word with ( -- xt 1 | xt -1 ).
give_found:
        push hl
        bit 7,c
        jp z,give_true
        ld hl,1
        jp give_hl

FindName:                               ; ( addr u -- 0 | xt 1 | xt -1 )
        TAKE 2
        pop bc
        pop hl
        call load_token
        call find_token
        jp z,give_zero
        jr give_found

        COLON Find, 'FIND', 1           ; ( addr -- addr 0 | xt 1 | xt -1 )
        DW Dup, Count, FindName, Dup
        _if
          DW Rot, Drop
        _then
        DW Exit

        CODE SearchWordlist, 'SEARCH-WORDLIST'  ; ( addr u wid -- 0 | xt 1 | xt -1 )
        TAKE 3
        pop de
        pop bc
        pop hl
        push de
        call load_token
        pop bc
        call search_list
        call z,show_mapped
        jp z,give_zero
        call found_header
        jr give_found

; ---- Changing the chains ----

; A link is three bytes, so the break handler finishes a change that it cut short.
link_holder:    DW 0                    ; 0 unless a change is under way
link_window:    DB 0
link_header:    DW 0
link_space:     DB 0

; set_link makes the link at HL, which is in the window, lead to header DE of space A.
set_link:
        ld (link_space),a
        ld (link_header),de
        ld a,(shown)
        ld (link_window),a
        ld (link_holder),hl
finish_link:
        ld hl,(link_holder)
        ld a,h
        or a
        ret z
        ld a,(link_window)
        call show
        ld de,(link_header)
        inc hl
        ld (hl),d
        dec hl
        ld (hl),e
        dec hl
        ld a,(link_space)
        ld (hl),a
        xor a
        ld (link_holder + 1),a
        ret

; load_header loads the name of the header at HL as the token.
load_header:
        inc hl
        inc hl
        ld a,(hl)
        inc hl
        and MAX_NAME
        ld c,a
        ld b,0
        jp load_token

Reveal: TAKE 2                          ; ( header space -- )
        pop bc
        pop hl
        push bc
        push hl
        ld a,c
        call show
        call load_header
        pop de
        push de
        dec hl
        dec de
        ld bc,3
        ldir
        pop de
        pop bc
        ld a,c
        ld hl,(bucket)
        call set_link
        call show_mapped
        jp give

        PRIVATE RevealLatest            ; ( -- )
        DW Get,latest, GetByte,latest_space, Reveal, Exit

; prune_chain unlinks the headers that lie above HERE from the chain at HL.
prune_chain:
        ld b,0                          ; the space of HL
prune_chain.look:
        ld a,b
        call show
        dec hl
        ld c,(hl)
        inc hl
        push hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        pop hl
        ld a,d
        cp HIGH system_end
        ret c
        push hl
        ld a,c
        call here_cell
        ld a,d
        cp HIGH MAIN_END
        jr c,prune_chain.compare
        ld hl,label_top
prune_chain.compare:
        ld a,e
        sub (hl)
        inc hl
        ld a,d
        sbc a,(hl)
        pop hl
        ex de,hl
        jr nc,prune_chain.unlink
        ld b,c
        jr prune_chain.look
prune_chain.unlink:
        ld a,c
        call show
        push de
        dec hl
        ld c,(hl)
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        ld a,b
        call show
        pop hl
        push hl
        ld a,c
        call set_link
        pop hl
        jr prune_chain.look

PruneHeaders:                           ; ( -- )
        TAKE 0
        ld hl,hash_table
        ld b,BUCKET_COUNT
PruneHeaders.chain:
        push bc
        push hl
        call prune_chain
        pop hl
        pop bc
        inc hl
        inc hl
        inc hl
        djnz PruneHeaders.chain
        call show_mapped
        jp give

; Forgetting takes many steps, so the break handler starts it over if need be.
older_state:    DW 0                    ; 0 unless forgetting is under way
older_size:     DW 0

        PRIVATE StartForgetting         ; ( addr u -- ) the new start of marker_state
        DW Put,older_size, Put,older_state, Exit

; Forget lowers the HEREs, and drops all that lies above them.
        PRIVATE Forget                  ; ( -- )
        DW Get,older_state, QueryDup
        _if
          DW Lit,marker_state, Get,older_size, CMove, PruneHeaders, PruneTasks, PruneDefers
          DW Zero, Put,older_state
        _then
        DW Exit

; ---- Visiting every header ----

        PRIVATE IsBuiltIn               ; ( addr -- flag )
        DW Lit,system_end, ULess, Exit

; The link in a built-in header has no space before it.
        PRIVATE FollowLink              ; ( link -- header space )
        DW Dup, Fetch, Dup, IsBuiltIn, ZeroEqual, Rot, OneMinus, CFetch, BitAnd, Exit

; EachHeader runs xt ( i*x header -- j*x flag ) with each header's space mapped,
; until the flag is false.
        PRIVATE EachHeader              ; ( i*x xt -- j*x )
        DW GetByte,mapped, ToR, Lit,hash_end, Lit,hash_table
        _do
          DW Index
          _begin
            DW FollowLink, Over
          _while
            DW MapSpace
            DW TwoDup, TwoToR, Swap, Execute, TwoRFrom, Rot, ZeroEqual
            _if
              DW TwoDrop, Unloop, RFrom, MapSpace, Exit
            _then
          _repeat
          DW TwoDrop
        _step 3
        DW Drop, RFrom, MapSpace, Exit

HeaderList:                             ; ( header -- wid )
        TAKE 1
        pop hl
        call header_list
        ld l,a
        ld h,0
        jp give_hl

        CODE NameToXt, 'NAME>INTERPRET' ; ( nt -- xt )
        TAKE 1
        pop hl
        call header_xt
        jp give_hl

        COLON NameToString, 'NAME>STRING', 1    ; ( nt -- addr u )
        DW CellPlus, Count, Lit,MAX_NAME, BitAnd, Exit

        PRIVATE IsImmediate             ; ( header -- flag )
        DW CellPlus, CFetch, Lit,IMMEDIATE_FLAG, BitAnd, ZeroUnequal, Exit

        COLON NameToCompile, 'NAME>COMPILE', 1  ; ( nt -- xt1 xt2 )
        DW Dup, NameToXt, Swap, IsImmediate
        _if
          DW RunTick,Execute, Exit
        _then
        DW RunTick,CompileComma, Exit

        PRIVATE VisitListed             ; ( i*x xt wid header -- j*x xt wid flag )
        DW TwoDup, HeaderList, Equal
        _if
          DW MinusRot, TwoDup, TwoToR, Drop, Execute, TwoRFrom, Rot, Exit
        _then
        DW Exit

        COLON Traverse, 'TRAVERSE-WORDLIST', 2  ; ( i*x xt wid -- j*x )
        DW RunTick,VisitListed, EachHeader, TwoDrop, Exit
