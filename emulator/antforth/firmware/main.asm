; ANTFORTH.COM: a direct-threaded Forth for CP/M 2.2, and an independent
; implementation of the design of AntForth (blowback/antforth).
;
; BC  top of the data stack      DE  instruction pointer
; SP  rest of the data stack     IX  return stack
; IY  the system's variables     HL, AF and the shadow set are scratch
;
; CamelCase labels are Forth words, to be listed in a thread. snake_case labels
; are variables and Z80 subroutines. Capitals are constants and macros.

        INCLUDE "macros.asm"
        INCLUDE "layout.asm"
        INCLUDE "reasons.asm"

        ORG 100h
        jp start

; The host enters here for a break, unless these 16 bytes have changed: then it
; reports a wreck. They come first so that a wild fill cannot miss them.
break_entry:
        jp on_break
        DB 'ANTFORTH.COM'
entry_mark:
        DB CTRL_Z

        INCLUDE "variables.asm"
        INCLUDE "system/host.asm"

        INCLUDE "kernel/inner.asm"
        INCLUDE "kernel/stack.asm"
        INCLUDE "kernel/arithmetic.asm"
        INCLUDE "kernel/multiply.asm"
        INCLUDE "kernel/double.asm"
        INCLUDE "kernel/guards.asm"
        INCLUDE "kernel/memory.asm"
        INCLUDE "kernel/exceptions.asm"

        INCLUDE "text/console.asm"
        INCLUDE "text/lines.asm"
        INCLUDE "text/format.asm"
        INCLUDE "text/numbers.asm"
        INCLUDE "text/parse.asm"
        INCLUDE "text/strings.asm"

        INCLUDE "compiler/space.asm"
        INCLUDE "compiler/headers.asm"
        INCLUDE "compiler/order.asm"
        INCLUDE "compiler/interpreter.asm"
        INCLUDE "compiler/sources.asm"
        INCLUDE "compiler/conditional.asm"
        INCLUDE "compiler/defining.asm"
        INCLUDE "compiler/literals.asm"
        INCLUDE "compiler/control.asm"
        INCLUDE "compiler/locals.asm"

        INCLUDE "system/files.asm"
        INCLUDE "system/include.asm"
        INCLUDE "system/heap.asm"
        INCLUDE "system/blocks.asm"
        INCLUDE "system/timer.asm"
        INCLUDE "system/scheduler.asm"
        INCLUDE "system/tasks.asm"
        INCLUDE "system/banks.asm"
        INCLUDE "system/errors.asm"
        INCLUDE "system/break.asm"

; Most of what follows lies in the tool page; see macros.asm.
        IN_TOOLS
        INCLUDE "assembler/operands.asm"
        INCLUDE "assembler/blocks.asm"
        INCLUDE "assembler/encode.asm"
        INCLUDE "assembler/forms.asm"

        INCLUDE "tools/tools.asm"
        INCLUDE "tools/words.asm"
        INCLUDE "tools/tester.asm"
        INCLUDE "tools/environment.asm"
        INCLUDE "tools/see.asm"
        INCLUDE "tools/disassembler.asm"
tools_end:
        IN_SYSTEM

LAST_HEADER EQU previous_header
        DS (0 - $) AND 255              ; so that an address is placed by its high byte
system_end:

; This runs once, and the dictionary then grows over it.
        INCLUDE "system/start.asm"

        IF system_end > MAIN_END - 32000
        .ERROR "a new machine must have 32,000 bytes free"
        ENDIF
        IF tools_end > tool_buffers
        .ERROR "the tools run into their buffers"
        ENDIF
