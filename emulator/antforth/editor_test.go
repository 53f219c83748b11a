package antforth

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

const (
	up, down, right, left = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
	home, end, del        = "\x1b[H", "\x1b[F", "\x1b[3~"
)

// render returns the row that a terminal shows after output with no line end.
func render(output string) string {
	var row []rune
	column := 0
	for _, r := range output {
		switch r {
		case '\b':
			column = max(column-1, 0)
		case '\t':
			column = column | 7 + 1
		default:
			for len(row) <= column {
				row = append(row, ' ')
			}
			row[column] = r
			column++
		}
	}
	return strings.TrimRight(string(row), " ")
}

// edit types keys into ACCEPT, and returns the row on the screen and the text received.
func edit(d *machinetest.Driver, keys string) (shown, received string) {
	d.Type("PAD PAD 80 ACCEPT TYPE\n")
	row, rest, _ := strings.Cut(d.Type(keys+"\n"), "\r\n")
	return render(row), strings.TrimSuffix(rest, " ok\r\n")
}

func TestEditingKeys(t *testing.T) {
	d := boot(t)
	for _, tt := range []struct{ name, keys, want string }{
		{"backspace and DEL", "abcd\b\x7fe", "abe"},
		{"rubbing out nothing", "\b\x7fa", "a"},
		{"insert", "ac" + left + "b", "abc"},
		{"stops at both ends", left + "b" + right + right + "c" + left + left + left + "a", "abc"},
		{"home and end", "b" + home + "a" + end + "c", "abc"},
		{"their other forms", "c\x1b[1~b\x1b[4~d\x1bOHa\x1bOFe\x1b[7~_\x1b[8~f", "_abcdef"},
		{"delete", "abc" + home + del + end + del, "bc"},
		{"control keys", "bd\x02c\x01a\x06\x04\x05e", "abde"},
		{"cut to the end", "abcd" + left + left + "\x0b", "ab"},
		{"cut to the start", "abcd" + left + "\x15", "d"},
		{"cut a word", "one two  \x17x", "one x"},
		{"UTF-8", "aé€\bz" + left + left + "ü", "aüéz"},
		{"tabs", "a\tb\t\b" + home + "xy", "xya\tb"},
		{"modified arrows", "ac\x1b[1;5Db", "abc"},
		{"function keys", "a\x1bOP\x1b[15~\x1b[24;2~\x1b[[A\x1b[2~\x1b[5~\x1b[11^\x1b[23$b", "ab"},
		{"alt keys", "a\x1bx\x1bé\x1b\x1b[Zb", "ab"},
		{"terminal reports", "a\x1b[?62;4c\x1b[12;40R\x1b[<0;3;4M\x1b[M !!\x1b[I\x1b(Bb", "ab"},
		{"terminal strings", "a\x1b]11;rgb:0/0/0\a\x1bP1$r0m\x1b\\b", "ab"},
		{"other control keys", "a\x00\x07\x0c\x11\x13\x1ab", "ab"},
		{"ESC before Enter", "a\x1b", "a"},
	} {
		shown, received := edit(d, tt.keys)
		if received != tt.want || shown != render(tt.want) {
			t.Errorf("%s: got %q shown as %q, want %q", tt.name, received, shown, tt.want)
		}
	}
}

func TestRandomEditsMatchAModel(t *testing.T) {
	d := boot(t)
	random := rand.New(rand.NewPCG(1, 0))
	letters := []rune("ab é€\t")
	for range 100 {
		var keys strings.Builder
		var line []rune
		at := 0
		for range 25 {
			switch key := []string{"", "", "", left, right, home, end, "\b", del}[random.IntN(9)]; {
			case key == "":
				letter := letters[random.IntN(len(letters))]
				keys.WriteRune(letter)
				line, at = slices.Insert(line, at, letter), at+1
			case key == "\b" && at > 0:
				line, at = slices.Delete(line, at-1, at), at-1
				keys.WriteString(key)
			case key == del && at < len(line):
				line = slices.Delete(line, at, at+1)
				keys.WriteString(key)
			default:
				moves := map[string]int{left: -1, right: 1, home: -len(line), end: len(line)}
				at = min(max(at+moves[key], 0), len(line))
				keys.WriteString(key)
			}
		}
		if shown, received := edit(d, keys.String()); received != string(line) || shown != render(received) {
			t.Fatalf("keys %q: got %q shown as %q, want %q", keys.String(), received, shown, string(line))
		}
	}
}

