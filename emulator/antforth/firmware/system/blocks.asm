; The Block word set. The host keeps the blocks in a file. Their buffers are taken
; from the heap when they are first needed.

BLOCK_SIZE      EQU 1024
ROW_SIZE        EQU 64
MAX_LOADS       EQU 8

; A buffer is three cells: its state, its block's number and the data's address.
BUFFER_DATA     EQU 4
BUFFER_SIZE     EQU 6
ASSIGNED        EQU 1
UPDATED         EQU 2

buffers:        DS 2 * BUFFER_SIZE
recent_buffer:  DW buffers
load_copies:    DS 2 * MAX_LOADS        ; by depth, so that LOAD's text stays put
scr:            DW 0

        CONST Blk, 'BLK', blk           ; ( -- addr )
        CONST Scr, 'SCR', scr           ; ( -- addr )

        PRIVATE Claim                   ; ( cell -- addr ) the data that the cell points to
        DW Dup, Fetch, ZeroEqual
        _if
          DW Lit,BLOCK_SIZE, Allocate, ThrowIf,-8, Over, Store
        _then
        DW Fetch, Dup, IsHidden, RefuseIf,HIDDEN_DATA, Exit

        PRIVATE RecentData              ; ( -- addr )
        DW Get,recent_buffer, Offset,BUFFER_DATA, Claim, Exit

        PRIVATE SwapBuffers             ; ( -- )
        DW Lit,2 * buffers + BUFFER_SIZE, Get,recent_buffer, Minus, Put,recent_buffer, Exit

        PRIVATE IsAbsent                ; ( u -- flag ) from the recent buffer
        DW Get,recent_buffer, TwoFetch, ZeroEqual, MinusRot, Unequal, BitOr, Exit

        PRIVATE SaveRecent              ; ( -- )
        DW Get,recent_buffer, Fetch, Is,UPDATED
        _if
          DW RecentData, Get,recent_buffer, CellPlus, Fetch, Host,BLOCK_WRITE
          DW Lit,ASSIGNED, Get,recent_buffer, Store
        _then
        DW Exit

        COLON Block, 'BLOCK', 1         ; ( u -- addr )
        DW Dup, IsAbsent
        _if
          DW SwapBuffers
        _then
        DW Dup, IsAbsent
        _if
          DW SaveRecent, Zero, Get,recent_buffer, Store, RecentData, Over, Host,BLOCK_READ
          DW Dup, Lit,ASSIGNED, Get,recent_buffer, TwoStore
        _then
        DW Drop, RecentData, Exit

        CODE BlockBuffer, 'BUFFER'      ; ( u -- addr )
        jp Block

        COLON Update, 'UPDATE', 0       ; ( -- )
        DW Get,recent_buffer, Dup, Fetch, ZeroUnequal, Lit,UPDATED, BitAnd, Swap, Store, Exit

        COLON SaveBuffers, 'SAVE-BUFFERS', 0    ; ( -- )
        DW SaveRecent, SwapBuffers, SaveRecent, SwapBuffers, Exit

        COLON EmptyBuffers, 'EMPTY-BUFFERS', 0  ; ( -- )
        DW Zero, Put,buffers, Zero, Put,buffers + BUFFER_SIZE, Exit

        COLON Flush, 'FLUSH', 0         ; ( -- )
        DW SaveBuffers, EmptyBuffers, Exit

        PRIVATE LoadCopy                ; ( -- cell )
        DW GetByte,load_depth, TwoStar, Offset,load_copies - 2, Exit

        PRIVATE UseBlock                ; ( u -- ) makes it the input source
        DW LoadCopy, Claim
        DW Over, Block, Over, Lit,BLOCK_SIZE, CMove, Lit,BLOCK_SIZE, UseLine, Put,blk, Exit

        PRIVATE InterpretBlock          ; ( i*x u -- j*x )
        DW GetByte,load_depth, Dup, Is,MAX_LOADS, RefuseIf,DEEP_LOAD, OnePlus, PutByte,load_depth
        DW UseBlock, Interpret, LoadCopy, Fetch, Free, ZeroEqual
        _if
          DW Zero, LoadCopy, Store
        _then
        DW Exit

        COLON Load, 'LOAD', 1           ; ( i*x u -- j*x )
        DW Dup, ZeroEqual, ThrowIf,-35, RunTick,InterpretBlock, Zero, Nest, Exit

        COLON Thru, 'THRU', 2           ; ( i*x u1 u2 -- j*x )
        DW OnePlus, Over, Max, Swap
        _do
          DW Index, Load
        _loop
        DW Exit

        COLON List, 'LIST', 1           ; ( u -- )
        DW Dup, Put,scr, Block, Lit,BLOCK_SIZE / ROW_SIZE, Zero
        _do
          DW Index, Zero, Lit,2, DDotDecimal, Space
          DW Dup, Lit,ROW_SIZE, MinusTrailing, Type, Cr, Offset,ROW_SIZE
        _loop
        DW Drop, Exit
