\ Sorts cells with a heap, through many small words.
1000 CONSTANT items   CREATE heap items CELLS ALLOT   VARIABLE seed
: random ( -- n ) seed @ DUP 7 LSHIFT XOR DUP 9 RSHIFT XOR DUP 8 LSHIFT XOR DUP seed ! ;
: item ( i -- address ) CELLS heap + ;
: less? ( i j -- flag ) SWAP item @ SWAP item @ U< ;
: exchange ( i j -- ) item SWAP item 2DUP @ SWAP @ ROT ! SWAP ! ;
: child ( end i -- j ) 2* 1+ TUCK 1+ > IF DUP DUP 1+ less? - THEN ;
: sift ( end i -- )
  BEGIN 2DUP 2* 1+ > WHILE 2DUP child 2DUP less? 0= IF DROP 2DROP EXIT THEN TUCK exchange REPEAT 2DROP ;
: sort ( -- )
  0 items 2/ DO items I sift -1 +LOOP  1 items 1- DO 0 I exchange I 0 sift -1 +LOOP ;
: shuffle ( -- ) items 0 DO random I item ! LOOP ;
: medians ( -- n ) 0 16 0 DO shuffle sort items 2/ item @ + LOOP ;
1 seed !  medians U.
