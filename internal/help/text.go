package help

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Columns is the longest line that the help command prints of its own accord.
const Columns = 78

// Text returns what "help query" prints, with a line feed after each line: the
// introduction for an empty query, or else a word's entry or a topic's words.
// If there is none, the text says so.
func (b *Book) Text(query string) (text string, found bool) {
	query = strings.TrimSpace(query)
	if query == "" {
		return b.Intro + "\n\n" + b.topicList(), true
	}
	var parts []string
	if word, ok := b.Find(query); ok {
		parts = append(parts, word.text())
	}
	for _, topic := range b.Topics {
		if strings.EqualFold(query, topic.keyword()) || strings.EqualFold(query, topic.Name) {
			parts = append(parts, topic.text())
		}
	}
	if len(parts) == 0 {
		return fmt.Sprintf("There is no help for %s; only built-in words have it.\n%s", query, b.topicList()), false
	}
	return strings.Join(parts, "\n"), true
}

func (b *Book) topicList() string {
	list := []string{"Topics for help:"}
	seen := map[string]bool{}
	for _, topic := range b.Topics {
		if keyword := topic.keyword(); !seen[keyword] {
			list, seen[keyword] = append(list, keyword), true
		}
	}
	return Wrap("", list)
}

func (t Topic) keyword() string {
	first, _, _ := strings.Cut(t.Name, " ")
	return strings.ToLower(strings.TrimRight(first, ",:"))
}

func (t Topic) text() string {
	var names []string
	for _, word := range t.Words {
		names = append(names, word.Name)
	}
	return t.Name + "\n" + Wrap("  ", strings.Fields(t.Note)) + Wrap("    ", names)
}

func (w Word) text() string {
	var text strings.Builder
	text.WriteString(strings.TrimSpace(w.Name+" "+w.Effect) + "\n" + Wrap("  ", strings.Fields(w.Summary)))
	for _, step := range w.Example {
		for _, line := range step.Typed {
			text.WriteString("    > " + line + "\n")
		}
		for _, line := range step.Answer {
			text.WriteString("    " + line + "\n")
		}
	}
	return text.String()
}

// Wrap fills indented lines with words, and ends each with a line feed.
func Wrap(indent string, words []string) string {
	var text strings.Builder
	for len(words) > 0 {
		count, width := 1, len(indent)+utf8.RuneCountInString(words[0])
		for ; count < len(words); count++ {
			if width += 1 + utf8.RuneCountInString(words[count]); width > Columns {
				break
			}
		}
		text.WriteString(indent + strings.Join(words[:count], " ") + "\n")
		words = words[count:]
	}
	return text.String()
}

// Markdown returns the manual's word lists: a heading and a table for each topic.
func (b *Book) Markdown() string {
	var page strings.Builder
	cell := strings.NewReplacer("|", `\|`).Replace
	for _, topic := range b.Topics {
		fmt.Fprintf(&page, "\n### %s\n", topic.Name)
		if topic.Note != "" {
			fmt.Fprintf(&page, "\n%s\n", topic.Note)
		}
		if len(topic.Words) > 0 {
			page.WriteString("\n| Word | Use | Meaning |\n| --- | --- | --- |\n")
		}
		for _, w := range topic.Words {
			fmt.Fprintf(&page, "| %s | %s | %s |\n", cell(code(w.Name)), cell(code(w.Effect)), cell(w.Summary))
		}
	}
	return page.String()
}

func code(text string) string {
	switch {
	case text == "":
		return ""
	case strings.Contains(text, "`"):
		return "`` " + text + " ``"
	}
	return "`" + text + "`"
}
