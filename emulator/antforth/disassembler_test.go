package antforth

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// Every opcode, with and without each prefix, must come back from SEE as source
// that assembles to the same bytes. The case files check the assembler itself.
func TestSeeAndTheAssemblerAgree(t *testing.T) {
	d := boot(t)
	d.Type(": BYTES HERE SWAP DO I C@ . LOOP ; MARKER AFRESH\n")
	build := func(source string) string {
		d.Type("AFRESH MARKER AFRESH CODE T\n" + source + "\nEND-CODE\n")
		_, bytes, _ := strings.Cut(d.Type("' T BYTES\n"), "\n")
		return bytes
	}
	instruction := regexp.MustCompile(`\( [0-9A-F]{4} \) (.*)\r`)
	stride := 1
	if testing.Short() {
		stride = 61
	}
	known := 0
	for _, prefix := range [][]byte{{}, {0xCB}, {0xED}, {0xDD}, {0xFD}, {0xDD, 0xCB, 0x85}, {0xFD, 0xCB, 0x05}} {
		for opcode := 0; opcode < 256; opcode += stride {
			// These have shorter twins, which the assembler picks.
			if len(prefix) == 1 && prefix[0] == 0xED && opcode&^8 == 0x63 {
				continue
			}
			var data strings.Builder
			for _, b := range append(prefix, byte(opcode), 0x90, 0x3C) {
				fmt.Fprintf(&data, "%d DB, ", b)
			}
			want := build(data.String())
			var source []string
			for _, match := range instruction.FindAllStringSubmatch(d.Type("SEE T\n"), -1) {
				source = append(source, match[1])
			}
			if got := build(strings.Join(source, "\n")); got != want {
				t.Errorf("%s came back as %q, which is %s", want, source, got)
			}
			if len(source) > 0 && !strings.HasSuffix(source[0], "DB,") && (len(prefix) > 0 || !isPrefix(opcode)) {
				known++
			}
		}
	}
	// The documented instructions: 252 plain, 248 after CB, 56 after ED, and
	// for each index register 39 and 31 more after CB.
	if want := 252 + 248 + 56 + 2*(39+31); stride == 1 && known != want {
		t.Errorf("SEE knows %d instructions, want %d", known, want)
	}
}

func TestSeeShowsEveryBuiltInWord(t *testing.T) {
	d := boot(t)
	words := strings.Fields(strings.TrimSuffix(answer(d, "WORDS"), "ok"))
	if testing.Short() {
		words = words[:8]
	}
	for _, word := range words {
		_, shown, _ := strings.Cut(d.Type("SEE "+word+" DEPTH .\n"), "\n")
		if !strings.Contains(shown, " "+word+" ") || !strings.HasSuffix(shown, "\n0  ok\r\n") {
			t.Errorf("SEE %s printed %q", word, shown)
		}
	}
}

func isPrefix(opcode int) bool { return opcode == 0xCB || opcode == 0xED || opcode|0x20 == 0xFD }
