(A defining word for stacks, with its operations in a dictionary of their own.)
: Stack (cells --) CREATE 0 , CELLS allot DOES> ;

Dict Stacks  Stacks DictUse
: top (stack -- addr) dup @ CELLS + ;
: push (v stack --) => s  s @ 1+ s !  s top ! ;
: pop (stack -- v) => s  s top @  s @ 1 - s ! ;
DictClear

8 Stack plates
10 plates IN Stacks push  20 plates IN Stacks push
plates IN Stacks pop .  plates IN Stacks pop .
