package text

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

var cleanings = []struct{ name, typed, want string }{
	{"LF", "a\nb\n", "a\rb\r"},
	{"CR LF", "a\r\nb\r\n", "a\rb\r"},
	{"CR", "a\r\rb\r", "a\r\rb\r"},
	{"CR NUL", "a\r\x00b\r\x00", "a\rb\r"},
	{"blank lines count", "a\n\n\r\n", "a\r\r\r"},
	{"no final line end", "a\nb", "a\rb\r"},
	{"nothing", "", ""},
	{"Ctrl-C leaves no line open", "a\x03", "a\x03"},
	{"byte-order mark", "\ufeffa\n", "a\r"},
	{"no-break spaces", "1\u00a02\u202f+\n", "1 2 +\r"},
	{"every kind of space", "1\u2000\u200a\u205f\u16802\n", "1    2\r"},
	{"soft hyphen and direction marks", "DU\u00adP\u200e \u202a1\u202c\u2066\u200d\ufe0f\U000e0041\n", "DUP 1\r"},
	{"joiners that shape what is seen", "می\u200cرود ❤\ufe0f\u200d🔥\n", "می\u200cرود ❤\ufe0f\u200d🔥\r"},
	{"Unicode line ends", "a\u0085b\u2028", "a\rb\r"},
	{"control keys", "\x0b\x0c\x1a\n", "\x0b\x0c\x1a\r"},
	{"bracketed paste", "\x1b[200~a\n\x1b[201~", "a\r"},
	{"cursor key", "\x1b[A\x1b[2~\n", "\x1b[A\x1b[2~\r"},
	{"UTF-8 and Latin-1", "é\xe9\xc2\xff\n", "é\xe9\xc2\xff\r"},
	{"0xFF first", "\xff\n", "\xff\r"},
	{"UTF-16 LE", "\xff\xfea\x00\xa0\x00\xe9\x00\r\x00\n\x00", "a é\r"},
	{"UTF-16 BE", "\xfe\xff\x00a\xd8\x3d\xde\x00\x00\n", "a😀\r"},
	{"UTF-32 LE", "\xff\xfe\x00\x00a\x00\x00\x00", "a\r"},
}

func cleanInPieces(typed []byte, size int) []byte {
	c := NewCleaner('\r')
	var got []byte
	for piece := range slices.Chunk(typed, size) {
		got = append(got, c.Clean(piece)...)
	}
	return append(got, c.End()...)
}

func TestCleaner(t *testing.T) {
	for _, tt := range cleanings {
		t.Run(tt.name, func(t *testing.T) {
			for size := 1; size <= len(tt.typed); size++ {
				if got := cleanInPieces([]byte(tt.typed), size); string(got) != tt.want {
					t.Errorf("in pieces of %d: %q, want %q", size, got, tt.want)
				}
			}
		})
	}
}

func TestLoneEscapeIsReleased(t *testing.T) {
	c := NewCleaner('\r')
	if got := c.Clean([]byte("a\x1b")); string(got) != "a" || !c.Holding() {
		t.Fatalf("got %q, holding %v; want the Escape kept back", got, c.Holding())
	}
	if got := c.Flush(); string(got) != "\x1b" || c.Holding() {
		t.Errorf("flushed %q, holding %v", got, c.Holding())
	}
}

func TestDecode(t *testing.T) {
	for _, tt := range []struct{ name, file, want, problem string }{
		{name: "CR LF without a final one", file: "a\r\nb", want: "a\nb\n"},
		{name: "Ctrl-Z padding", file: "a\r\n\x1a\x1a", want: "a\n"},
		{name: "leftovers behind Ctrl-Z", file: "a\x1aold\x00\x00", want: "a\n"},
		{name: "form feed and vertical tab", file: "1\f2\v3\n\f\n", want: "1 2 3\n \n"},
		{name: "UTF-16 with a plain Ctrl-Z", file: "\xff\xfea\x00\x1a", want: "a\n"},
		{name: "UTF-16 LE without a mark", file: "a\x00b\x00", want: "ab\n"},
		{name: "UTF-16 BE without a mark", file: "\x00a\x00b", want: "ab\n"},
		{name: "empty UTF-16", file: "\xff\xfe"},
		{name: "half a character", file: "\xff\xfea\x00b", problem: "middle of a character"},
		{name: "binary", file: "a\nb\x00", problem: "line 2 holds a NUL"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			got, err := Decode([]byte(tt.file))
			if string(got) != tt.want || (err == nil) != (tt.problem == "") || err != nil && !strings.Contains(err.Error(), tt.problem) {
				t.Errorf("got %q, %v; want %q, %q", got, err, tt.want, tt.problem)
			}
		})
	}
}

func TestDecodeKeysLeavesControlKeysToTheGuest(t *testing.T) {
	const want = "I\na\f\n\x1aE\n"
	if got, err := DecodeKeys([]byte("I\r\na\f\r\n\x1aE\x1a\x1a")); string(got) != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

// Where the network splits a text must not matter, once its encoding is known.
func FuzzCleaner(f *testing.F) {
	for _, tt := range cleanings {
		f.Add([]byte(tt.typed), uint8(0))
	}
	f.Fuzz(func(t *testing.T, typed []byte, size uint8) {
		whole := cleanInPieces(typed, len(typed)+1)
		if split := cleanInPieces(typed, sniffSize+int(size)); !bytes.Equal(split, whole) {
			t.Errorf("split %q, whole %q", split, whole)
		}
		if bytes.Contains(whole, []byte("\n")) {
			t.Errorf("an LF is left in %q", whole)
		}
	})
}
