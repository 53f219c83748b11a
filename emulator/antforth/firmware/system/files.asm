; The File-Access word set. A file id is the address of its slot.

        CONST ReadOnly, 'R/O', 0        ; ( -- fam )
        CONST ReadWrite, 'R/W', 1       ; ( -- fam )
        CONST WriteOnly, 'W/O', 2       ; ( -- fam )

        COLON Bin, 'BIN', 1             ; ( fam1 -- fam2 )
        DW Lit,4, BitOr, Exit

; ---- Names ----

bad_name_chars:
        TEXT '*?/.:'

        PRIVATE Upper                   ; ( char1 -- char2 )
        DW Dup, Lit,'a', Lit,'z' + 1, Within, Bl, BitAnd, Minus, Exit

; NamePart copies one part of a name, and reports whether it is well formed.
        PRIVATE NamePart                ; ( addr u field size -- flag )
        DW TwoDup, Blank, Third, ULess
        _if
          DW Drop, TwoDrop, False, Exit
        _then
        DW True, TwoSwap, Bounds
        _do
          DW Index, CFetch, Upper, Third, CStore, Swap, OnePlus, Swap
          DW Index, CFetch, Lit,'!', Lit,RUBOUT, Within, BitAnd
          DW Lit,bad_name_chars, Count, Index, One, Search, Nip, Nip, ZeroEqual, BitAnd
        _loop
        DW Nip, Exit

full_stop:
        TEXT '.'

; SetName makes name_fcb name a file, and reports whether the name is good.
        PRIVATE SetName                 ; ( addr u -- flag )
        DW Lit,name_fcb, Lit,FCB_SIZE, Erase
        DW Over, OnePlus, CFetch, Is,':', Over, One, UGreater, BitAnd
        _if
          DW Over, CFetch, Upper, Offset,-'A', MinusRot, Lit,2, SlashString, Rot
        _else
          DW Lit,F_DRIVE, AskHost
        _then
        DW Dup, OnePlus, PutByte,name_fcb, Lit,16, ULess, ToR
        DW TwoDup, Lit,full_stop, Count, Search
        _if
          DW Rot, Over, Minus, MinusRot, One, SlashString
        _else
          DW Drop, Zero
        _then
        DW Lit,name_fcb + 9, Lit,3, NamePart, ToR
        DW Dup, ZeroUnequal, MinusRot, Lit,name_fcb + 1, Lit,8, NamePart
        DW BitAnd, TwoRFrom, BitAnd, BitAnd, Exit

; Fails runs a BDOS directory function.
        PRIVATE Fails                   ; ( fcb function -- flag )
        DW CallBdos, Is,255, Zero, PutByte,buffered, Exit

        PRIVATE NameFails               ; ( function -- flag )
        DW Lit,name_fcb, Swap, Fails, Exit

        COLON DeleteFile, 'DELETE-FILE', 2      ; ( addr u -- ior )
        DW SetName
        _if
          DW Lit,F_DELETE, NameFails, Negate, Exit
        _then
        DW One, Exit

        COLON FileStatus, 'FILE-STATUS', 2      ; ( addr u -- fam ior )
        DW ReadWrite, MinusRot, SetName
        _if
          DW Lit,F_OPEN, NameFails, Lit,2, BitAnd, Exit
        _then
        DW One, Exit

; RenameTo gives the file of name_fcb the name at addr.
        PRIVATE RenameTo                ; ( addr -- flag ) true if it fails
        DW Lit,name_fcb + 16, Lit,FCB_NAME_SIZE, CMove, Lit,F_RENAME, NameFails, Exit

        COLON RenameFile, 'RENAME-FILE', 4      ; ( old u1 new u2 -- ior )
        DW FileStatus, Nip, Lit,name_fcb, Lit,scratch, Lit,FCB_NAME_SIZE, CMove
        DW MinusRot, SetName, ZeroEqual, Over, Is,1, BitOr
        _if
          DW Drop, One, Exit
        _then
        DW ZeroEqual, GetByte,name_fcb, GetByte,scratch, Unequal, BitOr
        _if                             ; the new name is taken, or on another drive
          DW Lit,3, Exit
        _then
        DW Lit,scratch, RenameTo, Lit,2, BitAnd, Exit

; ---- Slots ----

        PRIVATE Select                  ; ( slot -- )
        DW Dup, Get,file, Unequal
        _if
          DW Zero, PutByte,buffered
        _then
        DW Put,file, Exit

        PRIVATE IsOpen                  ; ( slot -- flag )
        DW Offset,FILE_MODE, CFetch, ZeroUnequal, Exit

        PRIVATE UseFile                 ; ( id -- )
        DW Dup, Get,file, Unequal
        _if
          DW Dup, Offset,-files, Zero, Lit,FILE_SIZE, UmSlashMod, Lit,MAX_FILES - 1, UGreater
          DW BitOr, ThrowIf,-70
        _then
        DW Dup, IsOpen, ZeroEqual, ThrowIf,-70, Select, Exit

        PRIVATE UseFreeSlot             ; ( -- )
        DW Lit,files_end, Lit,files
        _do
          DW Index, IsOpen, ZeroEqual
          _if
            DW Index, Select, Index, Lit,FILE_SIZE, Erase, Unloop, Exit
          _then
        _step FILE_SIZE
        DW Fail,-69

