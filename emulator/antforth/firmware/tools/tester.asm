; Tests of the form  T{ code -> results }T . A failure is an error that the host
; reports, but it throws nothing, so the tests that follow still run.

test_depth:     DW 0
result_count:   DW 0

        PRIVATE TestCells               ; ( -- n ) how many there are since T{
        DW Depth, Get,test_depth, Minus, Dup, ZeroLess, ThrowIf,-4, Exit

        TOOL StartTest, 'T{', 0         ; ( -- )
        DW GetByte,test_open
        _if
          DW Doubt,OPEN_TEST
        _then
        DW True, PutByte,test_open, Depth, Put,test_depth, Zero, Put,result_count, Exit

        TOOL Yields, '->', 0            ; ( i*x -- )
        DW TestCells, Dup, Put,result_count, Zero
        _do
          DW Index, TwoStar, Offset,test_results, Store
        _loop
        DW Exit

        TOOL EndTest, '}T', 0           ; ( i*x -- )
        DW False, PutByte,test_open, TestCells, Dup, Get,result_count, Unequal, Over, Zero
        _do
          DW Index, CellPlus, Pick, Index, TwoStar, Offset,test_results, Fetch, Unequal, BitOr
        _loop
        _if
          DW Lit,test_results, Get,result_count, Host,REPORT_TEST
        _then
        DW Zero
        _do
          DW Drop
        _loop
        DW Exit
