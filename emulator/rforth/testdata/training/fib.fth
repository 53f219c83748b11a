EMPTY-WORD fib
: fib => n n 2 < IF n ELSE n 1 - fib n 2 - fib + THEN ;
33 fib .
