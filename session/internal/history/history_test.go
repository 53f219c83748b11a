package history

import (
	"math"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/internal/testenv"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A notebook is a machine whose state is the letters that were typed at it.
type notebook struct {
	History
	t    *testing.T
	text string
}

func newNotebook(t *testing.T, steps int) *notebook {
	n := &notebook{t: t}
	n.Use(store.NewMemoryJournal(store.Limits{Steps: steps, Room: func() int64 { return math.MaxInt64 }}))
	return n
}

func (n *notebook) record() *store.Record {
	return &store.Record{State: emulator.Snapshot{"text": []byte(n.text)}}
}

// do takes < for undo, > for redo, ! for a break, 0 for a reset and ~ for a
// restart. Anything else is a line.
func (n *notebook) do(action rune) (err error) {
	var move Move
	switch action {
	case '<':
		move, err = n.PlanUndo()
	case '>':
		move, err = n.PlanRedo()
	case '!':
		move = Move{Kind: Break, To: n.record()}
	case '0':
		move = Move{Kind: Jump, To: &store.Record{}}
	case '~':
		journal := n.journal
		n.History = History{}
		n.Use(journal)
		return nil
	default:
		n.Prepare(true, n.record)
		n.text += string(action)
		return n.Follow(&timeline.Outcome{Taken: []byte{byte(action), '\r'}}, true, "")
	}
	if err == nil {
		testenv.Must(n.t, n.Add(move, "", time.Now(), n.record()))
		n.text = string(move.To.State["text"])
	}
	return err
}

func TestUndoAndRedo(t *testing.T) {
	for _, tt := range []struct{ actions, want, refusal string }{
		{"abc<<", "a", ""},
		{"abc<<>", "ab", ""},
		{"abc<<>>", "abc", ""},
		{"abc<<>>>", "abc", "nothing to redo"},
		{"abc<<><", "a", ""},
		{"abc<d<<", "a", ""},
		{"abc<d>", "abd", "nothing to redo"},
		{"ab!<", "a", ""},
		{"ab<!>", "ab", ""},
		{"ab0<", "ab", ""},
		{"ab0<>", "", ""},
		{"abc<~<~>~>", "abc", ""},
		{"a<<", "", "nothing to undo"},
		{"abcdef<<<<", "ab", ""}, // going back pushes no line out
		{"abcdef<<<<<", "ab", "no longer kept"},
	} {
		n, refusal := newNotebook(t, 4), ""
		for _, action := range tt.actions {
			if err := n.do(action); err != nil {
				refusal = err.Error()
			}
		}
		if n.text != tt.want || !strings.Contains(refusal, tt.refusal) || (refusal == "") != (tt.refusal == "") {
			t.Errorf("%s gave %q and the refusal %q", tt.actions, n.text, refusal)
		}
	}
}

func TestTextOfAStep(t *testing.T) {
	for typed, want := range map[string]string{
		"\r \r  1 2\t+ \rsecond\r":       "1 2 +",
		"drp\bop é\x7fe\r":               "drop e",
		"oops\x15\rno\x03yes\r":          "yes",
		"\x1b[A\x1bOD\x1b[1;5C\r":        "↑←→",
		"a\x1b[3~b\x1bc\r":               "abc",
		"\xff\r":                         "\uFFFD",
		strings.Repeat("x", 1000) + "\r": strings.Repeat("x", maxText),
	} {
		n := newNotebook(t, 4)
		n.Prepare(true, n.record)
		for i := range len(typed) {
			testenv.Must(t, n.Follow(&timeline.Outcome{Taken: []byte{typed[i]}}, i == 0, "ada"))
		}
		if steps, err := n.journal.Steps(); err != nil || len(steps) != 1 || steps[0].Text != want || steps[0].User != "ada" {
			t.Errorf("%q gave %+v, %v", typed, steps, err)
		}
	}
}

func TestTextOfALineThatTheGuestEdits(t *testing.T) {
	const up, left = "\x1b[A", "\x1b[D"
	for _, tt := range []struct {
		name string
		busy bool
		runs []string // what each took, and then printed
		want string
	}{
		{"recalled", false, []string{up, "1 2", "", " + .", "\r", "\r\n3  ok\r\n"}, "1 2 + ."},
		{"in one run", false, []string{"aé" + left + "ü\r", "aé\büé\bé\r\n ok\r\n"}, "aüé"},
		{"shortened", false, []string{"abc\x17", "abc\b\b\b   \b\b\b", "d\r", "d\r\n"}, "d"},
		{"not edited", false, []string{"yes\r", "***\r\n"}, "yes"},
		{"on a whole screen", false, []string{up + "a", "\x1b[5;1Ha", "\r", "\r\n"}, "↑a"},
		{"typed ahead", true, []string{up + "\r", "done\r\nagain\r\n"}, "↑"},
	} {
		n := newNotebook(t, 4)
		n.Prepare(!tt.busy, n.record)
		for i := 0; i < len(tt.runs); i += 2 {
			testenv.Must(t, n.Follow(&timeline.Outcome{Taken: []byte(tt.runs[i]), Printed: []byte(tt.runs[i+1])}, i == 0, ""))
		}
		if steps, err := n.journal.Steps(); err != nil || len(steps) != 1 || steps[0].Text != tt.want {
			t.Errorf("%s: the steps are %+v (%v), want %q", tt.name, steps, err, tt.want)
		}
	}
}