func TestAKeyLongAfterEscapeCounts(t *testing.T) {
	d := boot(t)
	d.Type("\x1b")
	d.Elapse(time.Second)
	wantOutput(t, d, "7 .\n", "7 .\r\n7  ok\r\n")
}

func TestHistory(t *testing.T) {
	d := boot(t)
	for i := range 300 {
		d.Type(fmt.Sprintf("%d .\n\n%[1]d .\n", i))
	}
	for _, tt := range []struct{ keys, want string }{
		{up, "299 ."},
		{up + up + up + down, "298 ."},
		{"12" + up + up + down + down + down + " .", "12 ."},
		{up + home + "3", "312 ."},
		{strings.Repeat(up, 25), "278 ."},
	} {
		row, answer, _ := strings.Cut(d.Type(tt.keys+"\n"), "\r\n")
		if render(row) != tt.want || answer != strings.TrimSuffix(tt.want, ".")+" ok\r\n" {
			t.Errorf("keys %q: shown as %q with the answer %q, want %q", tt.keys, render(row), answer, tt.want)
		}
	}
}

func TestExactBytes(t *testing.T) {
	for _, tt := range []struct{ name, typed, want string }{
		{"prompt", "1 .\n", "1 .\r\n1  ok\r\n"},
		{"bank in the prompt", "5 BANK! 1 PROMPT-SHOW-BANK\n", "5 BANK! 1 PROMPT-SHOW-BANK\r\n[5] ok\r\n"},
		{"error", "foo\n", "foo\r\nfoo ?\r\nerror -13: undefined word\r\n"},
		{"rub out", "1\b\n", "1\b \b\r\n ok\r\n"},
		{"Ctrl-C at the prompt", "1 .\x032 .\n", "1 .^C\r\n2 .\r\n2  ok\r\n"},
		{"Ctrl-C in KEY", "KEY\n\x03", "KEY\r\nerror -28\r\n"},
		{"Ctrl-C in ACCEPT", "PAD 9 ACCEPT\na\x03", "PAD 9 ACCEPT\r\na^C\r\nerror -28\r\n"},
		{"a full ACCEPT", "PAD 2 ACCEPT .\nab3 .\n", "PAD 2 ACCEPT .\r\nab\r\n2  ok\r\n3 .\r\n3  ok\r\n"},
		{"EMIT", "9 EMIT 10 EMIT 255 EMIT\n", "9 EMIT 10 EMIT 255 EMIT\r\n\t\n\xff ok\r\n"},
		{"cursor", "PAGE 4 9 AT-XY\n", "PAGE 4 9 AT-XY\r\n\x1b[2J\x1b[1;1H\x1b[10;5H ok\r\n"},
		{".TASKS", "TASK .TASKS\n", "TASK .TASKS\r\n   0 * AWAKE\r\n   1   ASLEEP\r\n ok\r\n"},
	} {
		t.Run(tt.name, func(t *testing.T) { wantOutput(t, boot(t), tt.typed, tt.want) })
	}
}

func TestBinaryLine(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{Binary: true})
	d.Settle()
	wantOutput(t, d, "1\r\n2\n", "1\r\n ok\r\n2\r\n ok\r\n")
	wantOutput(t, d, "KEY .\r\n\x03", "KEY .\r\n3  ok\r\n")
}
