; Reasons tell the host which check has failed, since one throw code may stand
; for several. Each is a number in the high byte, and the negated code in the low.
; The numbers are a stored format; errors.go has their texts.

UNKNOWN_WORD    EQU  1 * 256 + 13
ABORT_TEXT      EQU  2 * 256 + 2
OPEN_DEFINITION EQU  3 * 256 + 58
OPEN_COMMENT    EQU  4 * 256 + 58
OPEN_CONDITION  EQU  5 * 256 + 58
OPEN_STRING     EQU  6 * 256 + 58
OPEN_BRANCH     EQU  7 * 256 + 22
OPEN_LOOP       EQU  8 * 256 + 22
OPEN_BEGIN      EQU  9 * 256 + 22
OPEN_CASE       EQU 10 * 256 + 22
NO_BRANCH       EQU 11 * 256 + 22
NO_LOOP         EQU 12 * 256 + 22
NO_BEGIN        EQU 13 * 256 + 22
NO_CASE         EQU 14 * 256 + 22
BIG_NUMBER      EQU 15 * 256 + 11
BIG_QUOTIENT    EQU 16 * 256 + 11
LONG_NAME       EQU 17 * 256 + 19
NESTED_HEADER   EQU 18 * 256 + 29
HIDDEN_DATA     EQU 19 * 256 + 9
DROPPED_BANK    EQU 20 * 256 + 9
UNSET_DEFER     EQU 21 * 256 + 21
NO_LATEST       EQU 22 * 256 + 21
ALLOT_TOO_LOW   EQU 23 * 256 + 8
FORGET_BUILT_IN EQU 24 * 256 + 15
FORGET_BANKED   EQU 25 * 256 + 15
MANY_LOCALS     EQU 26 * 256 + 8
TYPED_LOCAL     EQU 27 * 256 + 21
OPEN_LOCALS     EQU 28 * 256 + 58
NO_WORDLIST     EQU 29 * 256 + 24
NO_TASK_ROOM    EQU 30 * 256 + 8
BANKED_CODE     EQU 31 * 256 + 21
DEEP_LOAD       EQU 32 * 256 + 5
LONG_STRING     EQU 33 * 256 + 18
WARM_BOOT       EQU 34 * 256 + 28
SYSTEM_STORE    EQU 35 * 256 + 9
EARLY_EXIT      EQU 36 * 256 + 25
NO_INDEX        EQU 37 * 256 + 22
SYSTEM_RANGE    EQU 38 * 256 + 9
RETURN_STACK    EQU 39 * 256 + 22
BIG_BYTE        EQU 40 * 256 + 11
FORGOTTEN_XT    EQU 41 * 256 + 21
OPEN_TEST       EQU 42 * 256 + 58
