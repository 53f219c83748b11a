(Switches a virtual pin on and off, and reads it back.)
13 CONSTANT led
: show (--) led NATIVE Pin.ReadDigital IF '* ELSE '. THEN .str ;
: set (f --) led NATIVE Pin.WriteDigital  show  100 NATIVE Sys.Delay ;
: blink (n --) BEGIN 1 set 0 set  1 - dup AGAIN? drop ;

led NATIVE Pin.ModeOut  3 blink
