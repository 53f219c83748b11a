package output

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"forthbay/internal/screen"
)

// rest finishes a reader, and returns all that it gets.
func rest(t *testing.T, b *Buffer, r *Reader) (text string, lost int64) {
	b.Finish(r, io.EOF)
	var all strings.Builder
	for {
		next, err := b.Next(t.Context(), r)
		if errors.Is(err, io.EOF) {
			return all.String(), lost
		}
		all.Write(next.Data)
		if lost += next.Lost; next.Notice != "" {
			all.WriteString("[" + next.Notice + "]")
		}
	}
}

func TestNoticesKeepTheirPlace(t *testing.T) {
	b := New(100)
	terminal, pipe := b.Add(false, []byte("old ")), b.Add(true, nil)
	b.Append([]byte("a"))
	b.Tell(terminal, "news")
	b.Append([]byte("b"))
	for r, want := range map[*Reader]string{terminal: "old a[news]b", pipe: "ab"} {
		if got, _ := rest(t, b, r); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestStalledReaderKeepsBoundedOutput(t *testing.T) {
	b := New(100)
	stalled := b.Add(false, nil)
	for range 3 * MaxLag / maxRead {
		b.Append(make([]byte, maxRead))
	}
	if len(b.data) > MaxLag {
		t.Errorf("%d bytes are kept", len(b.data))
	}
	if text, lost := rest(t, b, stalled); len(text)+int(lost) != 3*MaxLag || uint64(lost) != b.Dropped() {
		t.Errorf("it got %d bytes and was told of %d", len(text), lost)
	}
}

func TestOnlyALoneSlowReaderHoldsTheMachine(t *testing.T) {
	b, now := New(100), time.Now()
	b.Add(false, nil)
	b.Append(make([]byte, 2*paceLag))
	if until, _ := b.HoldsUntil(now, true); !until.After(now) {
		t.Error("a lone reader is not waited for")
	}
	b.Add(false, nil)
	if until, _ := b.HoldsUntil(now, true); until.After(now) {
		t.Error("a reader that keeps up has to wait")
	}
}

func TestReplayStartsAtALineAndProvokesNothing(t *testing.T) {
	for output, want := range map[string]string{
		"cut off\r\na\abcdefghijk": "abcdefghijk", "a\x05\x1b[6n\x1b[>qb\x1b[": "ab\x1b[",
	} {
		b := New(16)
		b.Append([]byte(output))
		if got := string(b.replay()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestReplayIsExactHoweverLongAProgramHasRun(t *testing.T) {
	size := screen.Size{Columns: 100, Rows: 40}
	b, want := New(256), screen.New(size)
	b.Lead(b.AddTerminal(), size)
	show := func(output string) {
		b.Append([]byte(output))
		want.Follow([]byte(output))
	}
	show("before\r\n\x1b[?1049h\x1b[?25l\x1b[40;90H\x1b[7mtitle\x1b[m")
	for i := range 200 { // each cuts the scrollback at another place in a code
		show(fmt.Sprintf("\x1b[%d;2H\x1b[3%dmé%d\x1b]52;c;eA==\a", i%30+1, i%8, i*i))
		restarted := New(256)
		restarted.Load(b.Saved())
		for name, buffer := range map[string]*Buffer{"running": b, "restarted": restarted} {
			got, replay := screen.New(size), string(buffer.replay())
			if got.Follow([]byte(replay)); string(got.Redraw()) != string(want.Redraw()) || strings.Contains(replay, "eA==") {
				t.Fatalf("%s, step %d: got %q, want %q", name, i, got.Redraw(), want.Redraw())
			}
		}
	}
}

func TestTerminalThatFallsBehindIsRedrawn(t *testing.T) {
	b := New(16)
	r := b.AddTerminal()
	b.Append([]byte("\x1b[5;5Htitle" + strings.Repeat("\x1b[9;9Hx", MaxLag/4)))
	text, lost := rest(t, b, r)
	s := screen.New(screen.Size{})
	if s.Follow([]byte(text)); lost == 0 || strings.Join(strings.Fields(strings.Join(s.Text(), " ")), " ") != "title x" {
		t.Errorf("after a loss of %d it shows %q", lost, s.Text())
	}
}
