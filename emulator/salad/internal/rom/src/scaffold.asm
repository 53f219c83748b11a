; Scaffolding, which exists only while the ROM is built. It is a second
; dictionary, searched first, for the names that users must not meet: the
; kernel's routines, and the helpers that the .sf files define.

.equ OTHER_LAST 5120    ; LAST of the dictionary that is not being extended
.equ ROUTINE_END 5122   ; where the next nameless routine goes
.equ LOOKUP_VECTOR 4604

.org 11264

begin:                  ; ( -- ) the builder starts here,
        tools_end LAST ASTOREW HERE ASTOREW DROP
        scaffold_end OTHER_LAST ASTOREW DROP
        kernel_end ROUTINE_END ASTOREW DROP
        lookup_both LOOKUP_VECTOR ASTOREW DROP HALT

compile_line:           ; ( -- ) and here, for each line that it puts in TIB
        CALL(interpret) HALT

lookup_both:            ; ( end start -- code-end xt )
        OVER OVER scaffold LAST ILOADW                  ; whichever LAST is in the scaffolding
        scaffold CGEQ JMP(.private) DROP OTHER_LAST ILOADW
.private: CALL(search) DUP CNZERO JMP(.found)
        DROP DROP OVER OVER DICTIONARY LAST ILOADW      ; and then the other one
        scaffold CLESS JMP(.public) DROP OTHER_LAST ILOADW
.public: CALL(search)
.found: LJMP(conclude)

swap_dictionaries:      ; ( -- )
        OTHER_LAST ILOADW OTHER_LAST LAST MEMCPYW NIP SWAP STOREW DROP RET

scaffold:

; ( -- ) Stand-ins, until the ROM has its own.
.macro c:       CALL(define) .end
.macro [        127 INLINING ASTOREB DROP .end
.macro ]        0 INLINING ASTOREB DROP .end
.macro \        10 CALL(skip_past) .end
.macro (        41 CALL(skip_past) .end
.macro ;        CALL(finish) .end

; ( -- ) Words between these two go into the scaffolding.
.macro private  CALL(swap_dictionaries) .end
.macro public   CALL(swap_dictionaries) .end

; ( -- ) r: NAME ... ;r compiles a nameless routine into the ROM. In the
; scaffolding, NAME is a call to it.
.macro r:       CALL(swap_dictionaries) CALL(define)
                ROUTINE_END ILOADW CALL(append_address) 218 CALL(append_byte)
                CALL(finish) CALL(swap_dictionaries)
                ROUTINE_END ILOADW HERE ASTOREW CODE ASTOREW DROP .end
.macro ;r       217 CALL(append_byte)
                HERE ILOADW ROUTINE_END ASTOREW DROP .end

; The kernel's routines, by the names that the .sf files use.
.word (dictionary) DICTIONARY .end          ; ( -- addr )
.word (c:)      CALL(define) .end           ; ( -- )
.word (;)       CALL(finish) .end           ; ( -- )
.word (cmps)    CALL(compare) .end          ; ( addr end start -- flag )
.word (eval)    CALL(interpret) .end        ; ( -- )
.word (ifind)   CALL(lookup) .end           ; ( end start -- code-end xt )
.word (in>|)    CALL(skip_past) .end        ; ( char -- )
.word (ins)     CALL(append_byte) .end      ; ( n -- )
.word (lit2)    CALL(append_address) .end   ; ( n -- )
.word (range)   CALL(append_range) .end     ; ( end start -- )
.word (word)    CALL(scan) .end             ; ( -- start all-digits end )
.word ?label    CALL(check_label) .end      ; ( -- )
.word ?line     CALL(check_line) .end       ; ( -- )
.word ?string   CALL(check_string) .end     ; ( -- )

scaffold_end:
