: a 1+ ; : b => x x 3 * ; 'a ?C VARIABLE hook 'a ?C CONSTANT A 'b ?C CONSTANT B
: go 0 60000 => i BEGIN i 1 & IF A ELSE B THEN hook ! hook dcall i 1 - => i i AGAIN? ;
: fr 0 cpush 0 cpush 30000 BEGIN dup 1 & cget 1+ over 1 & cset 1 - dup AGAIN? drop 0 cget ;
: main 0 100 BEGIN swap go + fr + swap 1 - dup AGAIN? drop . ;
main
