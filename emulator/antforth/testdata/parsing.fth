\ Where the interpreter and the compiler meet: >IN, names, immediacy, odd structures.
DECIMAL
: SAME ( addr1 u1 addr2 u2 -- flag )  COMPARE 0= ;
: KIND ( "name" -- 0 | 1 | -1 )  BL WORD FIND NIP ;
\ Moving >IN
{ 2 >IN +! xx5 -> 5 }
VARIABLE LAPS  3 LAPS !
: LAP ( -- )  -1 LAPS +!  LAPS @ IF 0 >IN ! THEN ;
{ S" LAPS @ LAP" EVALUATE -> 3 2 1 }
{ S" 1 SOURCE NIP >IN ! 2" EVALUATE 3 -> 1 3 }
: SKIP ( -- )  LAPS @ >IN +!  14 LAPS ! ;
{ S" SAVE-INPUT SKIP RESTORE-INPUT 789" EVALUATE -> 0 789 }
{ : WHOLE S" SOURCE" 2DUP EVALUATE ROT = >R = R> ; WHOLE -> -1 -1 }
\ Delimiters
{ ( no space)7 : TIGHT S" ab"NIP C" c"C@ ; TIGHT -> 7 2 1 }
{	1	2	+	->	3	}
{ CHAR x PARSE xDUP 0= ROT DROP -> 0 -1 }
{ CHAR ) PARSE to the end
  NIP -> 10 }
{ : WORD-SIZE BL WORD C@ ; WORD-SIZE
  -> 0 }
{ ( a comment may
  span lines ) 4 -> 4 }
\ Names
{ : !#$%&'()*+,-./0189:;<=>?@[\]^_` 1 ; !#$%&'()*+,-./0189:;<=>?@[\]^_` -> 1 }
{ : ~{|} 2 ; : ^[\] 3 ; ~{|} ^[\] -> 2 3 }
{ CREATE NOBODY 0 C, ALIGN NOBODY FIND -> NOBODY 0 }
{ : 77 5 ; 77 #77 -> 5 76 1+ }
{ HEX #10 $10 %10 10 DECIMAL BASE @ -> 10 16 2 16 10 }
{ : PREFIXED #-9 $aB %-11 '"' $10. ; PREFIXED -> -9 171 -3 34 16 0 }
\ IMMEDIATE marks any kind of word, and marks it for good
{ VARIABLE SPOT IMMEDIATE 8 SPOT ! : FETCHED SPOT [ @ ] LITERAL ; FETCHED -> 8 }
{ 9 VALUE NINE IMMEDIATE IMMEDIATE KIND NINE : USE NINE LITERAL ; USE -> 1 9 }
{ : EAGER CREATE , IMMEDIATE DOES> @ ; 4 EAGER FOUR :NONAME FOUR LITERAL ; EXECUTE -> 4 }
{ : LATE CREATE DOES> DROP IMMEDIATE ; LATE ONCE KIND ONCE ONCE KIND ONCE -> -1 1 }
{ : MODE STATE @ 0<> ; IMMEDIATE : MODES [ MODE ] LITERAL MODE LITERAL ; MODES -> 0 -1 }
{ : OPEN : ; : SHUT POSTPONE ; ; OPEN MADE 6 [ SHUT MADE -> 6 }
\ Structures that overlap
{ : CLIMB DUP IF BEGIN 1+ DUP 4 > IF EXIT THEN REPEAT ; 0 CLIMB 1 CLIMB -> 0 5 }
{ : MIDWAY AHEAD 1 BEGIN 2 [ 1 CS-ROLL ] THEN 3 DEPTH 2 > UNTIL ; MIDWAY -> 3 2 3 }
{ :NONAME CASE 0 OF 0 ENDOF 1 OF 0 RECURSE 1 ENDOF 1 RECURSE ROT 2 SWAP ENDCASE ;
  5 SWAP EXECUTE -> 0 1 2 }
{ : OUT 3 0 DO 3 0 DO I J + 3 = IF I J UNLOOP UNLOOP EXIT THEN LOOP LOOP ; OUT -> 2 1 }
\ Steps that wrap round
-1 8 RSHIFT 1+ CONSTANT STRIDE  -1 1 RSHIFT CONSTANT MOST  MOST INVERT CONSTANT LEAST
VARIABLE PACE
: TURNS ( limit start step -- n )  PACE !  0 ROT ROT DO 1+ PACE @ +LOOP ;
{ -1 0 STRIDE TURNS 0 -1 STRIDE NEGATE TURNS 0 0 STRIDE TURNS -> 256 256 256 }
{ MOST LEAST STRIDE TURNS LEAST MOST STRIDE NEGATE TURNS -> 256 256 }
{ 0 0 LEAST TURNS LEAST 1+ 0 LEAST TURNS MOST LEAST MOST TURNS 0 1 MOST TURNS -> 1 1 3 3 }
\ Skipped text
{ [ELSE] 1 TRUE [IF] 2 [ELSE] 3
  [THEN] 4 [THEN] 5 -> 5 }
{ FALSE [IF]
  TRUE [IF] 1
  [ELSE] 2 [THEN]

  [ELSE] FALSE [IF] 3 [ELSE]
  4 [THEN] [THEN] -> 4 }
{ S" FALSE [IF] 1 [ELSE] 2 [THEN]" EVALUATE -> 2 }
\ A throw leaves nested sources, and the text goes on
{ : GUARD ABORT" " 1 ; 0 ' GUARD CATCH 5 ' GUARD CATCH NIP -> 1 0 -2 }
{ : INNER S" 7 THROW" EVALUATE ; : OUTER S" 1 INNER 2" EVALUATE ; 6 ' OUTER CATCH 8 -> 6 7 8 }
