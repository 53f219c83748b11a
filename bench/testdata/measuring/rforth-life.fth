(Conway's Life on a torus of 32 by 32 cells.)
HERE 1024 allot CONSTANT world
HERE 1024 allot CONSTANT next
: at (x y -- addr) 31 & 5 << swap 31 & + world + ;
: three (x y -- n) => y => x  x 1 - y at readb  x y at readb +  x 1+ y at readb + ;
: around (x y -- n) => y => x  x y 1 - three  x y three +  x y 1+ three + ;
: fate (i -- f) => i  i i 5 >> around => n  n 3 ==  n 4 == world i + readb && || ;
: generation 0 BEGIN dup fate over next + writeb 1+ dup 1024 < AGAIN? drop  next world 1024 memcpy ;
: alive 0 0 => i BEGIN world i + readb +  i 1+ => i  i 1024 < AGAIN? ;
: set at 1 swap writeb ;
16 15 set 17 15 set 15 16 set 16 16 set 16 17 set
: main 800 BEGIN generation 1 - dup AGAIN? drop alive . ;
main
