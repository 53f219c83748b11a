(Multiplies square matrices, with its counters in variables.)
24 CONSTANT n
HERE n n * CELLS allot CONSTANT A
HERE n n * CELLS allot CONSTANT B
HERE n n * CELLS allot CONSTANT C
0 VARIABLE i  0 VARIABLE j  0 VARIABLE k
: step (counter -- more?) dup @ 1+ n % over ! @ ;
: offset (row col -- bytes) swap n * + CELLS ;
: fill BEGIN BEGIN
  i @ 3 * j @ + A i @ j @ offset + !  i @ j @ 7 * - B i @ j @ offset + !
  j step AGAIN? i step AGAIN? ;
: dot 0 BEGIN A i @ k @ offset + @  B k @ j @ offset + @  * +  k step AGAIN? ;
: multiply BEGIN BEGIN dot C i @ j @ offset + !  j step AGAIN? i step AGAIN? ;
: main fill 300 BEGIN multiply 1 - dup AGAIN? drop C 5 7 offset + @ . ;
main
