(Fills a binary search tree with random keys, and measures it.)
HERE 12000 allot CONSTANT pool
0 VARIABLE free  0 VARIABLE root  7 VARIABLE seed
: random seed @ 31421 * 6927 + dup seed ! ;
: left CELL+ ;
: right 4 + ;
: node (key -- node) free @ => p  p !  0 p left !  0 p right !  p 6 + free !  p ;
: insert (key link --) => link => key
  BEGIN link @ IF
    link @ => p
    key p @ < IF p left ELSE p right THEN => link
  1 AGAIN? THEN
  key node link ! ;
: max => b => a  a b > IF a ELSE b THEN ;
EMPTY-WORD height
: height => p  p IF p left @ height p right @ height max 1+ ELSE 0 THEN ;
: grow pool free !  0 root !  2000 BEGIN random root insert 1 - dup AGAIN? drop ;
: main 0 200 => k BEGIN grow root @ height +  k 1 - => k  k AGAIN? . ;
main
