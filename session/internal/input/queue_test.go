package input

import (
	"strings"
	"testing"
)

func add(t *testing.T, q *Queue, s *Source, text string, continues bool, want Verdict) {
	t.Helper()
	if got := q.Add(&Piece{Bytes: []byte(text), Source: s, Continues: continues}); got != want {
		t.Fatalf("adding %.20q gave verdict %d, want %d", text, got, want)
	}
}

// drain takes all offers, and returns them with a bar after each.
func drain(q *Queue) (offers string) {
	for q.Len() > 0 {
		o := q.Offer()
		q.Took(o, len(o.Bytes), true)
		offers += string(o.Bytes) + "|"
	}
	return offers
}

func TestOffersEndBeforeEachLineOrPaste(t *testing.T) {
	q, s := &Queue{Settings: Settings{Limit: 100}}, &Source{}
	for _, keys := range []string{"a", "b\r", "c\rd\r"} {
		add(t, q, s, keys, false, Queued)
	}
	add(t, q, s, "e\r", true, Queued)
	if got := drain(q); got != "ab\r|c\rd\re\r|" {
		t.Errorf("the offers were %q", got)
	}
}

func TestPositionsFollowTheInputThatADropMoves(t *testing.T) {
	q, pipe, keys := &Queue{Settings: Settings{Limit: 100}}, &Source{Piped: true}, &Source{}
	add(t, q, pipe, "12", false, Queued)
	add(t, q, keys, "a\x03b", false, Queued)
	add(t, q, pipe, "345", true, Queued)
	add(t, q, keys, "c", false, Queued)
	add(t, q, pipe, "6789", true, Queued)
	q.Drop(pipe)
	if ctrlC, end := q.CtrlC().End-q.Head(), keys.End()-q.Head(); ctrlC != 2 || end != 4 {
		t.Errorf("the Ctrl-C ends at byte %d of %q, and the keys at %d", ctrlC, drain(q), end)
	}
}

func TestKeysAndCtrlCGetPastAFullQueue(t *testing.T) {
	q, pipe, keys := &Queue{Settings: Settings{Limit: 4}}, &Source{Piped: true}, &Source{}
	add(t, q, pipe, "1234", false, Queued)
	add(t, q, pipe, "5", true, NoRoom)
	add(t, q, keys, "ab", false, Queued)
	add(t, q, keys, "c", false, NoRoom)
	add(t, q, keys, "\x03", false, Queued)
	if c := q.CtrlC(); c.End != 7 || c.Source != keys || c.Deadline.IsZero() {
		t.Errorf("the Ctrl-C is %+v", c)
	}
}

func TestBreakOvertakesAPasteButNoPipe(t *testing.T) {
	piece := strings.Repeat("x", PasteSize)
	for source, want := range map[*Source]Verdict{{}: Dropped, {Piped: true}: Queued} {
		q := &Queue{Settings: Settings{Limit: 1 << 20}}
		add(t, q, source, piece, false, Queued)
		q.Abandon(q.End())
		add(t, q, source, piece, true, want)
	}
}

func TestKeysWaitBehindBootFiles(t *testing.T) {
	q := &Queue{Settings: Settings{Limit: 100}}
	q.SetBootFiles([]BootFile{{"1", []byte("one\r")}, {"2", []byte("two\r")}})
	add(t, q, &Source{}, "key", false, Queued)
	got := ""
	for q.NextBootFile() {
		got += drain(q)
	}
	if got != "one\r|two\r|key|" {
		t.Errorf("the offers were %q", got)
	}
}

func TestHalfALineOfAPipeDoesNotLast(t *testing.T) {
	for _, tt := range []struct {
		piped    bool
		taken    int
		want     string
		halfLine bool
	}{
		{false, 0, "whole\rhalf", false},
		{true, 0, "whole\r", false},
		{true, 8, "", true},
	} {
		q := &Queue{Settings: Settings{Limit: 100}}
		add(t, q, &Source{Piped: tt.piped}, "whole\rhalf", false, Queued)
		q.Took(q.Offer(), tt.taken, false)
		if got, halfLine := q.Lasting(); string(got) != tt.want || halfLine != tt.halfLine {
			t.Errorf("%+v: got %q, %v", tt, got, halfLine)
		}
	}
}
