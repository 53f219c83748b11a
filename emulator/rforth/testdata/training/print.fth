: row 1 => j BEGIN dup j * . 'x .str 32 printc j 1+ => j j 20 < AGAIN? drop cr ;
: main 40000 BEGIN dup row 1 - dup AGAIN? ;
main
