package asm

import (
	"fmt"
	"testing"
)

func TestLoad(t *testing.T) {
	for _, tt := range []struct{ name, text, want string }{
		{"source", ":A #1\n; note\n:*b\n halt\n:C", "x1V [{A 0 false} {A.b 2 true} {C 3 false}] lines 1 4"},
		{"a listing", "x1\n\nV", "x1V [] lines 1 3"},
		{"a table", "Tags\n----\nB | x0002\nA | x0000\nCode\n----\nx1\nV", "x1V [{A 0 false} {B 2 false}] lines 7 8"},
		{"an empty table", "Tags\n----\nCode\n----\nx1V", "x1V [] lines 5 5"},
		{"code that looks like a row", "x1|x2\nV", "x1|x2V [] lines 1 1"},
	} {
		p, err := Load([]byte(tt.text))
		if err != nil {
			t.Fatalf("%s: %v", tt.name, err)
		}
		if got := fmt.Sprintf("%s %v lines %d %d", p.Code, p.Tags, p.Line(0), p.Line(2)); got != tt.want {
			t.Errorf("%s: got %s, want %s", tt.name, got, tt.want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add("Tags\n----\nA | x0000\nCode\n----\nx1V\n3 bytes")
	f.Add(":A &*b jmp\n:*b halt")
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := Load([]byte(text)); err == nil && (len(p.Code) == 0 || p.Line(len(p.Code)-1) == 0) {
			t.Errorf("%q gives %+v", text, p)
		}
	})
}
