package inspect

import (
	"fmt"
	"strings"
	"testing"
)

var symbolFiles = []struct {
	name, file, want string
	skipped          int
}{
	{"pasmo", "blink\t\tEQU 001A4H\ndelay\t\tEQU 001C0H\n", "blink=01A4 delay=01C0", 0},
	{"sjasmplus", "main.blink: EQU 0x000001A4\r\n", "main.blink=01A4", 0},
	{"sjasmplus --sld", "|SLD.data.version|1\nled.asm|12||0|2|420|T|\nled.asm|12||0|2|420|F|blink\n" +
		"led.asm|13||0|2|448|L|main,delay,,+used\nled.asm|1||0|-1|7|L|,COUNT,,+equ\n", "blink=01A4 main.delay=01C0", 0},
	{"z88dk", "_blink = $01A4 ; addr, public, , led_c, code_compiler, led.c:12\nSIZE = $0010 ; const, public\n", "_blink=01A4", 0},
	{"sdcc", "DEF .__.ABS. 0x0\nDEF s__CODE 0x100\nDEF l__CODE 0x20\nDEF _blink 0x201A4\nLOAD led.ihx\n", "_blink=01A4", 0},
	{"L80", "01C0 DELAY\t01A4' BLINK\t\r\n\x1a0000 JUNK", "BLINK=01A4 DELAY=01C0", 0},
	{"a byte order mark and old Mac lines", "\uFEFFblink EQU 01A4H\rdelay equ $1C0\r", "blink=01A4 delay=01C0", 0},
	{"UTF-16", "\xff\xfea\x00 \x00E\x00Q\x00U\x00 \x001\x00H\x00", "a=0001", 0},
	{"a stray line", "; labels\nblink EQU 01A4H\nld a,1\n", "blink=01A4", 1},
	{"a source file", " org 100h\nblink: ret\n", "it has no labels", 0},
	{"nothing", "", "it has no labels", 0},
}

func TestReadLabels(t *testing.T) {
	for _, tt := range symbolFiles {
		labels, skipped, err := ReadLabels([]byte(tt.file))
		var got []string
		for _, l := range labels {
			got = append(got, fmt.Sprintf("%s=%04X", l.Name, l.Address))
		}
		if err != nil && strings.HasPrefix(err.Error(), tt.want) {
			continue
		}
		if strings.Join(got, " ") != tt.want || skipped != tt.skipped {
			t.Errorf("%s: got %v, %d skipped and %v; want %s and %d", tt.name, got, skipped, err, tt.want, tt.skipped)
		}
	}
}

func FuzzReadLabels(f *testing.F) {
	for _, tt := range symbolFiles {
		f.Add([]byte(tt.file))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		labels, _, err := ReadLabels(file)
		if (err == nil) == (len(labels) == 0) {
			t.Fatalf("%d labels and %v", len(labels), err)
		}
		for i, l := range labels {
			if l.Name == "" || l.Size == 0 || l.Address > 0xFFFF || i > 0 && l.Address < labels[i-1].Address {
				t.Fatalf("label %d is %+v", i, l)
			}
		}
	})
}
