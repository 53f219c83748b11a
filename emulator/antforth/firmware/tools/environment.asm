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
        ANSWER 'STACK-CELLS', 128
        ANSWER 'RETURN-STACK-CELLS', 128
        ANSWER 'WORDLISTS', MAX_ORDER
        ANSWER 'CORE', -1
        ANSWER 'CORE-EXT', -1
        ANSWER 'DOUBLE', -1
        ANSWER 'DOUBLE-EXT', -1
        ANSWER 'EXCEPTION', -1
        ANSWER 'EXCEPTION-EXT', -1
        ANSWER 'FILE', -1
        ANSWER 'FILE-EXT', -1
        ANSWER 'SEARCH-ORDER', -1
        ANSWER 'SEARCH-ORDER-EXT', -1
        ANSWER 'STRING', -1
        ANSWER 'STRING-EXT', -1
        ANSWER 'TOOLS', -1
        DB 0

        COLON Environment, 'ENVIRONMENT?', 2    ; ( addr u -- false | i*x true )
        DW TwoToR, Lit,answers
        _begin
          DW Count, QueryDup
        _while
          DW TwoDup, Plus, Count, Cells, TwoSwap, TwoRFetch, Compare, ZeroEqual
          _if
            DW Unloop, Bounds
            _do
              DW Index, Fetch
            _step 2
            DW True, Exit
          _then
          DW Plus
        _repeat
        DW Drop, Unloop, False, Exit
