; ENVIRONMENT? Each entry is a key, a count of cells and the cells.

ANSWER  MACRO key, value
        TEXT key
        DB 1
        DW value
        ENDM

DOUBLE_ANSWER MACRO key, low_cell, high_cell
        TEXT key
        DB 2
        DW low_cell, high_cell
        ENDM

answers:
        ANSWER '/COUNTED-STRING', 255
        ANSWER '/HOLD', HOLD_SIZE
        ANSWER '/PAD', PAD_SIZE
        ANSWER 'ADDRESS-UNIT-BITS', 8
        ANSWER 'FLOORED', 0
        ANSWER 'MAX-CHAR', 255
        ANSWER 'MAX-N', 7FFFh
        ANSWER 'MAX-U', 0FFFFh
        DOUBLE_ANSWER 'MAX-D', 0FFFFh, 7FFFh
        DOUBLE_ANSWER 'MAX-UD', 0FFFFh, 0FFFFh
        ANSWER 'STACK-CELLS', STACK_CELLS
        ANSWER 'RETURN-STACK-CELLS', 128
        ANSWER 'WORDLISTS', MAX_ORDER
        ANSWER '#LOCALS', MAX_LOCALS
        ANSWER 'BLOCK', -1
        ANSWER 'BLOCK-EXT', -1
        ANSWER 'CORE', -1
        ANSWER 'CORE-EXT', -1
        ANSWER 'DOUBLE', -1
        ANSWER 'DOUBLE-EXT', -1
        ANSWER 'EXCEPTION', -1
        ANSWER 'EXCEPTION-EXT', -1
        ANSWER 'FILE', -1
        ANSWER 'FILE-EXT', -1
        ANSWER 'LOCALS', -1
        ANSWER 'LOCALS-EXT', -1
        ANSWER 'MEMORY-ALLOC', -1
        ANSWER 'MEMORY-ALLOC-EXT', -1
        ANSWER 'SEARCH-ORDER', -1
        ANSWER 'SEARCH-ORDER-EXT', -1
        ANSWER 'STRING', -1
        ANSWER 'STRING-EXT', -1
        ANSWER 'TOOLS', -1
        DB 0

        IN_SYSTEM
        COLON Environment, 'ENVIRONMENT?', 2    ; ( addr u -- false | i*x true )
        DW LoadToken, Answer, Exit
        IN_TOOLS

SameName:                               ; ( addr -- flag ) whether it is the token
        TAKE 1
        pop hl
        call is_token
        jp z,give_true
        jp give_zero

; The original minds the case of a key, and the standard's mode does not.
        PRIVATE IsKey                   ; ( addr -- flag )
        DW Get,forth_2012
        _if
          DW SameName, Exit
        _then
        DW Count, Lit,token, Count, Compare, ZeroEqual, Exit

        GATE Answer                     ; ( -- false | i*x true ) for the token
        DW Lit,answers
        _begin
          DW Dup, CFetch
        _while
          DW Dup, Count, Plus, Count, Cells, Rot, IsKey
          _if
            DW Bounds
            _do
              DW Index, Fetch
            _step 2
            DW True, Exit
          _then
          DW Plus
        _repeat
        DW Drop, False, Exit
