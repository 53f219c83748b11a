: inner 30000 BEGIN 1 - dup AGAIN? drop ;
: outer 4000 BEGIN inner 1 - dup AGAIN? drop ;
outer
