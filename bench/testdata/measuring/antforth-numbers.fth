\ Prints numbers into strings and reads them back, with double cells and the interpreter.
CREATE line 40 ALLOT   VARIABLE filled   VARIABLE total
: append ( address length -- ) DUP >R line filled @ + SWAP MOVE R> filled +! ;
: spell ( n -- ) DUP ABS 0 <# BL HOLD #S ROT SIGN #> append ;
: phrase ( n -- address length )
  0 filled !  DUP 355 113 */ spell  NEGATE spell  S" MAX 7 MOD" append  line filled @ ;
: sums ( -- ) 9000 1 DO I phrase EVALUATE total +! LOOP ;
0 total !  sums sums  total @ U.
