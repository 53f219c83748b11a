: bit dup 0x8000 & IF 1 << dup 0x1021 | swap 0x1021 & inv & ELSE 1 << THEN ;
: byte 8 << + bit bit bit bit bit bit bit bit ;
: block 0 => a BEGIN a 255 & byte a 1+ => a a 4000 < AGAIN? ;
: main 0 250 => k BEGIN block k 1 - => k k AGAIN? . ;
main
