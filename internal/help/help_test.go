package help

import (
	"strings"
	"testing"
)

const sample = `Welcome.

  > 1 2 + .

## Stack words
They move
cells.

@ dup ( a -- a a )
Copies the
top cell.
> 3 dup
> + .
6 ok
> .s
| > ok

@ DUP
Shouts.
> DUP

## Logic

@ | ( a b -- c )
Or.
> 1 2 | .
3 ok
`

func TestText(t *testing.T) {
	const topics = "Topics for help: stack logic\n"
	const dup = "dup ( a -- a a )\n  Copies the top cell.\n    > 3 dup\n    > + .\n    6 ok\n    > .s\n    > ok\n"
	for _, tt := range []struct {
		query, want string
		found       bool
	}{
		{"", "Welcome.\n\n  > 1 2 + .\n\n" + topics, true},
		{"dup", dup, true},
		{"Dup", dup, true},
		{"DUP", "DUP\n  Shouts.\n    > DUP\n", true},
		{"STACK", "Stack words\n  They move cells.\n    dup DUP\n", true},
		{"dip", "There is no help for dip; only built-in words have it.\n" + topics, false},
	} {
		for _, source := range []string{sample, strings.ReplaceAll(sample, "\n", "\r\n")} {
			if got, found := Lazy(source)().Text(tt.query); got != tt.want || found != tt.found {
				t.Errorf("Text(%q) = %q, %v, want %q, %v", tt.query, got, found, tt.want, tt.found)
			}
		}
	}
}

func TestMarkdownEscapesBars(t *testing.T) {
	want := "\n### Logic\n\n| Word | Use | Meaning |\n| --- | --- | --- |\n| `\\|` | `( a b -- c )` | Or. |\n"
	if got := Lazy(sample)().Markdown(); !strings.HasSuffix(got, want) {
		t.Errorf("got %q, want it to end in %q", got, want)
	}
}

func TestWrapBreaksBetweenWords(t *testing.T) {
	long := strings.Repeat("é", Columns-4)
	if got, want := Wrap("  ", []string{long, "a", "b"}), "  "+long+" a\n  b\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFaultyBooksAreRefused(t *testing.T) {
	for source, want := range map[string]string{
		"Hello\n@ dup":                     "line 2",
		"## A\n@ dup\n> dup":               "dup needs a summary",
		"## A\n@ dup\nCopies.":             "dup needs a summary and an example",
		"## A\n@ x\nX.\n> x\n@ x\nX.\n> x": "two entries for x",
	} {
		if _, err := Parse(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q) = %v, want %q", source, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, source string) {
		book, err := Parse(source)
		if err != nil {
			return
		}
		for word := range book.Words() {
			if _, found := book.Text(word.Name); !found && word.Name == strings.TrimSpace(word.Name) {
				t.Errorf("no text for %q", word.Name)
			}
		}
	})
}
