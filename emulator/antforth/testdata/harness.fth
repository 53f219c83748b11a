\ A harness for tests of the form  { code -> results } .
\ A failure prints its line. SUMMARY prints the totals.
VARIABLE #TESTS  0 #TESTS !
VARIABLE #FAILED  0 #FAILED !
VARIABLE #RESULTS
CREATE RESULTS 32 CELLS ALLOT
: RESULT ( n -- addr )  CELLS RESULTS + ;
: { ( -- )  1 #TESTS +! ;
: -> ( i*x -- )  DEPTH DUP #RESULTS !  0 ?DO I RESULT ! LOOP ;
: FAILED ( i*x -- )
  CR ." FAILED: " SOURCE TYPE CR  1 #FAILED +!  DEPTH 0 ?DO DROP LOOP ;
: } ( i*x -- )
  DEPTH #RESULTS @ <> IF FAILED EXIT THEN
  DEPTH 0 ?DO I RESULT @ <> IF FAILED LEAVE THEN LOOP ;
: TESTING ( "text" -- )  POSTPONE \ ;
: SUMMARY ( -- )  DECIMAL CR #TESTS ? ." tests, " #FAILED ? ." failed" CR ;
