package input

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"forthbay/internal/text"
)

func untilSemicolon(line []byte) (int, bool) {
	at := bytes.IndexByte(line, ';')
	return at + 1, at >= 0
}

// readAll plays a guest that reads a byte at a time, and for which ! breaks a
// definition. It returns what the guest got, and the line that it ended on.
func readAll(t *testing.T, pieces [][]byte, reader Reader) (got string, line int) {
	q, source, piped := &Queue{Settings: Settings{Limit: 1 << 20, Enter: '\r'}}, &Source{Piped: true}, &Text{Name: "t"}
	for i, piece := range pieces {
		if q.Add(&Piece{Bytes: piece, Source: source, Text: piped, Continues: i > 0}) != Queued {
			t.Fatal("a piece was refused")
		}
		for q.Sift(func() Reader { return reader }); len(q.Offer().Bytes) > 0; q.Sift(func() Reader { return reader }) {
			o := q.Offer()
			q.Took(o, 1, false)
			if got += string(o.Bytes[0]); strings.HasSuffix(got, "!\r") {
				piped.SkipDefinition(untilSemicolon)
			}
		}
	}
	_, place := q.Reading(Offer{}, 0)
	return got, place.Line
}

func TestSift(t *testing.T) {
	for _, tt := range []struct {
		name, typed string
		reader      Reader
		want        string
		line        int
	}{
		{"a broken definition", "a!\rb\rc ;\rd\r", Prompt, "a!\rd\r", 4},
		{"text after its end", "a!\rb ; c\r", Prompt, "a!\r c\r", 2},
		{"no end", "a!\rb\r", Prompt, "a!\r", 1},
		{"layout at a prompt", "1\f2\v\x003\r", Prompt, "1 2 3\r", 1},
		{"Ctrl-Z at a prompt", "a\r\x1ab\r", Prompt, "a\r", 1},
		{"Ctrl-Z in a line", "a\x1ab\r", Prompt, "a\r", 1},
		{"keys for a program", "a\f\x00\x1ab\r", Program, "a\f\x00\x1ab\r", 1},
		{"a busy guest", "a\r\x1ab\r", Unknown, "a\r", 1},
	} {
		t.Run(tt.name, func(t *testing.T) {
			for size := 1; size <= len(tt.typed); size++ {
				if got, line := readAll(t, slices.Collect(slices.Chunk([]byte(tt.typed), size)), tt.reader); got != tt.want || line != tt.line {
					t.Errorf("in pieces of %d: %q to line %d, want %q to line %d", size, got, line, tt.want, tt.line)
				}
			}
		})
	}
}

func TestPastesAreToldFromKeys(t *testing.T) {
	for _, tt := range []struct {
		name   string
		writes []string
		want   string // for each write, the number of its text, or - for keys
	}{
		{"lines typed one by one", []string{": a\r", "b\r\n", "c"}, "---"},
		{"keys bunched together", []string{"\x1b[A\r\x1b[A\r", "sq\t", "sq\t\r", "\t\t"}, "----"},
		{"two pastes", []string{"a\rb\r", "c\td\r", "e"}, "12-"},
		{"a paste split in a line", []string{"a\rb", "c\r", "d\r"}, "11-"},
		{"a large paste", []string{strings.Repeat("a\r", PasteSize), "b\r", "c\r"}, "11-"},
		{"brackets", []string{"\x1b[200~a\x1b[201~", "\r"}, "1-"},
	} {
		var texts []*Text
		got := ""
		k := NewKeyboard(&Source{}, nil, text.NewCleaner('\r'), func(p Piece) (Verdict, error) {
			if p.Text != nil && !slices.Contains(texts, p.Text) {
				texts = append(texts, p.Text)
			}
			got += string("-12"[1+slices.Index(texts, p.Text)])
			return Queued, nil
		})
		synctest.Test(t, func(t *testing.T) {
			for _, p := range tt.writes {
				if _, err := k.Write([]byte(p)); err != nil {
					t.Fatal(err)
				}
			}
		})
		if got != tt.want {
			t.Errorf("%s: got %s, want %s", tt.name, got, tt.want)
		}
	}
}

func TestCtrlJIsAKeyOnlyWhenItIsPressed(t *testing.T) {
	for typed, want := range map[string]string{
		"\n": "\n", "\x1b[A\n\n": "\x1b[A\n\n", "\r\n": "\r", "DIR\n": "DIR\r", "a\n\nb\n": "a\r\rb\r",
	} {
		got := ""
		k := NewKeyboard(&Source{}, nil, text.NewCleaner('\r'), func(p Piece) (Verdict, error) {
			got += string(p.Bytes)
			return Queued, nil
		})
		k.CtrlJIsKey = true
		if _, err := k.Write([]byte(typed)); got != want || err != nil {
			t.Errorf("%q arrived as %q (%v), want %q", typed, got, err, want)
		}
	}
}

func TestKeysWaitForABinaryTransfer(t *testing.T) {
	q, binary := &Queue{Settings: Settings{Limit: 100}}, &Source{Binary: true}
	add(t, q, binary, "\x03", false, Queued)
	add(t, q, &Source{}, "key", false, Queued)
	add(t, q, &Source{Piped: true}, "line", false, NoRoom)
	add(t, q, binary, "2", true, Queued)
	if got := drain(q); got != "\x032|" || !q.CtrlC().Deadline.IsZero() {
		t.Errorf("during the transfer the offers were %q, with the Ctrl-C %+v", got, q.CtrlC())
	}
	if q.Leave(binary); drain(q) != "key|" {
		t.Error("the keys did not follow the transfer")
	}
}
