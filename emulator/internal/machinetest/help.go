package machinetest

import (
	"flag"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"forthbay/emulator"
	"forthbay/internal/help"
	"forthbay/internal/testenv"
)

var updateWords = flag.Bool("update-words", false, "rewrite the manual's word lists from the help")

const (
	wordsBegin = "<!-- Begin words. Made from the machine's help.txt by its tests, with -update-words. -->\n"
	wordsEnd   = "\n<!-- End words. -->\n"
	screenful  = 24
)

// CheckHelp runs every example of the type's help on a machine from boot, as
// [PlayCases] would, and fails on a word of its dictionary that has no entry.
func CheckHelp(t *testing.T, typ emulator.Type, boot func(testing.TB) *Driver) {
	book, err := help.Parse(typ.Help)
	testenv.Must(t, err)
	intro, _ := book.Text("")
	if lines := strings.Count(intro, "\n"); book.Intro == "" || lines >= screenful {
		t.Errorf("help alone prints %d lines, want an introduction that fits %d with the prompt", lines, screenful)
	}
	for line := range strings.SplitSeq(intro, "\n") {
		if utf8.RuneCountInString(line) > help.Columns {
			t.Errorf("this line is over %d columns: %s", help.Columns, line)
		}
	}
	d := boot(t)
	for _, name := range d.Machine.(emulator.Dictionary).Words() {
		if _, ok := book.Find(name); !ok {
			t.Errorf("%s has no help", name)
		}
	}
	booted := d.Machine.Snapshot()
	for word := range book.Words() {
		t.Run(word.Name, func(t *testing.T) {
			fresh := New(t, typ, d.options)
			testenv.Must(t, fresh.Machine.Restore(booted))
			fresh.Now = d.Now
			checkExample(t, fresh, word)
		})
	}
}

func checkExample(t *testing.T, d *Driver, word help.Word) {
	var typed string
	for _, s := range word.Example {
		typed += strings.Join(s.Typed, "\n")
		got := WithoutEcho(d.Pipe(strings.Join(s.Typed, "\n")+"\n"), s.Typed)
		if want := strings.Join(s.Answer, " "); !Matches(got, want) {
			t.Fatalf("typed %q\nwant %q\ngot  %q", s.Typed, Fold(want), Fold(got))
		}
	}
	if !strings.Contains(strings.ToLower(typed), strings.ToLower(word.Name)) {
		t.Errorf("the example does not use %s", word.Name)
	}
}

// CheckWordLists tests that a manual page has the type's word lists between the
// lines "<!-- Begin words -->" and "<!-- End words. -->". The flag
// -update-words puts them there.
func CheckWordLists(t *testing.T, typ emulator.Type, path string) {
	book, err := help.Parse(typ.Help)
	testenv.Must(t, err)
	page := testenv.Text(t, path)
	before, rest, _ := strings.Cut(page, "<!-- Begin words")
	_, after, ok := strings.Cut(rest, wordsEnd)
	if !ok {
		t.Fatalf("%s lacks the lines\n%s%s", path, wordsBegin, wordsEnd)
	}
	want := before + wordsBegin + book.Markdown() + wordsEnd + after
	if *updateWords {
		testenv.Must(t, os.WriteFile(path, []byte(want), 0o644))
	} else if page != want {
		t.Errorf("the word lists in %s differ from the help; run this test with -update-words", path)
	}
}
