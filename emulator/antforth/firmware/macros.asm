; Macros for headers, stack checks and structured threads.

; TEXT lays down a counted string.
TEXT    MACRO chars
        LOCAL after
        DB after - $ - 1, chars
after:
        ENDM

; SAY prints a string from a thread.
SAY     MACRO chars
        DW Print
        TEXT chars
        ENDM

; ---- Headers ----

previous_header DEFL 0

; HEADER links all built-in words in one chain, which start-up sorts into the
; hash table. compiler/headers.asm has the layout.
HEADER  MACRO label, name, flags
        LOCAL after
        DW previous_header
previous_header DEFL $ - 2
        DB after - $ - 1 + flags, name
after:
label:
        ENDM

; CODE starts a word in machine code.
CODE    MACRO label, name
        HEADER label, name, 0
        ENDM

; ENTER starts a thread that throws -4 unless the stack holds count cells.
ENTER   MACRO count
        IF count
        call enter_checked + ENTRY_SIZE * (count - 1)
        ELSE
        call do_colon
        ENDIF
        ENDM

; COLON starts a threaded word that takes count cells.
COLON   MACRO label, name, count
        HEADER label, name, 0
        ENTER count
        ENDM

; IMMED starts an immediate threaded word.
IMMED   MACRO label, name
        HEADER label, name, IMMEDIATE_FLAG
        call do_colon
        ENDM

; COMPILER starts an immediate threaded word that needs an open definition.
COMPILER MACRO label, name
        HEADER label, name, IMMEDIATE_FLAG + COMPILE_ONLY_FLAG
        call enter_compiling
        ENDM

; PRIVATE starts a threaded word that has no name.
PRIVATE MACRO label
label:  call do_colon
        ENDM

CONST   MACRO label, name, value
        HEADER label, name, 0
        call do_constant
        DW value
        ENDM

; ---- The tool page ----
; What is seldom used lies in a page of its own, which is in the window only while it
; runs. So it cannot see the user's memory there, and needs helpers that lie outside.

tools_here DEFL 8000h

IN_TOOLS MACRO
system_here DEFL $
        ORG tools_here
        ENDM

IN_SYSTEM MACRO
tools_here DEFL $
        ORG system_here
        ENDM

; TOOL_STUB is an xt for the next code of the tool page, where assembly goes on.
TOOL_STUB MACRO
        rst FAR_VECTOR
        DB TOOL_SPACE
        DW tools_here
        IN_TOOLS
        ENDM

; TOOL is COLON in the tool page.
TOOL    MACRO label, name, count
        IN_SYSTEM
        HEADER label, name, 0
        TOOL_STUB
        ENTER count
        ENDM

; GATE is PRIVATE in the tool page, for a word that is called from outside.
GATE    MACRO label
        IN_SYSTEM
label:
        TOOL_STUB
        call do_colon
        ENDM

; ---- Machine code ----

NEXT    MACRO
        ex de,hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ex de,hl
        jp (hl)
        ENDM

; NEXT_AT_HL is NEXT with the instruction pointer in HL.
NEXT_AT_HL MACRO
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ex de,hl
        jp (hl)
        ENDM

; NEED throws -4 unless the stack holds count cells, and clears the carry.
NEED    MACRO count
        ld hl,(depth_limits + 2 * (count - 1))
        add hl,sp
        jp c,underflow
        ENDM

; ROOM throws -3 if the stack is full.
ROOM    MACRO
        ld hl,(full_limit)
        add hl,sp
        jp nc,overflow
        ENDM

; GROW is NEED and ROOM in one test: the distance from the limit has the high byte
; $FF for the first 128 cells, which every stack can hold.
GROW    MACRO count
        ld hl,(depth_limits + 2 * (count - 1))
        add hl,sp
        inc h
        call nz,check_deep
        ENDM

; RETURN_ROOM throws -5 if the return stack is full. It may change HL.
RETURN_ROOM MACRO
        ld a,ixh
        cp (iy+SAFE_PAGE_AT)
        call c,check_return
        ENDM

; TAKE checks for count cells, pushes BC so that all of them are on the Z80's
; stack, and switches to the shadow registers. The word ends with `jp give`.
TAKE    MACRO count
        IF count
        call take_checked + ENTRY_SIZE * (count - 1)
        ELSE
        call take_none
        ENDIF
        ENDM

; RAISE throws a code from machine code.
RAISE   MACRO number
        call raise
        DW number
        ENDM

; REFUSE is RAISE with one of the reasons.
REFUSE  MACRO why
        call refuse
        DW why
        ENDM

; ---- Control flow in threads ----
; These work as their Forth namesakes do, on a stack of assembler variables.

mark1   DEFL 0
mark2   DEFL 0
mark3   DEFL 0
mark4   DEFL 0

_begin  MACRO
mark5   DEFL mark4
mark4   DEFL mark3
mark3   DEFL mark2
mark2   DEFL mark1
mark1   DEFL $
        ENDM

DROP_MARK MACRO
mark1   DEFL mark2
mark2   DEFL mark3
mark3   DEFL mark4
mark4   DEFL mark5
        ENDM

SWAP_MARKS MACRO
swapped DEFL mark1
mark1   DEFL mark2
mark2   DEFL swapped
        ENDM

FORWARD MACRO word
        DW word
        _begin
        DW 0
        ENDM

BACKWARD MACRO word
        DW word, mark1
        DROP_MARK
        ENDM

_if     MACRO
        FORWARD ZeroBranch
        ENDM

_then   MACRO
landing DEFL $
        ORG mark1
        DW landing
        ORG landing
        DROP_MARK
        ENDM

_else   MACRO
        FORWARD Branch
        SWAP_MARKS
        _then
        ENDM

_until  MACRO
        BACKWARD ZeroBranch
        ENDM

_again  MACRO
        BACKWARD Branch
        ENDM

_while  MACRO
        _if
        SWAP_MARKS
        ENDM

_repeat MACRO
        _again
        _then
        ENDM

; _do is ?DO.
_do     MACRO
        FORWARD RunQueryDo
        _begin
        ENDM

_loop   MACRO
        BACKWARD RunLoop
        _then
        ENDM

_step   MACRO size
        DW Lit, size
        BACKWARD RunPlusLoop
        _then
        ENDM