; OpenNamed opens or makes the file of name_fcb in the slot in use.
        PRIVATE OpenNamed               ; ( fam function ior-if-it-fails -- id ior )
        DW Swap, NameFails
        _if
          DW Nip, Zero, Swap, Exit
        _then
        DW Drop, Lit,name_fcb, Field,FILE_FCB, Lit,FCB_SIZE, CMove
        DW Lit,3, BitAnd, OnePlus, Field,FILE_MODE, CStore, Get,file, Zero, Exit

        COLON OpenFile, 'OPEN-FILE', 3  ; ( addr u fam -- id ior )
        DW MinusRot, SetName
        _if
          DW UseFreeSlot, Lit,F_OPEN, Lit,2, OpenNamed, Exit
        _then
        DW Drop, Zero, One, Exit

        COLON CreateFile, 'CREATE-FILE', 3      ; ( addr u fam -- id ior )
        DW MinusRot, SetName
        _if
          DW UseFreeSlot, Lit,F_DELETE, NameFails, Drop, Lit,F_MAKE, Lit,3, OpenNamed, Exit
        _then
        DW Drop, Zero, One, Exit

        PRIVATE IsReadOnly              ; ( -- flag )
        DW Field,FILE_MODE, CFetch, Is,1, Exit

        COLON FlushFile, 'FLUSH-FILE', 1        ; ( id -- ior )
        DW UseFile, IsReadOnly
        _if
          DW Zero, Exit
        _then
        DW Field,FILE_FCB, Lit,F_CLOSE, Fails, Negate, Exit

        COLON CloseFile, 'CLOSE-FILE', 1        ; ( id -- ior )
        DW FlushFile, Zero, Field,FILE_MODE, CStore, Zero, Field,FILE_DEPTH, CStore, Exit

; ---- Reading and writing ----

        COLON ReadFile, 'READ-FILE', 3  ; ( addr u1 id -- u2 ior )
        DW UseFile, ReadBytes, Zero, Exit

        COLON ReadLine, 'READ-LINE', 3  ; ( addr u1 id -- u2 flag ior )
        DW UseFile, ReadText, Zero, Exit

        COLON WriteFile, 'WRITE-FILE', 3        ; ( addr u id -- ior )
        DW UseFile, IsReadOnly
        _if
          DW TwoDrop, One, Exit
        _then
        DW WriteBytes, Exit

line_end:
        DB RETURN, LINE_FEED

        COLON WriteLine, 'WRITE-LINE', 3        ; ( addr u id -- ior )
        DW WriteFile, QueryDup
        _if
          DW Exit
        _then
        DW Lit,line_end, Lit,2, WriteBytes, Exit

        PRIVATE Position                ; ( -- ud )
        DW Get,file, TwoFetch, Swap, Exit

        PRIVATE Seek                    ; ( ud -- )
        DW Swap, Get,file, TwoStore, Zero, PutByte,buffered, Exit

        COLON FilePosition, 'FILE-POSITION', 1  ; ( id -- ud ior )
        DW UseFile, Position, Zero, Exit

        COLON RepositionFile, 'REPOSITION-FILE', 3      ; ( ud id -- ior )
        DW UseFile, Dup, Lit,255, UGreater
        _if
          DW TwoDrop, Lit,5, Exit
        _then
        DW Seek, Zero, Exit

; A real BDOS counts only what the directory shows, hence the flush.
        COLON FileSize, 'FILE-SIZE', 1  ; ( id -- ud ior )
        DW FlushFile, Drop, Field,FILE_FCB, Lit,F_SIZE, CallBdos, Drop
        DW Field,FILE_FCB + FCB_RECORD, Dup, Fetch, Swap, CellPlus, CFetch
        DW Lit,128, Zero, DStar, Zero, Exit

; ---- CP/M 2.2 cannot shorten a file, so RESIZE-FILE makes a copy of the new size ----

spare_name:
        DB 'RESIZE  $$$'

; CopyRecord adds the next u bytes of the file to the copy, zeros past its end.
        PRIVATE CopyRecord              ; ( u -- flag ) true if it fails
        DW Lit,scratch, Lit,128, Lit,CTRL_Z, Fill, Lit,scratch, Swap, TwoDup, Erase, ReadBytes, Drop
        DW Lit,scratch, Lit,F_SET_DMA, CallBdos, Drop, Lit,name_fcb, Lit,F_WRITE, CallBdos
        DW One, Lit,name_fcb + FCB_RECORD, PlusStore, Exit

        PRIVATE MakeCopy                ; ( ud -- flag ) true if it fails
        DW Lit,name_fcb, Lit,FCB_SIZE, Erase, Field,FILE_FCB, CFetch, PutByte,name_fcb
        DW Lit,spare_name, Lit,name_fcb + 1, Lit,FCB_NAME_SIZE - 1, CMove
        DW Lit,F_DELETE, NameFails, Drop, Zero, Zero, Seek
        DW Lit,128, UmSlashMod, Lit,F_MAKE, NameFails, Swap, Zero
        _do
          DW Dup, ZeroEqual
          _if
            DW Drop, Lit,128, CopyRecord
          _then
        _loop
        DW Over, Over, ZeroEqual, BitAnd
        _if
          DW Over, CopyRecord, BitOr
        _then
        DW Nip, Lit,F_CLOSE, NameFails, BitOr, Exit

        COLON ResizeFile, 'RESIZE-FILE', 3      ; ( ud id -- ior )
        DW UseFile, IsReadOnly
        _if
          DW TwoDrop, One, Exit
        _then
        DW Dup, Lit,127, UGreater
        _if
          DW TwoDrop, Lit,5, Exit
        _then
        DW Position, TwoSwap, MakeCopy, MinusRot, Seek
        _if
          DW Lit,F_DELETE, NameFails, Drop, Lit,2, Exit
        _then
        DW Field,FILE_FCB, Lit,F_DELETE, Fails, Field,FILE_FCB, RenameTo, BitOr
        DW Field,FILE_FCB + FCB_NAME_SIZE, Lit,FCB_SIZE - FCB_NAME_SIZE, Erase
        DW Field,FILE_FCB, Lit,F_OPEN, Fails, BitOr, Lit,2, BitAnd, Exit
