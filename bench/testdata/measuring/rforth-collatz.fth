(Sums the lengths of Collatz sequences that stay within a cell.)
: next dup 1 & IF 3 * 1+ ELSE 2 / THEN ;
: length (n -- steps) 0 swap BEGIN dup 1 > over 21845 < && IF next swap 1+ swap 1 AGAIN? THEN drop ;
: total 0 20000 BEGIN swap over length + swap 1 - dup AGAIN? drop ;
: main 0 16 BEGIN swap total + swap 1 - dup AGAIN? drop . ;
main
