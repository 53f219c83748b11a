// Package help holds what a machine says about itself: an introduction, and an
// entry for each word. One text feeds the help command, the manual's word lists
// and the browser. It looks like this:
//
//	Everything above the first topic is the introduction, printed as it stands.
//
//	## Stack words
//	A topic may have a note, in Markdown.
//
//	@ dup ( a -- a a )
//	Copies the top cell.
//	> 3 dup + .
//	6 ok
//
// An entry starts with "@", the word, and its stack effect or arguments. Its
// summary follows, and then its example: each typed line after "> ", and what
// the machine answers. In an answer, "..." stands for any text, and "| " may
// be put before a line that would look like one of the others.
package help

import (
	"fmt"
	"iter"
	"strings"
	"sync"
)

// A Book is the help for one type of machine.
type Book struct {
	Intro  string  `json:"intro"`
	Topics []Topic `json:"topics"`
}

// A Topic is a group of words. The first word of its name is what people type
// after "help".
type Topic struct {
	Name  string `json:"name"`
	Note  string `json:"note,omitempty"`
	Words []Word `json:"words"`
}

// A Word is the entry for a word, a command or an instruction.
type Word struct {
	Name    string `json:"name"`
	Effect  string `json:"effect"` // such as "( a -- a a )" or "FILE"
	Summary string `json:"summary"`
	Example []Step `json:"example"`
}

// A Step is a burst of typed lines and the machine's answer, less the echo.
type Step struct {
	Typed  []string `json:"typed"`
	Answer []string `json:"answer,omitempty"`
}

// Lazy returns a function that parses an embedded text when it is first called,
// and panics if the text is faulty.
func Lazy(source string) func() *Book {
	return sync.OnceValue(func() *Book {
		book, err := Parse(source)
		if err != nil {
			panic(err)
		}
		return book
	})
}

// Parse reads a book, such as the Help of an emulator.Type.
func Parse(source string) (*Book, error) {
	var b Book
	for i, line := range strings.Split(source, "\n") {
		if err := b.addLine(strings.TrimRight(line, " \t\r")); err != nil {
			return nil, fmt.Errorf("line %d of the help: %w", i+1, err)
		}
	}
	b.Intro = strings.Trim(b.Intro, "\n")
	seen := map[string]bool{}
	for word := range b.Words() {
		switch {
		case seen[word.Name]:
			return nil, fmt.Errorf("the help has two entries for %s", word.Name)
		case word.Summary == "" || len(word.Example) == 0:
			return nil, fmt.Errorf("the help for %s needs a summary and an example", word.Name)
		}
		seen[word.Name] = true
	}
	return &b, nil
}

func (b *Book) addLine(line string) error {
	mark, rest, _ := strings.Cut(line, " ")
	switch {
	case mark == "##" && rest != "":
		b.Topics = append(b.Topics, Topic{Name: strings.TrimSpace(rest)})
	case mark == "@" && rest != "":
		if len(b.Topics) == 0 {
			return fmt.Errorf("%q comes before the first topic", line)
		}
		name, effect, _ := strings.Cut(strings.TrimSpace(rest), " ")
		topic := last(b.Topics)
		topic.Words = append(topic.Words, Word{Name: name, Effect: strings.TrimSpace(effect)})
	case len(b.Topics) == 0:
		b.Intro += line + "\n"
	case line == "":
	case len(last(b.Topics).Words) == 0:
		extend(&last(b.Topics).Note, line)
	default:
		last(last(b.Topics).Words).addLine(line)
	}
	return nil
}

func (w *Word) addLine(line string) {
	mark, rest, _ := strings.Cut(line, " ")
	switch {
	case mark == ">":
		if len(w.Example) == 0 || len(last(w.Example).Answer) > 0 {
			w.Example = append(w.Example, Step{})
		}
		last(w.Example).Typed = append(last(w.Example).Typed, rest)
	case len(w.Example) == 0:
		extend(&w.Summary, line)
	case mark == "|":
		line = rest
		fallthrough
	default:
		last(w.Example).Answer = append(last(w.Example).Answer, line)
	}
}

func last[T any](list []T) *T { return &list[len(list)-1] }

func extend(paragraph *string, line string) { *paragraph = strings.TrimSpace(*paragraph + " " + line) }

// Words yields every entry, in the book's order.
func (b *Book) Words() iter.Seq[Word] {
	return func(yield func(Word) bool) {
		for _, topic := range b.Topics {
			for _, word := range topic.Words {
				if !yield(word) {
					return
				}
			}
		}
	}
}

// Find returns the entry with exactly this name or, failing that, the first
// whose name differs only in case.
func (b *Book) Find(name string) (found Word, ok bool) {
	for word := range b.Words() {
		if word.Name == name {
			return word, true
		}
		if !ok && strings.EqualFold(word.Name, name) {
			found, ok = word, true
		}
	}
	return found, ok
}
