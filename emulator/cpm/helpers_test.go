package cpm

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/z80/asm"
)

// A test program can use these macros, and the routines of the epilogue.
const prologue = `
        org     100h
bdos    macro   function, argument
        if      !nul argument
        ld      de,argument
        endif
        ld      c,function
        call    5
        endm
host    macro   letter, argument
        ld      b,letter
        bdos    231, argument
        endm
bios    macro   offset
        ld      a,offset
        call    via.bios
        endm
say     macro   text
        local   string, after
        jr      after
string: db      text, '$'
after:  bdos    9, string
        endm
`

const epilogue = `
        jp      0
via.bios:                       ; A is the offset of an entry
        ld      hl,(1)
        ld      l,a
        jp      (hl)
show.hl:                        ; prints HL and a space; keeps all but AF
        ld      a,h
        call    digits
        ld      a,l
show:   call    digits          ; the same for A
        ld      a,' '
        jr      putc
digits: push    af
        rrca
        rrca
        rrca
        rrca
        call    digit
        pop     af
digit:  and     0Fh
        add     a,90h
        daa
        adc     a,40h
        daa
putc:   push    bc
        push    de
        push    hl
        ld      e,a
        bdos    6
        pop     hl
        pop     de
        pop     bc
        ret
`

// assemble builds a test program. A backslash between spaces also ends a line.
func assemble(t testing.TB, source string) []byte {
	t.Helper()
	text := prologue + strings.ReplaceAll(source, ` \ `, "\n") + epilogue
	program, err := asm.Assemble(fstest.MapFS{"t.asm": {Data: []byte(text)}}, "t.asm")
	if err != nil {
		t.Fatal(err)
	}
	return program.Code
}

type files = map[string][]byte

func typeWith(content files) emulator.Type {
	return NewType(func() (files, error) { return content, nil })
}

// atPrompt returns a machine at A> that has the program as T.COM.
func atPrompt(t testing.TB, options emulator.Options, source string) *machinetest.Driver {
	t.Helper()
	d := machinetest.New(t, typeWith(files{"T.COM": assemble(t, source)}), options)
	d.Settle()
	return d
}

// launch returns a machine that is about to run the program.
func launch(t testing.TB, options emulator.Options, source string) *machinetest.Driver {
	t.Helper()
	d := machinetest.New(t, typeWith(files{"T.COM": assemble(t, source)}), options)
	if err := d.Machine.(emulator.Launcher).Launch("t"); err != nil {
		t.Fatal(err)
	}
	return d
}

// bootInto returns a machine that is about to boot into the program.
func bootInto(t testing.TB, source string) *machinetest.Driver {
	t.Helper()
	system := System{Files: files{"T.COM": assemble(t, source)}, Resident: "T.COM"}
	typ := emulator.Type{Enter: '\r', New: func(o emulator.Options) (emulator.Machine, error) { return New(o, system) }}
	return machinetest.New(t, typ, emulator.Options{})
}

// A programCase is a program, its input and all that it must print.
type programCase struct{ name, source, input, want string }

func runPrograms(t *testing.T, options emulator.Options, cases []programCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			d := launch(t, options, c.source)
			expect(t, "output", d.Type(c.input), c.want)
			expect(t, "stop", d.Last.Stop, emulator.Exited)
		})
	}
}

func expect[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s = %q, want %q", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func expectIn(t testing.TB, output, want string) {
	t.Helper()
	if !strings.Contains(output, want) {
		t.Errorf("output %q lacks %q", output, want)
	}
}

func drivesOf(d *machinetest.Driver) emulator.Drives { return d.Machine.(emulator.Drives) }

func put(t testing.TB, d *machinetest.Driver, drive byte, name, content string) {
	t.Helper()
	if err := drivesOf(d).WriteFile(drive, name, []byte(content)); err != nil {
		t.Fatal(err)
	}
}

func get(t testing.TB, d *machinetest.Driver, drive byte, name string) string {
	t.Helper()
	data, err := drivesOf(d).ReadFile(drive, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
