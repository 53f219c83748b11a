(Splits a sentence into words, and counts the keywords and numbers in it.)
HERE 32 allot CONSTANT token
0 VARIABLE value  0 VARIABLE score
: sentence "if_12_apples_then_0x30_pears_else_7_plums_and_a_quince_while_it_lasts_ ;
: keyword? token 'if streq token 'then streq || token 'else streq || token 'while streq || ;
: weigh token value atoi IF value @ ELSE keyword? THEN score @ + score !  token BufReset ;
: split => s  1 => i
  BEGIN
    s i + readb => c
    c 32 == IF weigh ELSE c token BufAdd THEN
    i 1+ => i
  i s readb <= AGAIN? ;
: main 40000 BEGIN sentence split 1 - dup AGAIN? drop score @ . ;
main
