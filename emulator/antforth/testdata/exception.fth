\ The Exception words.
DECIMAL
: SPOIL DROP 8 3 THROW ;
: REFUSE 77 SWAP ABORT" this is never shown" ;
: DEEP 1- DUP 0> IF RECURSE ELSE 99 THROW 1 THEN 2 ;
: BAD S" 1 no-such-word 2" EVALUATE 3 ;
: WORSE S" 4 BAD 5" EVALUATE 6 ;

{ 1 ' SPOIL CATCH -> 8 3 }
{ 1 2 ' ABORT CATCH -> 1 2 -1 }
{ 3 0 ' REFUSE CATCH -> 3 77 0 }
{ 3 1 ' REFUSE CATCH -> 3 77 -2 }
{ 5 4 ' DEEP CATCH -> 5 0 99 }
{ 6 7 ' WORSE CATCH 8 -> 6 7 -13 8 }
{ 9 1 0 ' / CATCH NIP NIP 0= -> 9 FALSE }
