package asm

import (
	"bytes"
	"strings"
	"testing"
)

func TestAssemble(t *testing.T) {
	for _, tt := range []struct {
		source string
		want   []byte
	}{
		{"DUP ADD ; RET", []byte{208, 193}},
		{"OVER RPICK(0) RSWAP(1) RMOV(2)", []byte{188, 128, 133, 138}},
		{"0 128 16384", []byte{0, 209, 1, 0, 209, 1, 0, 0}},
		{".equ five 5 five", []byte{5}},
		{"a: 1 JMP(.x) DUP .x: LOOP(a)", []byte{1, 209, 1, 219, 208, 5, 220}},
		{"a: JMP(.x) .x: b: .x: LOOP(.x)", []byte{0, 219, 0, 220}},
		{"CALL(later) later: LJMP(later)", []byte{1, 3, 218, 1, 3, 221}},
		{`"a; b"`, []byte{4, 219, 'a', ';', ' ', 'b', 1, 6, 209, 1, 2}},
		{".word w DUP .end", []byte{'w', 1, 0, 208, 217, 2, 0}},
		{".macro ; .end", []byte{';', 1, 64, 217, 1, 0}},
	} {
		program, err := Assemble(File{"test", ".org 128 " + tt.source + "\nend:"})
		if err != nil {
			t.Errorf("%s: %v", tt.source, err)
		} else if got := program.Image[128:program.Symbols["end"]]; !bytes.Equal(got, tt.want) {
			t.Errorf("%s = %d, want %d", tt.source, got, tt.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"DUP\nFROB":      "test:2: FROB is not defined",
		"a: a:":          "defined twice",
		"a: JMP(a)":      "wrong side",
		"RPICK(16)":      "no slot 16",
		"DUP(1)":         "takes no operand",
		".equ x":         "operand is missing",
		"x a: .equ x 1":  "a moved",
		".org 16384 DUP": "past the end",
		"a: " + strings.Repeat("DUP ", 128) + "LOOP(a)": "out of reach",
		`"` + strings.Repeat("x", 128) + `"`:            "over 127 bytes",
	} {
		if _, err := Assemble(File{"test", source}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: error %v, want %q", source, err, want)
		}
	}
}
