; The saladforth kernel: just enough to read source and compile it. It has no
; dictionary of its own; the .sf files give its routines their names.
;
; A routine inherits its caller's pending condition, so one that branches
; starts with 0 JMP, which goes nowhere and sets TAKE_JMP.

.equ DICTIONARY 1442    ; the first entry; nameless routines lie below it
.equ MEMORY_END 16384
.equ LOOKUP 127         ; the vector that finds words
.equ REPORT 48          ; the port that takes the text of an error
.equ NO_INLINE 64

.equ INE 9216           ; just past the line
.equ IN 9218            ; the next unparsed byte
.equ CODE 9220          ; xt of the newest word, finished or not
.equ LAST 9224          ; just past the newest finished entry
.equ HERE 9228          ; the next free byte
.equ INLINING 9232
.equ TIB 9472           ; the line buffer

.org 128

; ---- Errors. The host prints the report, tidies up and prompts again.

report:                 ; ( end start -- )
        0 JMP
.next:  OVER CGEQ JMP(.done)
        DUP ILOADB REPORT ASTOREB DROP INC LOOP(.next)
.done:  DROP DROP RET

abort:                  ; ( end start -- ) never returns
        CALL(report) 0 INT

; ( -- ) Each of these returns only if the caller's pending conditions all hold.
check_room:       JMP(.ok) "dictionary full" LJMP(abort) .ok: RET
check_definition: JMP(.ok) "definition" LJMP(abort) .ok: RET
check_label:      JMP(.ok) "label" LJMP(abort) .ok: RET
check_string:     JMP(.ok) "string" LJMP(abort) .ok: RET
check_line:       JMP(.ok) "line too long" LJMP(abort) .ok: RET

; ---- Parsing

scan:                   ; ( -- start all-digits end ) the next token
        0 JMP IN ILOADW DEC
.blank: INC INE ILOADW CLESS DUP ILOADB 33 CLESS DROP LOOP(.blank)
        1 OVER
.next:  INE ILOADW CLESS DUP ILOADB 33 CGEQ DROP JMP(.char)
        IN ASTOREW RET
.char:  DUP ILOADB 48 CGEQ 58 CLESS DROP JMP(.digit)
        NIP 0 SWAP
.digit: INC LOOP(.next)

skip_past:              ; ( char -- ) moves IN past it, or beyond the line
        0 JMP IN ILOADW DEC
.next:  INC INE ILOADW CLESS OVER OVER ILOADB CNEQ DROP LOOP(.next)
        INC IN ASTOREW DROP DROP RET

number:                 ; ( start end -- n )
        2 FSET 0
.digit: 10 MUL RPICK(0) ILOADB ADD 48 SUB
        RPICK(0) INC RPICK(1) CLESS RMOV(0) LOOP(.digit)
        1 FKEEP RET

; ---- Finding words

compare:                ; ( addr end start -- flag ) 127 if the bytes are equal
        0 JMP 3 FSET
.next:  RPICK(0) ILOADB OVER ILOADB CNEQ DROP JMP(.differ)
        RPICK(0) INC RMOV(0) INC OVER CLESS LOOP(.next)
        127 1 FKEEP RET
.differ: 0 1 FKEEP RET

search:                 ; ( end start floor entry-end -- code-end xt ) xt is 0 if absent
        0 JMP 4 FSET
        RPICK(0) RPICK(1) SUB SWAP JMP(.more)           ; slot 3 is the name's length
.same:  SUB DUP RPICK(0) RPICK(1) CALL(compare) CZERO JMP(.older)
        RPICK(3) ADD INC INC 2 FKEEP RET
.entry: DEC DEC DUP DUP ILOADB SUB OVER INC ILOADB 7 SHL SUB    ; code-end xt
        DEC DEC DUP ILOADB RPICK(3) CEQ LOOP(.same)             ; code-end name-end length
        SUB
.older: NIP
.more:  RPICK(2) CNEQ RPICK(2) CGEQ LOOP(.entry)
        0 2 FKEEP RET

lookup:                 ; ( end start -- code-end xt )
        0 JMP OVER OVER DICTIONARY LAST ILOADW CALL(search)
conclude:               ; ( end start code-end xt -- code-end xt )
        DUP CZERO JMP(.unknown)
        4 FSET 2 FKEEP RET
.unknown:
        DROP DROP "unknown word " CALL(report) LJMP(abort)

; ---- Compiling

append_byte:            ; ( n -- )
        0 JMP HERE ILOADW MEMORY_END CLESS CALL(check_room)
        SWAP STOREB INC HERE ASTOREW DROP RET

append_range:           ; ( end start -- )
        0 JMP
.next:  OVER CGEQ JMP(.done)
        DUP ILOADB CALL(append_byte) INC LOOP(.next)
.done:  DROP DROP RET

append_address:         ; ( n -- ) as two LITs
        DUP 7 SHR CALL(append_byte) 127 AND LJMP(append_byte)

define:                 ; ( -- ) starts an entry named by the next token
        0 JMP CALL(scan) NIP SWAP
        OVER OVER SUB 1 CGEQ 128 CLESS CALL(check_definition)
        HERE LAST MEMCPYW DROP DROP
        SWAP NSWAP CALL(append_range) CALL(append_byte) 0 CALL(append_byte)
        CODE HERE MEMCPYW DROP DROP RET

finish:                 ; ( -- ) ends the open entry with RET and its size
        0 JMP LAST ILOADW CODE ILOADW CLESS DROP CALL(check_definition)
        217 CALL(append_byte)
        HERE ILOADW CODE ILOADW SUB
        DUP 127 AND CALL(append_byte) 7 SHR CALL(append_byte)
        LAST HERE MEMCPYW DROP DROP RET

; ---- The interpreter

interpret:              ; ( -- ) from IN to INE
        0 JMP
.next:  127 FSET CALL(scan_vetted) SWAP CZERO JMP(.name)
        OVER CEQ JMP(.done)
        CALL(number) INLINING ILOADB CZERO LOOP(.next)
        CALL(append_byte) LOOP(.next)
.name:  SWAP LOOKUP INT
        INLINING ILOADB CNZERO DUP DEC ILOADB NO_INLINE AND CZERO JMP(.copy)
        NIP CALL LOOP(.next)
.copy:  SWAP DEC SWAP CALL(append_range) LOOP(.next)
.done:  DROP DROP TIB IN ASTOREW INE ASTOREW DROP RET

kernel_end:
