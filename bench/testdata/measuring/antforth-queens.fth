\ Counts the ways to place nine queens, with recursion and DO loops.
9 CONSTANT size   CREATE placed size ALLOT   VARIABLE ways
: attacks? ( row column other -- flag )
  DUP placed + C@ ROT - ABS >R - R@ = R> 0= OR ;
: safe? ( row column -- flag )
  OVER 0 ?DO 2DUP I attacks? IF 2DROP FALSE UNLOOP EXIT THEN LOOP 2DROP TRUE ;
: place ( row -- )
  DUP size = IF DROP 1 ways +! EXIT THEN
  size 0 DO DUP I safe? IF I OVER placed + C! DUP 1+ RECURSE THEN LOOP DROP ;
0 ways !  0 place  0 place  ways ?
