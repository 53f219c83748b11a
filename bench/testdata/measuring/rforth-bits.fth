(Counts bits and reverses them, on the stack alone)
: ones 0 swap BEGIN dup 1 & swap 1 >> => rest + rest dup AGAIN? drop ;
: mirror => n  0  16 => i  BEGIN 1 << n 1 & |  n 1 >> => n  i 1 - => i  i AGAIN? ;
: both dup ones swap mirror 7 % + ;
: main 0  60000 => n  BEGIN n both +  n 1 - => n  n AGAIN? ;
main main + main + main + print#
