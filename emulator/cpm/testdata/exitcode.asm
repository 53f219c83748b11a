; Says that it failed, in CP/M 3's way (BDOS 108, DE = FF00). Right: a status other than 0.
        org 100h
        ld de,0FF00h
        ld c,108
        call 5
        jp 0
