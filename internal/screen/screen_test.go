package screen

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forthbay/internal/testenv"
)

// passByteByByte shows that no code depends on where a piece of output ends.
func passByteByByte(s *Screen, output string) string {
	var passed []byte
	for i := range len(output) {
		passed = s.Pass(passed, []byte{output[i]})
	}
	return string(passed)
}

func TestOnlyHarmlessCodesPass(t *testing.T) {
	const drawing = "\x1b[2J\x1b[3;4H\x1b[1;38;5;9mü世\xe9 \x1b[?25l\x1b(0q\x1b7\x1b8\x1b[K\x1b[2;9r\b\t\x00\r\n"
	for _, tt := range []struct{ name, output, want string }{
		{"drawing", drawing, drawing},
		{"a clipboard write", "a\x1b]52;c;eA==\ab\x1b]52;c;eA==\x1b\\c", "abc"},
		{"a string with no end", "a\x1b]0;title\r\nb", "a\r\nb"},
		{"other strings", "\x1bP$q\"p\x1b\\\x1b_Gi=1\x1b\\\x1b^x\x1b\\\x1bXx\x1b\\a", "a"},
		{"queries", "\x1b[>q\x1b[c\x1b[>c\x1bZ\x05\x1b[5n\x1b[6n\x1b[?6n\x1b[21t\x1b[?1$p\x1b[?u\x1b[?1;1S\x1b[?4ma", "a"},
		{"the printer, keys and history", "\x1b[5i\x1b[>4;2m\x1b[>1u\x1b[0;65;66p\x1b[3J\x1b[12l\x1b%@a", "a"},
		{"some modes of several", "\x1b[?1004;25;2l", "\x1b[?25l"},
		{"eight-bit codes", "\x9d52;c;x\x9c\u009b6n\xe0\x82\x9b", "52;c;x6n\xe0"},
		{"a code within a code", "\x1b\x1b[c]52;\x1b[\x1b[cc", "]52;c"},
		{"a control within a code", "\x1b[1\n;2H", "\n\x1b[1;2H"},
		{"a code that is too long", "\x1b[" + strings.Repeat("0", 200) + "ma", "a"},
		{"a download", "**\x18B00", "**B00"},
		{"a full reset", "\x1b[?25l\x1bc", "\x1b[?25l\x1b[?25h" + clearScreen},
	} {
		if got := passByteByByte(New(Size{}), tt.output); got != tt.want {
			t.Errorf("%s: got %q, want %q", tt.name, got, tt.want)
		}
	}
	live := New(Size{})
	live.Rings, live.Asks = true, func() bool { return true }
	if got := passByteByByte(live, "\a\x1b[6n\x1b[5n"); got != "\a\x1b[6n" {
		t.Errorf("a live terminal gets %q", got)
	}
}

func TestLeave(t *testing.T) {
	for output, want := range map[string]string{
		"text\r\n\x1b[1mbold\x1b[m":         "",
		"\x1b[31m\x1b[?25l\x1b[?1000;1006h": "\x1b[0m\x1b[?25h\x1b[?1000l\x1b[?1006l",
		"\x1b[?47h\x1b(0\x1b=":              "\x1b(B\x1b>\x1b[?1049l",
		"\x1b[5;1Hx\x1b[2;3r":               "\x1b[r\x1b[1;1H\x1b[4B",
	} {
		s := New(Size{})
		s.Follow([]byte(output))
		if got := string(s.Leave()); got != want {
			t.Errorf("after %q: got %q, want %q", output, got, want)
		}
	}
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("é\x1b]52\a\u009b\x9b\r\n"), `é\x1b]52\x07\x9b\x9b\x0d`+"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// scribble returns what a full-screen program might print. Each step starts away
// from the right edge, where terminals disagree.
func scribble(random *rand.Rand, steps int) []byte {
	codes := []string{
		"\x1b[%dA", "\x1b[%dB", "\x1b[%dC", "\x1b[%dD", "\x1b[%dP", "\x1b[%d@", "\x1b[%dX", "\x1b[%dS", "\x1b[%dT", "\x1b[%dG",
		"\x1b[3%dmink", "\x1b[38;5;1%dmx", "\x1b[38;2;1;2;%dmy", "\x1b[%d;20r", "\x1b[%d;1H\x1b[r\x1b[9;1H\x1b[2L", "\x1b[r\x1b[%d;1H\x1b[M",
		"\r\nline %d\r\n\n\n\n", "\x1b[%dm\x1b[0;1;7mbold\x1b[22m", "\tt%d\b", "\x1bM\x1bM%d", "\x1b[K%d", "\x1b[1K%d", "\x1b[J%d",
		"\x1b7\x1b[H%d\x1b8", "\x1b[4hin%d\x1b[4l", "é%d" + strings.Repeat("wrap ", 20) + "\r",
	}
	var out []byte
	for range steps {
		out = fmt.Appendf(out, "\x1b[%d;%dHword", 1+random.IntN(24), 1+random.IntN(50))
		out = fmt.Appendf(out, codes[random.IntN(len(codes))], 1+random.IntN(7))
	}
	return out
}

// inTmux returns what tmux shows of output at 80 by 24: the rows with their
// colours, and then the cursor and some modes.
func inTmux(t *testing.T, output []byte, colours bool) string {
	dir := t.TempDir()
	tmux := func(arguments ...string) string {
		command := exec.Command(testenv.Program(t, "tmux"), append([]string{"-u", "-f", os.DevNull, "-S", "socket"}, arguments...)...)
		command.Dir = dir
		shown, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("tmux %v: %v: %s", arguments, err, shown)
		}
		return string(shown)
	}
	// Once tmux has answered the last code, it has drawn all before it.
	testenv.Must(t, os.WriteFile(filepath.Join(dir, "output"), append(output, "\x1b[5n"...), 0o600))
	tmux("new-session", "-d", "-x", "80", "-y", "24", "stty raw -echo; cat output; head -c 4 >/dev/null; tmux -S socket wait-for -S drawn; cat")
	defer tmux("kill-server")
	tmux("wait-for", "drawn")
	if !colours {
		return tmux("capture-pane", "-p", ";", "display", "-p", "#{cursor_x},#{cursor_y}")
	}
	return tmux("capture-pane", "-p", "-e", ";", "display", "-p",
		"#{cursor_x},#{cursor_y} #{alternate_on} #{cursor_flag} #{scroll_region_upper}-#{scroll_region_lower}")
}

