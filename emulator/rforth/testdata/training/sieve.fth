HERE 8192 allot CONSTANT flags
: fill 0 => i BEGIN 1 flags i + writeb i 1+ => i i 8192 < AGAIN? ;
: strike => p  p p + => j BEGIN j 8192 < IF 0 flags j + writeb j p + => j 1 AGAIN? THEN ;
: sieve fill 0 => n 2 => i BEGIN flags i + readb IF i strike n 1+ => n THEN i 1+ => i i 8192 < AGAIN? n ;
: main 400 => k BEGIN sieve drop k 1 - => k k AGAIN? sieve . ;
main
