package rom

import (
	"bytes"
	"flag"
	"os"
	"strings"
	"testing"

	"forthbay/emulator/salad/internal/asm"
	"forthbay/internal/testenv"
)

func TestMistakesInTheSourceAreLocated(t *testing.T) {
	tooMuch := strings.Repeat(strings.Repeat("0 ", 100)+"\n", 30)
	for source, want := range map[string]string{
		"\nfrob":                            "test.sf:2: unknown word frob",
		"1 2":                               "test.sf leaves 2 cells",
		strings.Repeat(" ", 256):            "test.sf:1: the line is over 255 bytes",
		"c: w [ " + tooMuch:                 "the ROM is over 4096 bytes",
		"r: w [ " + tooMuch[:2010] + "] ;r": "routines have run into the tools",
	} {
		_, err := build(read(kernelFiles), []asm.File{{Name: "test.sf", Text: source}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: error %v, want %q", source, err, want)
		}
	}
}

var update = flag.Bool("update", false, "rewrite saladforth.rom from the source")

func TestImageIsBuiltFromTheSource(t *testing.T) {
	built, err := Build()
	testenv.Must(t, err)
	if *update {
		testenv.Must(t, os.WriteFile("saladforth.rom", built, 0o644))
	} else if !bytes.Equal(built, Image) {
		t.Error("saladforth.rom differs from its source; run go generate")
	}
}
