package lineedit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/internal/testenv"
)

const (
	keyUp, keyDown, keyRight, keyLeft = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
	keyHome, keyEnd, keyDelete        = "\x1b[H", "\x1b[F", "\x1b[3~"
)

// A console types into an editor that is saved and restored after every byte.
type console struct {
	Editor
	setup Setup
	echo  string // since the last line ended
	last  Outcome
}

// enter types keys, and returns the last line that they ended and its echo.
func (c *console) enter(t testing.TB, keys string) (line, echo string) {
	for _, b := range []byte(keys) {
		step := c.Key(b, c.setup)
		c.echo += string(step.Echo)
		if c.last = step.Outcome; c.last != Editing && c.last != Unbound {
			line, echo, c.echo = string(c.Take()), c.echo, ""
		}
		saved := emulator.Snapshot{}
		c.Save(saved)
		var err error
		c.Editor, err = Restored(saved)
		testenv.Must(t, err)
	}
	return line, echo
}

// render returns the last row that a terminal shows, for narrow characters.
func render(output string) string {
	var row []rune
	column := 0
	for _, r := range output[strings.LastIndexByte(output, '\n')+1:] {
		switch r {
		case bell:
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

func TestKeys(t *testing.T) {
	words := func() []string { return []string{"SWAP", "DUP", "DUMP", "DUMP", "2OVER", "2OVERS", "été", "étè"} }
	for _, tt := range []struct{ name, keys, want string }{
		{"backspace and DEL", "\babcd\b\x7fe", "abe"},
		{"stops at both ends", keyLeft + "b" + keyRight + "c" + keyLeft + keyLeft + keyLeft + "a", "abc"},
		{"home and end", "c\x1b[1~b\x1b[4~d\x1bOHa\x1bOFe\x1b[7~_\x1b[8~f", "_abcdef"},
		{"delete", "abc" + keyHome + keyDelete + keyEnd + keyDelete, "bc"},
		{"control keys", "bd\x02c\x01a\x06\x04\x05e", "abde"},
		{"cuts", "abcd" + keyLeft + "\x0b" + keyLeft + "\x15", "c"},
		{"cut a word", "one two  \x17x", "one x"},
		{"UTF-8", "aé€\bz" + keyLeft + keyLeft + "ü", "aüéz"},
		{"bytes that are not UTF-8", "\xe9a\xe2\x82\xc3\xa9\xff\xc3", "\xe9a\xe2\x82é\xff\xc3"},
		{"modified arrows", "ac\x1b[1;5Db", "abc"},
		{"function keys", "a\x1bOP\x1b[15~\x1b[24;2~\x1b[[A\x1b[2~\x1b[259~\x1b[11^\x1b[23$b", "ab"},
		{"alt keys", "a\x1bx\x1bé\x1b\x1b[Zb\x1b€c", "abc"},
		{"terminal reports", "a\x1b[?62;4c\x1b[12;40R\x1b[<0;3;4M\x1b[M !!\x1b[I\x1b(Bb", "ab"},
		{"terminal strings", "a\x1b]11;rgb:0/0/0\a\x1bP1$r0m\x1b\\b", "ab"},
		{"other control keys", "a\x00\x07\x0c\x11\x1ab\x1b", "ab"},
		{"Ctrl-C", "abc\x03d", "d"},
		{"history", "one\rtwo\r\r \rtwo\r" + keyUp + keyUp + keyUp, "one"},
		{"history forwards", "one\rtwo\r\x10\x10\x0e!", "two!"},
		{"the draft is kept", "one\rdra" + keyUp + keyDown + keyDown + "ft", "draft"},
		{"one completion", "1 SW\t.", "1 SWAP ."},
		{"in the typist's case", "sw\t", "swap "},
		{"the common start", "2\t", "2OVER"},
		{"of whole characters", "é\t", "ét"},
		{"a list", "DU x" + keyLeft + keyLeft + "\tM\t", "DUMP x"},
		{"no completion", "zz\t", "zz"},
		{"indenting", "\ta \tb", "\ta \tb"},
	} {
		c := console{setup: Setup{History: true, Words: words, IgnoreCase: true}}
		if line, echo := c.enter(t, tt.keys+"\r"); line != tt.want || render(echo) != render(tt.want) {
			t.Errorf("%s: got %q shown as %q, want %q", tt.name, line, render(echo), tt.want)
		}
	}
}

func TestEcho(t *testing.T) {
	c := console{setup: Setup{Prompt: "A>", Words: func() []string { return []string{"do", "dup", "DROP"} }}}
	for keys, want := range map[string]string{
		"ab\x7f":         "ab\b \b",
		"漢\b":            "漢\b\b  \b\b",
		"e\u0301\b":      "e\u0301\b \b",
		"d\t":            "d\r\ndo dup\r\nA>d",
		"one\r" + keyUp:  "",
		"ab" + keyHome:   "ab\b\bab",
		"a\x1b[200~b\ac": "abc",
	} {
		if _, echo := c.enter(t, keys+"\r"); echo != want {
			t.Errorf("%q echoes %q, want %q", keys, echo, want)
		}
	}
}

func TestHowLinesEnd(t *testing.T) {
	long := strings.Repeat("x", MaxLine)
	for _, tt := range []struct {
		limit      int
		keys, line string
		want       Outcome
	}{
		{3, "abc", "abc", Entered},
		{3, "ab€c", "abc", Entered},
		{0, "a\x1c", "", Unbound},
		{0, "a\x03", "", Cancelled},
		{0, long + "\n", long, Entered},
		{0, long + "y\b\n", "", TooLong},
		{0, long + "y\x15z\n", "z", Entered},
	} {
		c := console{setup: Setup{Limit: tt.limit}}
		if line, _ := c.enter(t, tt.keys); line != tt.line || c.last != tt.want {
			t.Errorf("%.20q gives %.20q and outcome %d, want %.20q and %d", tt.keys, line, c.last, tt.line, tt.want)
		}
	}
}

func TestALateKeyAfterEscapeIsText(t *testing.T) {
	var e Editor
	first, second := e.Key(esc, Setup{Now: time.Second}), e.Key('a', Setup{Now: 2 * time.Second})
	if third := e.Key('b', Setup{}); !first.SawTime || !second.SawTime || third.SawTime || string(e.Take()) != "ab" {
		t.Errorf("got %+v, %+v and %+v", first, second, third)
	}
}

func TestScriptedTextIsWantedOnlyInABegunLine(t *testing.T) {
	var e Editor
	paste := &emulator.Line{Scripted: true}
	if !e.Wants(&emulator.Line{}) || e.Wants(paste) || e.Wants(&emulator.Line{Binary: true}) {
		t.Error("an empty editor should want single keys, and nothing else")
	}
	if e.Resume([]byte("ab")); !e.Wants(paste) {
		t.Error("a paste should land in the line")
	}
}

func TestTheOldestLinesAreForgotten(t *testing.T) {
	c := console{setup: Setup{History: true}}
	for i := range 100 {
		c.enter(t, fmt.Sprintf("%099d\r", i))
	}
	if line, _ := c.enter(t, strings.Repeat(keyUp, 100)+"\r"); line != fmt.Sprintf("%099d", 100-historySize/100) {
		t.Errorf("the oldest line is %s", line)
	}
}

func TestRandomEditsMatchAModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	letters := []rune("ab é€\t")
	for range 300 {
		var keys strings.Builder
		var want []rune
		at := 0
		for range 25 {
			key := []string{"", "", "", keyLeft, keyRight, keyHome, keyEnd, "\b", keyDelete}[random.IntN(9)]
			switch keys.WriteString(key); {
			case key == "":
				letter := letters[random.IntN(len(letters))]
				keys.WriteRune(letter)
				want, at = slices.Insert(want, at, letter), at+1
			case key == "\b" && at > 0:
				want, at = slices.Delete(want, at-1, at), at-1
			case key == keyDelete && at < len(want):
				want = slices.Delete(want, at, at+1)
			default:
				moves := map[string]int{keyLeft: -1, keyRight: 1, keyHome: -len(want), keyEnd: len(want)}
				at = min(max(at+moves[key], 0), len(want))
			}
		}
		if line, echo := new(console).enter(t, keys.String()+"\r"); line != string(want) || render(echo) != render(line) {
			t.Fatalf("%q gives %q shown as %q, want %q", &keys, line, render(echo), string(want))
		}
	}
}

func FuzzKeys(f *testing.F) {
	f.Add("ab\r\x1b[A\x1b[Dé\t\x17", "abc abd éa", uint8(0))
	f.Fuzz(func(t *testing.T, keys, words string, limit uint8) {
		c := console{setup: Setup{History: true, IgnoreCase: true, Limit: int(limit)}}
		c.setup.Words = func() []string { return strings.Split(words, " ") }
		if line, _ := c.enter(t, keys+"\r"); strings.ContainsAny(line, "\r\n\x1b") || limit > 0 && len(line) > int(limit) {
			t.Errorf("the line is %q", line)
		}
	})
}
