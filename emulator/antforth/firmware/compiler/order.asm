; Word lists and the search order. A word list is a number from 1 to 254.

root_words:

        CONST ForthWordlist, 'FORTH-WORDLIST', FORTH_LIST       ; ( -- wid )

        IN_TOOLS
        TOOL Wordlist, 'WORDLIST', 0    ; ( -- wid )
        DW GetByte,last_wordlist, OnePlus, Dup, Is,REPLACEMENT_LIST, ThrowIf,-8
        DW Dup, PutByte,last_wordlist, Exit

        PRIVATE NeedWordlist            ; ( wid -- wid )
        DW Dup, OneMinus, GetByte,last_wordlist, ULess, ZeroEqual, RefuseIf,NO_WORDLIST, Exit

        TOOL GetCurrent, 'GET-CURRENT', 0       ; ( -- wid )
        DW GetByte,current, Exit

        TOOL SetCurrent, 'SET-CURRENT', 1       ; ( wid -- )
        DW NeedWordlist, PutByte,current, Exit

        TOOL GetOrder, 'GET-ORDER', 0   ; ( -- widn ... wid1 n )
        DW GetByte,order_count
        _begin
          DW QueryDup
        _while
          DW OneMinus, Dup, Offset,order, CFetch, Swap
        _repeat
        DW GetByte,order_count, Exit

        TOOL SetOrder, 'SET-ORDER', 1   ; ( widn ... wid1 n -- )
        DW Dup, Is,-1
        _if
          DW Drop, ForthWordlist, One
        _then
        DW Dup, Lit,MAX_ORDER, UGreater, ThrowIf,-49
        DW Depth, OneMinus, Over, Less, ThrowIf,-4, Dup, Zero
        _do
          DW Index, OnePlus, Pick, NeedWordlist, Drop
        _loop
        DW Dup, PutByte,order_count, Zero
        _do
          DW Index, Offset,order, CStore
        _loop
        DW Exit

        PRIVATE NonEmptyOrder           ; ( -- widn ... wid1 n )
        DW GetOrder, Dup, ZeroEqual, ThrowIf,-50, Exit

        TOOL Only, 'ONLY', 0            ; ( -- )
        DW True, SetOrder, Exit

        TOOL Also, 'ALSO', 0            ; ( -- )
        DW NonEmptyOrder, Over, Swap, OnePlus, SetOrder, Exit

        TOOL Previous, 'PREVIOUS', 0    ; ( -- )
        DW NonEmptyOrder, Nip, OneMinus, SetOrder, Exit

        TOOL Definitions, 'DEFINITIONS', 0      ; ( -- )
        DW GetByte,order_count, ZeroEqual, ThrowIf,-50, GetByte,order, PutByte,current, Exit
        IN_SYSTEM

        PRIVATE SearchFirst             ; ( wid -- )
        DW PutByte,order, GetByte,order_count, One, Max, PutByte,order_count, Exit

        COLON Forth, 'FORTH', 0         ; ( -- )
        DW ForthWordlist, SearchFirst, Exit

        COLON Vocabulary, 'VOCABULARY', 0       ; ( "name" -- )
        DW Wordlist, Lit,do_vocabulary, DefineCell, Exit
do_vocabulary:
        call do_does
        DW Fetch, IsForthAlone
        _if
          DW Also
        _then
        DW SearchFirst, Exit

; A vocabulary takes the place of the first list, unless FORTH would be lost with it.
        PRIVATE IsForthAlone            ; ( -- flag )
        DW GetByte,order, Is,FORTH_LIST, GetByte,order_count, ZeroUnequal, BitAnd
        DW GetByte,order_count, One, Max, One
        _do
          DW Index, Offset,order, CFetch, Lit,FORTH_LIST, Unequal, BitAnd
        _loop
        DW Exit

        CODE Order, 'ORDER'             ; ( -- )
        jp ListOrder

        CODE Words, 'WORDS'             ; ( -- )
        jp ListWords

        COLON Help, 'HELP', 0           ; ( "name" -- )
        DW ParseName, Host,PRINT_HELP, Exit
root_words_end:
