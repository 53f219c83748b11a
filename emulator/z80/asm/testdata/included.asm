included equ 42
        halt
