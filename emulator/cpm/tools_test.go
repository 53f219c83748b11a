package cpm

import (
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

// These programs treat the system as well-known tools do.

// submitter writes a batch file as SUBMIT does, last command first.
const submitter = `
        bdos 19,fcb \ bdos 22,fcb
        irp line, last, answer, second, first
        bdos 26,line \ bdos 21,fcb
        endm
        bdos 16,fcb \ jp 0
fcb:    db 0,"$$$     SUB" \ ds 21
first:  db 4,"FEED",0
second: db 3,"ASK",0
answer: db 3,"yes",0
last:   db 7,"DIR T.*",0`

// feeder stays below the CCP as XSUB does. It answers function 10 from the
// batch file, and turns a warm boot into a return so that it is not removed.
const feeder = `
        ld hl,0E900h \ ld (hl),0C3h \ ld hl,filter \ ld (0E901h),hl
        ld hl,(6) \ ld (system+1),hl \ ld hl,0E900h \ ld (6),hl
        ld hl,rejoin \ ld (1),hl \ pop hl \ ld (back+1),hl
back:   jp 0
rejoin: ld sp,4000h \ say "(active)" \ jr back
filter: ld a,c \ cp 10
system: jp nz,0
        push de \ bdos 15,fcb \ inc a \ pop de \ ld c,10 \ jr nz,feed \ inc a \ jr system
feed:   push de \ ld hl,fcb+15 \ ld a,(hl) \ dec a \ ld (fcb+32),a \ bdos 20,fcb
        ld hl,fcb+15 \ dec (hl) \ dec hl \ ld (hl),0 \ bdos 16,fcb
        pop de \ inc de \ ld hl,80h \ ld bc,8 \ ldir \ ret
fcb:    db 1,"$$$     SUB" \ ds 21`

func TestABatchFileFeedsAProgram(t *testing.T) {
	const high = `jp start \ org 3000h \ start: ` // out of the next program's way
	d := machinetest.Boot(t, typeWith(files{
		"T.COM": assemble(t, submitter), "FEED.COM": assemble(t, high+feeder),
		"ASK.COM": assemble(t, `bdos 10,line \ bdos 9,line+2 \ jp 0 \ line: db 20 \ ds 8 \ db '$'`),
	}))
	output := d.Type("t\n")
	expectIn(t, output, "A>FEED\r\n\r\nA>ASK\r\nyes")
	expectIn(t, output, "(active)\r\nA>DIR T.*\r\nA: T        COM")
}

func TestADebuggerTakesOverTheTopOfMemory(t *testing.T) {
	runPrograms(t, emulator.Options{}, []programCase{{"a breakpoint, and a lower BDOS entry", `
        ld hl,0E000h \ ld de,0E001h \ ld bc,16FFh \ ld (hl),0FFh \ ldir
        ld a,0C3h \ ld (0E000h),a \ ld hl,(6) \ ld (0E001h),hl \ ld hl,0E000h \ ld (6),hl \ ld sp,hl
        ld (38h),a \ ld hl,stop \ ld (39h),hl \ jp 0F6FFh
stop:   say "*" \ pop hl \ dec hl \ call show.hl \ bdos 0`, "", "*F6FF "}})
}
