package forth

import "bytes"

func isBlank(b byte) bool { return b <= ' ' }

// NextToken returns the first token of text, and what follows it.
func NextToken(text []byte) (token, rest []byte) {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	end := 0
	for end < len(text) && !isBlank(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

// nextWord is NextToken, but also passes the comment, string or name that the
// token takes from the line.
func nextWord(text []byte) (word string, rest []byte) {
	token, rest := NextToken(text)
	switch word = string(token); word {
	case `\`:
		rest = nil
	case "(", ".(":
		_, rest, _ = bytes.Cut(rest, []byte(")"))
	case `"`:
		_, rest, _ = bytes.Cut(rest, []byte(`"`))
	case "c:", "'", "`":
		_, rest = NextToken(rest)
	}
	return word, rest
}

// EndsOpen reports whether a definition is open after a line, given whether one
// was before it.
func EndsOpen(line []byte, open bool) bool {
	for len(line) > 0 {
		var word string
		if word, line = nextWord(line); word == "c:" || word == ";" {
			open = word == "c:"
		}
	}
	return open
}

// DefinitionEnd finds where an open definition ends in a line: after its ; and
// the words that would mark it, or before the next c: if it has no ; at all.
func DefinitionEnd(line []byte) (n int, ended bool) {
	for rest := line; len(rest) > 0; n = len(line) - len(rest) {
		var word string
		word, rest = nextWord(rest)
		if word == "c:" || ended && word != "noinl" && word != ">h" {
			return n, true
		}
		ended = ended || word == ";"
	}
	return n, ended
}
