\ A sieve, Collatz's chains, strings and the compiler.
4000 CONSTANT limit   CREATE flags limit ALLOT   VARIABLE score
: strike ( step -- ) limit OVER 2* ?DO 0 flags I + C! DUP +LOOP DROP ;
: sieve ( -- ) flags limit 1 FILL  limit 2/ 2 DO flags I + C@ IF I strike 1 score +! THEN LOOP ;
: chain ( n -- steps ) 0 SWAP BEGIN DUP 1 > WHILE DUP 1 AND IF 3 * 1+ ELSE 2/ THEN SWAP 1+ SWAP REPEAT DROP ;
: chains ( -- ) 100 1 DO I chain score @ + score ! LOOP ;
: gcd ( a b -- n ) ?DUP IF TUCK MOD RECURSE THEN ;
: gcds ( -- ) 200 1 DO 200 I gcd 1 = IF I I UM* 7 UM/MOD - score +! THEN LOOP ;
: vowels ( address length -- ) OVER + SWAP DO I C@ DUP [CHAR] a = OVER [CHAR] e = OR SWAP 64 < OR >R score @ R> - score ! LOOP ;
: strings ( -- ) 60 0 DO S" a sentence of no great length" 2DUP PAD SWAP CMOVE vowels LOOP ;
: compiles ( -- ) 12 0 DO S" MARKER gone : w DUP 0< IF NEGATE ELSE 12 + THEN ROT OVER ; gone" EVALUATE LOOP ;
: main ( -- ) 0 score !  40 0 DO sieve chains gcds strings compiles LOOP  score ? ;
main
