: Array CREATE CELLS allot DOES> swap CELLS + ;
300 Array t  1 VARIABLE seed
: rnd seed @ 25173 * 13849 + dup seed ! ;
: fill 0 BEGIN rnd over t ! 1+ dup 300 < AGAIN? drop ;
: order => i  i t @ => x  i 1+ t @ => y  x y > IF y i t ! x i 1+ t ! 1 ELSE 0 THEN ;
: pass 0 0 => i BEGIN i order | i 1+ => i i 299 < AGAIN? ;
: main 40 BEGIN fill BEGIN pass AGAIN? 1 - dup AGAIN? drop 150 t @ . ;
main