func TestAgreesWithTmux(t *testing.T) {
	for seed, start := range []string{"", "main\x1b[?1049h\x1b[?25l", "世界\r\n"} {
		output := append([]byte(start), scribble(rand.New(rand.NewPCG(uint64(seed), 0)), 300)...)
		s := New(Size{})
		s.Follow(output)
		rows := append(s.Text(), make([]string, 24)...)[:24]
		if got, want := fmt.Sprintf("%s\n%d,%d\n", strings.Join(rows, "\n"), s.x, s.y), inTmux(t, output, false); got != want {
			t.Errorf("seed %d: the model has\n%s\nand tmux has\n%s", seed, got, want)
		}
		if got, want := inTmux(t, s.Redraw(), true), inTmux(t, output, true); visible(got) != visible(want) {
			t.Errorf("seed %d: the redraw gives\n%q\nand the output gave\n%q", seed, got, want)
		}
	}
}

// visible leaves out the pens of blanks, which tmux reports although they cannot be seen.
func visible(capture string) string {
	s := New(Size{Rows: 30})
	s.Follow([]byte(strings.ReplaceAll(capture, "\n", "\r\n")))
	var seen strings.Builder
	for y, r := range s.rows {
		for x, c := range r {
			if c.character != ' ' {
				fmt.Fprintln(&seen, x, y, c)
			}
		}
	}
	return seen.String()
}

func TestLongTextIsFollowedExactly(t *testing.T) {
	var text bytes.Buffer
	for i := range 500 {
		fmt.Fprintf(&text, "%d\t%s%s", i, strings.Repeat("x", i%100), []string{"\r\n", "\n"}[i%7/6])
	}
	whole, slow := New(Size{}), New(Size{})
	whole.Follow(text.Bytes())
	passByteByByte(slow, text.String())
	if !bytes.Equal(whole.Redraw(), slow.Redraw()) {
		t.Errorf("got %q, want %q", whole.Text(), slow.Text())
	}
}

func FuzzScreen(f *testing.F) {
	f.Add(scribble(rand.New(rand.NewPCG(1, 0)), 20), uint8(80), uint8(24))
	f.Add([]byte("世\x1b[2G\x1b[@界e\u0301\x1b[?6h\x1b[?1049h\x1b[44m\x1b[2J\x1b[3b\x1b]52;\x1b[!p\x1b[38:2::1:2:3m\x1b["), uint8(5), uint8(3))
	f.Fuzz(func(t *testing.T, output []byte, columns, rows uint8) {
		size := Size{int(columns), int(rows)}
		s, redrawn := New(size), New(size)
		passed := s.Pass(nil, output)
		for _, provocation := range []string{"\x1b]", "\x1bP", "\x1b[>", "\x1b[6n", "\x05", "\u009b", "\u009d"} {
			if bytes.Contains(passed, []byte(provocation)) {
				t.Errorf("%q was let through", provocation)
			}
		}
		redrawn.Follow(s.Redraw())
		if !slices.Equal(redrawn.Text(), s.Text()) && !s.modes.has(unwrapped) {
			t.Errorf("the screen has %q, and its redraw gives %q", s.Text(), redrawn.Text())
		}
		s.Resize(Size{int(rows), int(columns)})
		s.Follow(slices.Concat(output, s.Say([]string{"a"}, true), s.Cover([]string{"b"}), s.Repaint(), s.Resume()))
		if s.Leave(); len(s.Leave()) > 0 {
			t.Error("leaving once is not enough")
		}
	})
}

func BenchmarkFollow(b *testing.B) {
	for name, output := range map[string][]byte{
		"text":    bytes.Repeat([]byte("The quick brown fox jumps over the lazy dog.\r\n"), 350),
		"drawing": scribble(rand.New(rand.NewPCG(1, 0)), 700),
	} {
		b.Run(name, func(b *testing.B) {
			s := New(Size{})
			b.SetBytes(int64(len(output)))
			for b.Loop() {
				s.Follow(output)
			}
		})
	}
}
