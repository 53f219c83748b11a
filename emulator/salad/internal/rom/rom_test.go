package rom

import (
	"strings"
	"testing"

	"forthbay/emulator/salad/internal/asm"
)

func TestMistakesInTheSourceAreLocated(t *testing.T) {
	tooMuch := strings.Repeat(strings.Repeat("0 ", 100)+"\n", 30)
	for source, want := range map[string]string{
		"\nfrob":                            "test.sf:2: unknown word frob",
		"1 2":                               "test.sf leaves 2 cells",
		strings.Repeat(" ", 256):            "test.sf:1: the line is over 255 bytes",
		"c: w [ " + tooMuch:                 "the ROM is over 4096 bytes",
		"r: w [ " + tooMuch[:2010] + "] ;r": "dictionary full",
	} {
		_, err := build(read(kernelFiles), []asm.File{{Name: "test.sf", Text: source}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: error %v, want %q", source, err, want)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	for b.Loop() {
		if _, err := build(read(kernelFiles), read(forthFiles)); err != nil {
			b.Fatal(err)
		}
	}
}
