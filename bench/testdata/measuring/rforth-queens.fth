(Counts the ways to place ten queens, by backtracking.)
10 CONSTANT size
HERE size allot CONSTANT rows
0 VARIABLE found
: safe? => row => col  0 => c
  BEGIN c col < IF
    rows c + readb => r
    r row ==  r col + row c + == ||  r c + row col + == || IF 0 ret THEN
    c 1+ => c
  1 AGAIN? THEN 1 ;
EMPTY-WORD place
: place => col
  col size == IF found @ 1+ found ! ret THEN
  0 => row
  BEGIN
    col row safe? IF row rows col + writeb  col 1+ place THEN
    row 1+ => row
  row size < AGAIN? ;
0 place 0 place 0 place found @ .
