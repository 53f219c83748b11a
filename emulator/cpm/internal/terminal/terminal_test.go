package terminal

import (
	"strings"
	"testing"

	"forthbay/internal/testenv"
)

func shown(t *Terminal, sent string, faithful bool) string {
	var out []byte
	for _, b := range []byte(sent) {
		out = t.Translate(out, b, faithful)
	}
	return string(out)
}

func TestScreens(t *testing.T) {
	row := strings.Repeat("x", columns)
	for _, c := range []struct{ terminal, sent, want string }{
		{"vt52", "\x1BH\x1BJ\x1BY%*x\x1BK", "\x1B[H\x1B[J\x1B[6;11Hx\x1B[K"},
		{"vt52", "\x1BA\x1BB\x1BC\x1BD\x1BI", "\x1B[A\x1B[B\x1B[C\x1B[D\x1BM"},
		{"vt52", "\x1B[1m\x1BF\x1Bx5\x1Bb1\x1A\x0C", "\x1B[1m\x1B[?25l\x1A"},
		{"vt52", row + "y\r", row + "\x1B[80Gy\x1B[80G\r"},
		{"vt52", "\x1Bv" + row, "\x1B[?7h" + row + "\r\n"},
		{"vt52", "\x1BY~%\x1BY ~", "\x1B[6G\x1B[1;80H"},
		{"adm3a", "\x1A\x1B=7o\x0B\b\x0C\n\x1E", "\x1B[H\x1B[2J\x1B[24;80H\x1B[A\b\x1B[C\n\x1B[H"},
		{"adm3a", "\x1BB0x\x1BC0\x18\x1B=\x00\x00", "\x1B[7mx\x1B[27m\x1B[K\x1B[1;1H"},
		{"adm3a", "\xC1\x0E\x8D", "A\r"},
		{"adm3a", row + "y", row + "\r\ny"},
		{"adm3a", "\x1B= nab", "\x1B[1;79Hab\r\n"},
		{"adm3a", "\x1B[1m" + row, "\x1B[1m" + row},
	} {
		terminal, err := New(c.terminal, "")
		testenv.Must(t, err)
		if got := shown(&terminal, c.sent, true); got != c.want {
			t.Errorf("%s shows %q as %q, want %q", c.terminal, c.sent, got, c.want)
		}
	}
	terminal, _ := New("adm3a", "")
	if sent := "é" + row + row; shown(&terminal, sent, false) != sent {
		t.Error("a terminal that need not be faithful changed plain text")
	}
}

func keysOf(t *Terminal, in []byte) (keys []byte) {
	for {
		switch in = t.Decode(in); {
		case t.HasKey():
			keys = append(keys, t.TakeKey())
		case len(in) > 0:
			keys, in = append(keys, t.Plain(in[0])), in[1:]
		default:
			return keys
		}
	}
}

func TestKeys(t *testing.T) {
	for _, c := range []struct{ terminal, keys, typed, want string }{
		{"adm3a", "", "\x1B[A\x1BOB\x1B[C\x1B[D\x1B[1~", "\x0B\n\x0C\b\x1E"},
		{"adm3a", "", "\x1B[5~\x1B[1;2Aa\x1BOz\x1B[", "a\x1BOz\x1B["},
		{"vt52", "", "\x1B[D\x1BOP\x7F\x1B[3~", "\x1BD\x1BP\b\x7F"},
		{"", "wordstar", "\x1B[5~\x1B[6~\x1B[1;5C\x1B[F\x7F", "\x12\x03\x06\x11\x04\x7F"},
	} {
		terminal, err := New(c.terminal, c.keys)
		testenv.Must(t, err)
		if got := string(keysOf(&terminal, []byte(c.typed))); got != c.want {
			t.Errorf("%s%s sends %q as %q, want %q", c.terminal, c.keys, c.typed, got, c.want)
		}
	}
}

func TestAVT52SaysWhatItIs(t *testing.T) {
	terminal, _ := New("vt52", "")
	if got := shown(&terminal, "\x1BZ", true) + string(keysOf(&terminal, nil)); got != "\x1B/K" {
		t.Errorf("got %q", got)
	}
}

func TestUnknownNamesAreRefused(t *testing.T) {
	for _, names := range [][2]string{{"vt05", ""}, {"", "emacs"}} {
		if _, err := New(names[0], names[1]); err == nil {
			t.Errorf("New took %q", names)
		}
	}
}

func FuzzTerminal(f *testing.F) {
	f.Add([]byte("\x1B[1;5Ax\x1BY~~\t\x1B["))
	f.Fuzz(func(t *testing.T, data []byte) {
		terminal, _ := New("vt52", "wordstar")
		if keys := keysOf(&terminal, data); len(keys) > len(data) {
			t.Errorf("%q became the longer %q", data, keys)
		}
		if shown(&terminal, string(data), true); terminal.state.Column >= columns {
			t.Errorf("the cursor is in column %d", terminal.state.Column)
		}
	})
}
