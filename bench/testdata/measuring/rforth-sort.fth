(Sorts cells by insertion, with locals and memory words)
HERE 800 allot CONSTANT A
1 VARIABLE Seed
: random Seed @ 25173 * 13849 + dup Seed ! ;
: item CELLS A + ;
: shuffle 0 => i  BEGIN random i item !  i 1+ => i  i 400 < AGAIN? ;
: insert => j  j item @ => v
  BEGIN j IF j 1 - item @ v > IF j 1 - item @ j item !  j 1 - => j  1 AGAIN? THEN THEN  v j item ! ;
: sort 1 => i  BEGIN i insert  i 1+ => i  i 400 < AGAIN? ;
: main 0 => s  100 => k  BEGIN shuffle sort  200 item @ s + => s  k 1 - => k  k AGAIN?  s print# ;
main
