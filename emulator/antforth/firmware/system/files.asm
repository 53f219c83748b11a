; The File-Access word set, which the host carries out. A file id is the address
; of its slot.

HOSTED  MACRO label, name, count, service
        COLON label, name, count
        DW Host,service, Exit
        ENDM

        CONST ReadOnly, 'R/O', 0        ; ( -- fam )
        CONST ReadWrite, 'R/W', 1       ; ( -- fam )
        CONST WriteOnly, 'W/O', 2       ; ( -- fam )

        COLON Bin, 'BIN', 1             ; ( fam1 -- fam2 )
        DW Lit,4, BitOr, Exit

        HOSTED OpenFile, 'OPEN-FILE', 3, FILE_OPEN              ; ( addr u fam -- id ior )
        HOSTED CreateFile, 'CREATE-FILE', 3, FILE_CREATE        ; ( addr u fam -- id ior )
        HOSTED CloseFile, 'CLOSE-FILE', 1, FILE_CLOSE           ; ( id -- ior )
        HOSTED DeleteFile, 'DELETE-FILE', 2, FILE_DELETE        ; ( addr u -- ior )
        HOSTED FileStatus, 'FILE-STATUS', 2, FILE_STATUS        ; ( addr u -- fam ior )
        HOSTED RenameFile, 'RENAME-FILE', 4, FILE_RENAME        ; ( old u1 new u2 -- ior )
        HOSTED ReadFile, 'READ-FILE', 3, FILE_READ              ; ( addr u1 id -- u2 ior )
        HOSTED ReadLine, 'READ-LINE', 3, FILE_READ_LINE         ; ( addr u1 id -- u2 flag ior )
        HOSTED WriteFile, 'WRITE-FILE', 3, FILE_WRITE           ; ( addr u id -- ior )
        HOSTED WriteLine, 'WRITE-LINE', 3, FILE_WRITE_LINE      ; ( addr u id -- ior )
        HOSTED FilePosition, 'FILE-POSITION', 1, FILE_POSITION  ; ( id -- ud ior )
        HOSTED RepositionFile, 'REPOSITION-FILE', 3, FILE_REPOSITION    ; ( ud id -- ior )
        HOSTED FileSize, 'FILE-SIZE', 1, FILE_LENGTH            ; ( id -- ud ior )
        HOSTED ResizeFile, 'RESIZE-FILE', 3, FILE_RESIZE        ; ( ud id -- ior )
        HOSTED Dir, 'DIR', 0, PRINT_FILES                       ; ( -- )

; Every write goes straight to the drive, so only the id needs checking.
        COLON FlushFile, 'FLUSH-FILE', 1        ; ( id -- ior )
        DW FilePosition, Nip, Nip, Exit
