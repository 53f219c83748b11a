package asm

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// A scanner cuts files into lines of tokens.
type scanner struct {
	spellings   map[string]*token
	punctuation [0x80]*token // the spellings of one character, which are half of all
	tokens      pool[token]
	room        []*token // for the next lines
}

// A pool allocates values many at a time.
type pool[T any] []T

func (p *pool[T]) add(value T) *T {
	if len(*p) == cap(*p) {
		*p = make([]T, 0, 256)
	}
	*p = append(*p, value)
	return &(*p)[len(*p)-1]
}

// decode returns a file's text with LF after its lines, however an editor saved it.
// Other bytes stay as they are, since a string may hold any.
func decode(file []byte) string {
	text := string(file)
	if strings.HasPrefix(text, "\xFF\xFE") || strings.HasPrefix(text, "\xFE\xFF") {
		if narrow, err := unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder().String(text); err == nil {
			text = narrow
		}
	}
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return strings.TrimPrefix(text, "\uFEFF")
}

func (s *scanner) scanFile(name string, file []byte) []line {
	text := decode(file)
	lines := make([]line, 0, strings.Count(text, "\n")+1)
	number := 0
	for source := range strings.Lines(text) {
		number++
		if cap(s.room) < 64 {
			s.room = make([]*token, 0, 2048)
		}
		if tokens := s.scanLine(s.room, source); len(tokens) > 0 {
			lines, s.room = append(lines, line{place{&name, number}, slices.Clip(tokens)}), tokens[len(tokens):]
		}
	}
	return lines
}

// scanLine appends the tokens of a line. An invalid one is the last.
func (s *scanner) scanLine(tokens []*token, text string) []*token {
	for {
		for text != "" && classes[text[0]] == blank {
			text = text[1:]
		}
		if rest, ok := strings.CutPrefix(text, "\u00A0"); ok { // as source from a web page has
			text = rest
			continue
		}
		if text == "" || text[0] == ';' {
			return tokens
		}
		t, size := s.scanToken(text)
		tokens, text = append(tokens, t), text[size:]
		if t.kind == invalid {
			return tokens
		}
		if t.is("include") || t.is("incbin") { // a file's name needs no quotes
			if rest := strings.Fields(strings.Split(text, ";")[0]); len(rest) == 1 {
				return append(tokens, s.tokens.add(token{kind: quoted, text: strings.Trim(rest[0], `"'`)}))
			}
		}
	}
}

func (s *scanner) scanToken(text string) (t *token, size int) {
	first := text[0]
	switch pair := text[:min(2, len(text))]; {
	case first == '"' || first == '\'':
		value, size := scanString(text)
		return s.tokens.add(value), size
	case startsName(text):
		size = wordLength(text)
		if size == 2 && len(text) > 2 && text[2] == '\'' && strings.EqualFold(pair, "af") {
			size++
		}
		return s.intern(text[:size]), size
	case startsNumber(text):
		size = 1 + wordLength(text[1:])
		return s.intern(text[:size]), size
	case isDoubleOperator(pair):
		return s.intern(pair), 2
	case int(first) < len(s.punctuation):
		if s.punctuation[first] == nil {
			s.punctuation[first] = s.intern(text[:1])
		}
		return s.punctuation[first], 1
	}
	_, size = utf8.DecodeRuneInString(text)
	return s.intern(text[:size]), size
}

// intern returns the token for a spelling that is no string.
func (s *scanner) intern(spelling string) *token {
	t := s.spellings[spelling]
	if t == nil {
		t = s.tokens.add(classify(spelling))
		s.spellings[spelling] = t
	}
	return t
}

func classify(spelling string) token {
	switch {
	case startsName(spelling):
		if t, ok := findReserved(spelling); ok {
			return t
		}
		return token{kind: identifier, text: spelling}
	case startsNumber(spelling):
		return parseNumber(spelling)
	case isDoubleOperator(spelling) || len(spelling) == 1 && strings.Contains(",:()+-*/%&|~!<>=?$", spelling):
		return token{kind: operator, text: spelling, level: precedence(spelling)}
	}
	return token{kind: invalid, text: fmt.Sprintf("unexpected character %q", spelling)}
}

func findReserved(word string) (token, bool) {
	const longest = len("include")
	if len(word) > longest {
		return token{}, false
	}
	t, ok := reserved()[strings.ToLower(word)]
	return t, ok
}

func startsName(text string) bool {
	if text[0] == '?' {
		return len(text) > 1 && classes[text[1]] >= digit
	}
	return classes[text[0]] == letter && text[0] != '$'
}

func startsNumber(text string) bool {
	if isDigit(text[0]) || len(text) == 1 {
		return isDigit(text[0])
	}
	switch second := text[1]; text[0] {
	case '$', '#':
		return isHex(second)
	case '&':
		return isHex(second) || strings.IndexByte("hHoOxX", second) >= 0
	case '%':
		return second == '0' || second == '1'
	}
	return false
}

func isDoubleOperator(text string) bool {
	switch text {
	case "<<", ">>", "<=", ">=", "!=", "&&", "||", "##":
		return true
	}
	return false
}

// The classes of bytes. A word is made of the last two.
const (
	blank = iota + 1
	digit
	letter
)

var classes = func() (classes [0x100]uint8) {
	for class, members := range []string{
		blank:  " \t\r\n\f\x1A",
		digit:  "0123456789",
		letter: "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_.?@$",
	} {
		for _, b := range members {
			classes[b] = uint8(class)
		}
	}
	return classes
}()

func wordLength(text string) int {
	size := 0
	for size < len(text) && classes[text[size]] >= digit {
		size++
	}
	return size
}

func isDigit(b byte) bool { return classes[b] == digit }
func isHex(b byte) bool   { return isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'f' }
