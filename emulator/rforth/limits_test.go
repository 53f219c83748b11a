package rforth

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// numbered repeats format, which holds %d, for 1 to n.
func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i+1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	const tooLarge = "error: definition too large ok"
	var (
		repeat = strings.Repeat
		// With its ret, the body has 4,094 bytes of code.
		body   = ": f 0 drop\n" + repeat(repeat("1+ ", 80)+"\n", 17) + "dup drop dup drop\n"
		name31 = repeat("n", 31)
		locals = func(n int) string { return numbered("%[1]d => "+repeat("v", 29)+"%02[1]d\n", n) }
	)
	for _, tt := range []struct{ name, source, want string }{
		{"4,096 bytes of code", body + "dup drop ; 0 f .", "1360 ok"},
		{"one more", body + "dup drop dup ;", tooLarge},
		{"no room to make the locals", body + "=> v ;", tooLarge},
		{"32 locals", ": f\n" + locals(32) + "0" + numbered("\n"+repeat("v", 29)+"%02d +", 32) + " ; f .", "528 ok"},
		{"33 locals", ": f\n" + locals(32) + "=> another", tooLarge},
		{"64 open IFs", ": f\n" + repeat("1 IF\n", 64) + "7 ." + repeat("\nTHEN", 64) + " ; f", "7 ok"},
		{"65 open IFs", ": f" + repeat("\nIF", 65), tooLarge},
		{"64 open loops", ": f\n" + repeat("BEGIN\n", 64) + "7 ." + repeat("\n0 AGAIN?", 64) + " ; f", "7 ok"},
		{"65 open loops", ": f" + repeat("\nBEGIN", 65), tooLarge},
		{"240 entries on the stack", ": fill BEGIN dup 1 - dup AGAIN? ; 239 fill : f . ; f .s", "0 " + strings.Join(countdown(239), " ") + " ok"},
		{"650 calls with two locals", "EMPTY-WORD f : f => n 1 => k n IF n 1 - f k + ELSE 0 THEN ; 650 f .", "650 ok"},
		{"40,000 free bytes", "40000 allot 1 .", "1 ok"},
		{"names of 31 characters", ": " + name31 + " 1 => " + name31 + " " + name31 + " ; " + name31 + " .", "1 ok"},
		{"31 wide characters", "1 CONSTANT " + repeat("é", 31) + " " + repeat("é", 31) + " .", "1 ok"},
		{"a long word", ": n" + name31, "error: name too long ok"},
		{"an unknown word of 31 characters", name31, "error: unknown word " + name31 + " ok"},
		{"an unknown word of 32", "n" + name31, "error: name too long ok"},
		{"a long local", ": f => n" + name31, "error: name too long ok"},
		{"a long variable", "0 VARIABLE n" + name31, "error: name too long ok"},
		{"a long created name", "CREATE n" + name31, "error: name too long ok"},
		{"a word that a comment lengthens", repeat("1", 200) + "(\n)" + repeat("1", 200), "error: name too long ok"},
		{"a string that fills its line", "'" + repeat("s", 254) + "\nreadb .", "ok 254 ok"},
		{"a line of 255 wide characters", "1 . (" + repeat("𝄞", 249) + ")", "1 ok"},
		{"a line of 256", "1 . (" + repeat("é", 250) + ")", "error: line too long ok"},
		{"a line longer than memory", repeat("1 ", 40_000), "error: line too long ok"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := boot(t)
			expect(t, say(d, tt.source), tt.want)
			expect(t, say(d, ": next 5 . ; next"), "5 ok")
		})
	}
}

func countdown(n int) (numbers []string) {
	for ; n > 0; n-- {
		numbers = append(numbers, strconv.Itoa(n))
	}
	return numbers
}
