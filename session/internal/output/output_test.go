package output

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"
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
	b := New(16)
	b.Append([]byte("cut off\na\a\x1b[6nbcdefg"))
	if got := string(b.Replay()); got != "abcdefg" {
		t.Errorf("got %q", got)
	}
}
