; What happens to a throw that nothing catches.

MESSAGE MACRO number, chars
        DW number
        TEXT chars
        ENDM

; The original has no text for these codes, so a program's THROW prints none. They
; name the cause only when the system raises them, in checks that the original lacks.
all_messages:
        MESSAGE -5, 'return stack overflow'
        MESSAGE -9, 'invalid memory address'
        MESSAGE -21, 'unsupported operation'
        MESSAGE -24, 'invalid numeric argument'
        MESSAGE -50, 'search-order underflow'
original_messages:
        MESSAGE -1, 'ABORT'
        MESSAGE -2, 'ABORT"'
        MESSAGE -3, 'stack overflow'
        MESSAGE -4, 'stack underflow'
        MESSAGE -8, 'dictionary overflow'
        MESSAGE -10, 'division by zero'
        MESSAGE -13, 'undefined word'
        MESSAGE -14, 'interpreting a compile-only word'
        MESSAGE -16, 'attempt to use zero-length string as a name'
        MESSAGE -17, 'pictured numeric output string overflow'
        MESSAGE -18, 'parsed string overflow'
        MESSAGE -22, 'control structure mismatch'
        MESSAGE -32, 'invalid name argument'
        MESSAGE -37, 'file I/O error'
        MESSAGE -38, 'file not found'
        MESSAGE -49, 'search-order overflow'
        MESSAGE -58, 'unexpected end of input'
        MESSAGE -258, 'bad operand'
        MESSAGE -259, 'nested CODE'
        MESSAGE -260, 'CODE needs name'
        MESSAGE -261, 'END-CODE without CODE'
        MESSAGE -262, 'LABEL must precede opcodes'
        MESSAGE -263, 'JR out of range'
        MESSAGE -264, 'too many labels'
        MESSAGE -265, 'too many fixups'
        MESSAGE -266, 'EQU outside CODE only'
        MESSAGE -267, 'bare integer'
        MESSAGE -268, 'unresolved label'
        MESSAGE -269, 'already fixed'
        MESSAGE -270, 'not in CODE'
        MESSAGE -271, 'disp range'
        MESSAGE -272, 'bit range'
        MESSAGE -273, 'bank switch from banked code'
        MESSAGE -274, 'return stack imbalance'
        DW 0

; ReportError prints the message, and tells the host so that a piped session fails.
        PRIVATE ReportError             ; ( n -- )
        DW Lit,HOST_ERROR, AskHost, Drop
        SAY 'error '
        DW Dup, DotDecimal, GetByte,program_threw
        _if
          DW Lit,original_messages
        _else
          DW Lit,all_messages
        _then
        _begin
          DW Dup, Fetch
        _while
          DW TwoDup, Fetch, Equal
          _if
            SAY ': '
            DW Dup, CellPlus, Count, Type
          _then
          DW CellPlus, Count, Plus
        _repeat
        DW TwoDrop, Cr, Exit

        PRIVATE Suspend                 ; ( n task -- )
        DW Lit,SUSPENDED, Over, Retire
        SAY 'task '
        DW TaskNumber, DotDecimal
        SAY ': '
        DW ReportError, Exit

uncaught:
        ld sp,(stack_base)
        ld ix,(return_base)
        call show_mapped
        ld de,uncaught.operator
        call is_operator
        jp z,go_on
        ld de,uncaught.task
        jp go_on
uncaught.operator:
        DW AbandonDefinition, DiscardBlock, Get,thrown, ReportError, Quit
uncaught.task:
        DW Get,thrown, Get,task, Suspend, ResumeOperator

ResumeOperator:                         ; ( -- )
        ld a,1
        ld (scheduling),a
        ld ix,operator
        ld (ix+TASK_STATUS),AWAKE
        jp resume
