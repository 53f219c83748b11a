; The tools, which the host carries out, and the hook by which it looks at each
; token. They end where the .sf files' first entry begins, so that every word
; of the language keeps the address that faults have always printed.

.equ TOOL 49            ; the port that takes one of these requests:
.equ VET 0
.equ HELP 1
.equ WORDS 2
.equ STACK 3
.equ SEE 4

.org 1420

scan_vetted:            ; ( -- start all-digits end ) faults if the token is a slip
        CALL(scan) VET TOOL ASTOREB DROP RET

.org DICTIONARY

.word see   NOP SEE TOOL ASTOREB DROP .end      ; ( -- ) shows the next token's code
.word .s    NOP STACK TOOL ASTOREB DROP .end    ; ( -- )
.word words NOP WORDS TOOL ASTOREB DROP .end    ; ( -- )
.word help  NOP HELP TOOL ASTOREB DROP .end     ; ( -- ) about the next token, if any

tools_end:
