package asm_test

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"forthbay/emulator/z80/asm"
)

func assemble(source string) (*asm.Program, error) {
	return asm.Assemble(fstest.MapFS{
		"t.asm":         {Data: []byte(source)},
		"lib/outer.asm": {Data: []byte("include inner.asm\ninclude \"lib/inner.asm\"\n")},
		"lib/inner.asm": {Data: []byte("nop\n")},
		"bad.asm":       {Data: []byte("\nld a\n")},
	}, "t.asm")
}

func TestCode(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"nothing", "; at all", ""},
		{"CR LF, a byte-order mark and CP/M's padding", "\uFEFFnop\r\nhalt\r\n\x1A\x1A", "00 76"},
		{"CR alone ends a comment", "nop ; one\rhalt\r", "00 76"},
		{"no-break spaces", "\u00A0 ld\u00A0a,b", "78"},
		{"UTF-16", "\xFF\xFEn\x00o\x00p\x00", "00"},
		{"a string in Latin-1", "db '\xE9'", "E9"},
		{"a macro that makes a macro", "outer macro name,v\nname macro\ndb v\nendm\nendm\nouter one,1\nouter two,2\none\ntwo", "01 02"},
		{"a local hides a global only for a while", "x equ 7\nproc\nlocal x\ndb x\nx:\nendp\ndb x", "01 07"},
		{"a chain of forward references", "dw x\nx equ y+1\ny equ w+1\nw equ 1", "03 00"},
		{"a size that depends on a later name", "jr over\nds size\nover:\nsize equ 2", "18 02 00 00"},
		{"ORG backwards patches", "db 1,2,3\norg 1\ndb 9", "01 09 03"},
		{"the last byte of memory", "org 0FFFFh\ndb 1", "01"},
		{"includes, beside the file and from the top", "include lib/outer.asm", "00 00"},
		{"IFDEF sees only what came before", "x:\nifdef x\ndb 1\nendif\nifndef y\ndb 2\nendif\ny:", "01 02"},
		{"skipped lines need make no sense", "if 0\n'oops {\nendif\nnop", "00"},
		{"LOCAL in each round of REPT", "rept 2\nlocal x\nx: db x\nendm", "00 01"},
		{"a sign after an operator", "db 2*-1", "FE"},
		{"forms that pasmo lacks", "in f,(c)\nout (c),0\nset 1,(ix+2),a", "ED 70 ED 71 DD CB 02 CF"},
	} {
		program, err := assemble(c.source)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := fmt.Sprintf("% X", program.Code); got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}

func TestOriginAndSymbols(t *testing.T) {
	program, err := assemble("org 200h\nlate: nop\norg 100h\nproc\nlocal hidden\nhidden:\nEarly: nop\nendp\nn defl 1\nn defl 2")
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]uint16{"late": 0x200, "Early": 0x100, "n": 2}
	if program.Origin != 0x100 || len(program.Code) != 0x101 || !maps.Equal(program.Symbols, want) {
		t.Errorf("%d bytes at %04X with %v, want 257 at 0100 with %v", len(program.Code), program.Origin, program.Symbols, want)
	}
}

