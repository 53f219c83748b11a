; The Memory-Allocation word set. The heap grows down from the top of the main
; dictionary. Each piece starts with its size, which is even, plus 1 if it is in use.

heap_top:       DW MAIN_END + PAD_ROOM
sought_piece:   DW 0

        PRIVATE HeapFloor               ; ( -- addr )
        DW Get,main_end, Offset,PAD_ROOM, Exit

        PRIVATE IsHidden                ; ( addr -- flag ) whether another bank covers it
        DW Lit,WINDOW_END, ULess, GetByte,mapped, BitAnd, Exit

; ScanHeap stops at the piece at addr, or at a free one of at least u bytes. The
; lowest piece is its own predecessor.
ScanHeap:                               ; ( u addr -- previous piece | x 0 )
        TAKE 2
        pop hl
        ld (sought_piece),hl
        pop bc
        ld hl,(main_end)
        ld de,PAD_ROOM
        add hl,de
        push hl
ScanHeap.piece:
        ld de,(heap_top)
        or a
        sbc hl,de
        jp nc,give_zero
        add hl,de
        ld de,(sought_piece)
        or a
        sbc hl,de
        add hl,de
        jp z,give_hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        dec hl
        bit 0,e
        jr nz,ScanHeap.next
        ld a,e
        sub c
        ld a,d
        sbc a,b
        jp nc,give_hl
ScanHeap.next:
        res 0,e
        ld a,d
        or e
        jp z,give_zero                  ; a program has overwritten the size
        pop af
        push hl
        add hl,de
        jr nc,ScanHeap.piece
        jp give_zero

        PRIVATE GrowHeap                ; ( size -- piece | 0 )
        DW Dup, Get,main_end, Get,here_table, Minus, UGreater
        DW HeapFloor, Rot, Minus, Tuck, IsHidden, BitOr
        _if
          DW Drop, Zero, Exit
        _then
        DW Dup, Offset,-PAD_ROOM, Put,main_end, Exit

        PRIVATE Split                   ; ( size piece -- size piece )
        DW TwoDup, Fetch, Swap, Minus, QueryDup
        _if
          DW Third, Third, Plus, Store
        _then
        DW Exit

        COLON Allocate, 'ALLOCATE', 1   ; ( u -- addr ior )
        DW Dup, Lit,MAIN_END, UGreater, HeapFloor, IsHidden, BitOr
        _if
          DW Drop, Zero, Lit,-59, Exit
        _then
        DW Aligned, CellPlus, Dup, Zero, ScanHeap, Nip, QueryDup
        _if
          DW Split
        _else
          DW Dup, GrowHeap, Dup, ZeroEqual
          _if
            DW Nip, Lit,-59, Exit
          _then
        _then
        DW Swap, OnePlus, Over, Store, CellPlus, Zero, Exit

        PRIVATE IsFree                  ; ( piece -- flag )
        DW Fetch, One, BitAnd, ZeroEqual, Exit

        PRIVATE UsedPiece               ; ( addr -- previous piece | x 0 )
        DW HeapFloor, IsHidden
        _if
          DW Zero, Exit
        _then
        DW True, Swap, Offset,-2, ScanHeap, Dup, IsFree, ZeroEqual, BitAnd, Exit

        PRIVATE JoinNext                ; ( piece -- ) if both are free
        DW Dup, Dup, Fetch, Plus, Dup, Get,heap_top, ULess, Over, IsFree, BitAnd
        DW Third, IsFree, BitAnd
        _if
          DW Fetch, Swap, PlusStore, Exit
        _then
        DW TwoDrop, Exit

        COLON Free, 'FREE', 1           ; ( addr -- ior )
        DW UsedPiece, QueryDup, ZeroEqual
        _if
          DW Drop, Lit,-60, Exit
        _then
        DW True, Over, PlusStore, JoinNext, JoinNext, HeapFloor, IsFree
        _if
          DW HeapFloor, Fetch, Lit,main_end, PlusStore
        _then
        DW Zero, Exit

        COLON Resize, 'RESIZE', 2       ; ( addr1 u -- addr2 ior )
        DW Over, ZeroEqual
        _if
          DW Nip, Allocate, Exit
        _then
        DW Over, UsedPiece, Nip, QueryDup, ZeroEqual
        _if
          DW Drop, Lit,-61, Exit
        _then
        DW Fetch, Offset,-3, TwoDup, UGreater, ZeroEqual
        _if
          DW TwoDrop, Zero, Exit
        _then
        DW Swap, Allocate
        _if
          DW TwoDrop, Lit,-61, Exit
        _then
        DW Third, Over, Lit,3, Roll, Move, Swap, Free, Exit
