; The shortest program, for timing the start of a run.
        org     100h
        ret