var errorCases = []struct{ source, want string }{
	{"nop\nld a,missing", "t.asm:2: missing is not defined"},
	{"jr missing+1000", "t.asm:1: missing is not defined"},
	{"db n\nn defl 1", "t.asm:1: n is not defined"},
	{"x: nop\nx: nop", "t.asm:2: x is already defined at t.asm:1"},
	{"x equ x+1", "t.asm:1: the value of x never settles"},
	{"lod a,b", "t.asm:1: lod is not an instruction or a macro"},
	{"x: lod a,b", "t.asm:1: lod is not an instruction or a macro"},
	{"ld b,(1234h)", "t.asm:1: the Z80 has no instruction ld b,(1234h)"},
	{"ld ixh,(ix+1)", "t.asm:1: the Z80 has no instruction ld ixh,(ix+1)"},
	{"ld a,256", "t.asm:1: 256 does not fit in a byte"},
	{"jr $+130", "t.asm:1: a jump of 128 is outside -128 to 127"},
	{"ld a,(ix-129)", "t.asm:1: a displacement of -129 is outside -128 to 127"},
	{"bit 8,a", "t.asm:1: a number is out of range in bit 8,a"},
	{"rst 9", "t.asm:1: a number is out of range in rst 9"},
	{"dw 65536", "t.asm:1: 65536 is not a 16-bit number"},
	{"dw 1/0", "t.asm:1: division by zero"},
	{"dw (1", `t.asm:1: expected ")"`},
	{"dw 1 2", `t.asm:1: unexpected "2" in an expression`},
	{"dw 1,", "t.asm:1: the expression ends too soon"},
	{"dw 'ab'", `t.asm:1: the string "ab" is not one character`},
	{"db ‘a’", `t.asm:1: unexpected character "‘"`},
	{"db 'open", "t.asm:1: the string has no closing quote"},
	{"and: nop", `t.asm:1: "and" is reserved and cannot be a name`},
	{"C equ 1", `t.asm:1: "c" is reserved and cannot be a name`},
	{"org 0FFFFh\ndw 1", "t.asm:2: the code runs past address 0FFFFh"},
	{"if 1\nnop", "t.asm:1: IF without ENDIF"},
	{"else", "t.asm:1: ELSE without IF"},
	{"x macro\nnop", "t.asm:1: MACRO without ENDM"},
	{"endm", "t.asm:1: ENDM without MACRO, REPT or IRP"},
	{"proc\nnop", "t.asm:1: PROC without ENDP"},
	{"exitm", "t.asm:1: EXITM outside a macro"},
	{"local x", "t.asm:1: LOCAL outside a macro or PROC"},
	{"if 1\n.error too big\nendif", "t.asm:2: too big"},
	{"x macro v\ndb v\nendm\nx 300", "t.asm:2: 300 does not fit in a byte, from t.asm:4"},
	{"include bad.asm", "bad.asm:2: the Z80 has no instruction ld a, from t.asm:1"},
	{"include none.asm", "t.asm:1: open none.asm: file does not exist"},
	{"include t.asm", "t.asm:1: includes and macros nest too deeply"},
	{"x macro\nx\nendm\nx", "t.asm:2: PROCs and macros nest too deeply"},
	{"rept 65535\nrept 65535\nendm\nendm", "t.asm:2: the source expands too far"},
	{"dw " + strings.Repeat("(", 1000), "t.asm:1: the expression nests too deeply"},
}

func TestErrors(t *testing.T) {
	for _, c := range errorCases {
		if _, err := assemble(c.source); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%q: %v, want %s", c.source, err, c.want)
		}
	}
}

func FuzzAssemble(f *testing.F) {
	syntax, err := os.ReadFile("testdata/syntax.asm")
	if err != nil {
		f.Fatal(err)
	}
	for paragraph := range strings.SplitSeq(string(syntax), "\n\n") {
		f.Add(paragraph)
	}
	for _, c := range errorCases {
		f.Add(c.source)
	}
	located := regexp.MustCompile(`^[a-z/]+\.asm:\d+: `)
	f.Fuzz(func(t *testing.T, source string) {
		program, err := assemble(source)
		if err != nil && !located.MatchString(err.Error()) {
			t.Errorf("the error %q names no file and line", err)
		}
		if err == nil && int(program.Origin)+len(program.Code) > 0x10000 {
			t.Errorf("%d bytes at %04X", len(program.Code), program.Origin)
		}
	})
}

// BenchmarkMacros assembles 10,000 lines in the style of a Forth's kernel.
func BenchmarkMacros(b *testing.B) {
	var source strings.Builder
	source.WriteString("link defl 0\nword macro label,name\nlocal last\ndw link\nlink defl $-2\ndb last-$-1,name\nlast:\nlabel:\nendm\n")
	source.WriteString("next macro\nex de,hl\nld e,(hl)\ninc hl\nld d,(hl)\ninc hl\nex de,hl\njp (hl)\nendm\n")
	for i := range 2000 {
		fmt.Fprintf(&source, "word w%d,'name'\n ld a,(ix+1) ; a comment\n call w%d\n push bc\n next\n", i, 1999-i)
	}
	for b.Loop() {
		if _, err := assemble(source.String()); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkFirmware assembles the largest source that we have.
func BenchmarkFirmware(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := asm.Assemble(os.DirFS("../../antforth/firmware"), "main.asm"); err != nil {
			b.Fatal(err)
		}
	}
}
