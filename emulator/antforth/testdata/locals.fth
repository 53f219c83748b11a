\ The Locals words that gforth 0.7.3 has too.
DECIMAL
: LOCAL ( "name" -- )  BL WORD COUNT (LOCAL) ; IMMEDIATE
: END-LOCALS ( -- )  99 0 (LOCAL) ; IMMEDIATE

{ : L1 LOCALS| A B | A B A ; 1 2 L1 -> 2 1 2 }
{ : L2 LOCAL A LOCAL B LOCAL C END-LOCALS A B C ; 1 2 3 L2 -> 3 2 1 }
{ : L3 LOCALS| DUP | DUP 1+ TO DUP DUP ; 4 L3 DUP -> 5 5 }
{ : L4 LOCALS| N | 0 N 0 DO I N * + LOOP ; 3 L4 -> 9 }
{ : L5 LOCALS| N | N 2 < IF 1 EXIT THEN N 1- RECURSE N * ; 6 L5 -> 720 }
{ : L6 LOCALS| N | CREATE N , DOES> @ LOCALS| M K | M K - ; 9 L6 NINE 2 NINE -> 7 }
{ :NONAME LOCALS| A | 5 >R A R> ; 8 SWAP EXECUTE -> 8 5 }
{ : L7 LOCALS| A | A THROW ; : L8 LOCALS| B | 3 ['] L7 CATCH NIP B ; 4 L8 -> 3 4 }
{ HEX : L9 LOCALS| FACE | FACE ; DECIMAL 1 L9 -> 1 }
