: main 10 BEGIN 50000 BEGIN dup 5 NATIVE Sys.EE.Write 5 NATIVE Sys.EE.Read drop 1 - dup AGAIN? drop 1 - dup AGAIN? ;
main
