package asm

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"forthbay/emulator/z80/internal/opcode"
)

type kind uint8

const (
	identifier kind = iota + 1
	number
	quoted
	operator // punctuation, or a word such as "and"
	register // or a condition
	mnemonic
	directive
	invalid // text says why; it is an error only if the line is assembled
)

// A token is a word of source. The text of a reserved word is in lower case.
type token struct {
	text  string
	value uint16 // of a number
	kind  kind
}

// is reports whether t is this reserved word or punctuation.
func (t token) is(text string) bool { return t.kind >= operator && t.text == text }

// A line is a line of source that holds more than a comment.
type line struct {
	file   string
	number int
	tokens []token
}

var reserved = sync.OnceValue(func() map[string]kind {
	words := map[string]kind{}
	for class, list := range map[kind]string{
		operator: "mod shl shr eq ne lt le gt ge not high low nul defined",
		register: "a b c d e h l i r af af' bc de hl sp ix iy ixh ixl iyh iyl nz z nc po pe p m",
		directive: "org equ defl db defb defm dw defw ds defs end public include incbin .error " +
			"if ifdef ifndef else endif macro rept irp exitm endm local proc endp",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = class
		}
	}
	for _, in := range opcode.All() {
		words[in.Mnemonic] = mnemonic
	}
	return words
})

func scanFile(name, text string) []line {
	var lines []line
	tokens := make([]token, 0, len(text)/8) // shared by the lines
	number := 0
	for source := range strings.Lines(strings.TrimPrefix(text, "\uFEFF")) {
		number++
		start := len(tokens)
		if tokens = scanLine(tokens, source); len(tokens) > start {
			lines = append(lines, line{name, number, tokens[start:len(tokens):len(tokens)]})
		}
	}
	return lines
}

func scanLine(tokens []token, text string) []token {
	for {
		text = strings.TrimLeft(text, " \t\r\n\f\x1A")
		if text == "" || text[0] == ';' {
			return tokens
		}
		t, size, err := scanToken(text)
		if err != nil {
			return append(tokens, token{kind: invalid, text: err.Error()})
		}
		tokens, text = append(tokens, t), text[size:]
		if t.is("include") || t.is("incbin") { // a file's name needs no quotes
			if rest := strings.Fields(strings.Split(text, ";")[0]); len(rest) == 1 {
				return append(tokens, token{kind: quoted, text: strings.Trim(rest[0], `"'`)})
			}
		}
	}
}

func scanToken(text string) (t token, size int, err error) {
	first, second := text[0], byte(0)
	if len(text) > 1 {
		second = text[1]
	}
	switch {
	case first == '"' || first == '\'':
		return scanString(text)
	case isDigit(first),
		(first == '$' || first == '#') && isHex(second),
		first == '&' && (isHex(second) || strings.IndexByte("hHoOxX", second) >= 0),
		first == '%' && (second == '0' || second == '1'):
		size = 1 + wordLength(text[1:])
		t, err = parseNumber(text[:size])
		return t, size, err
	case isWordByte(first) && first != '$' && (first != '?' || isWordByte(second)):
		size = wordLength(text)
		if size == 2 && len(text) > 2 && strings.EqualFold(text[:3], "af'") {
			size++
		}
		return classify(text[:size]), size, nil
	}
	switch pair := text[:min(2, len(text))]; pair {
	case "<<", ">>", "<=", ">=", "!=", "&&", "||", "##":
		return token{kind: operator, text: pair}, 2, nil
	}
	if strings.IndexByte(",:()+-*/%&|~!<>=?$", first) < 0 {
		return t, 0, fmt.Errorf("unexpected character %q", text[:1])
	}
	return token{kind: operator, text: text[:1]}, 1, nil
}

func classify(word string) token {
	if lower := strings.ToLower(word); reserved()[lower] != 0 {
		return token{kind: reserved()[lower], text: lower}
	}
	return token{kind: identifier, text: word}
}

var (
	basePrefixes = []struct {
		prefix string
		base   int
	}{{"$", 16}, {"#", 16}, {"0x", 16}, {"&h", 16}, {"&o", 8}, {"&x", 2}, {"&", 16}, {"%", 2}}
	baseSuffixes = map[byte]int{'h': 16, 'b': 2, 'o': 8, 'q': 8, 'd': 10}
)

func parseNumber(text string) (token, error) {
	digits, base := splitBase(strings.ToLower(text))
	value, err := strconv.ParseUint(strings.ReplaceAll(digits, "$", ""), base, 16)
	if err != nil {
		return token{}, fmt.Errorf("%s is not a 16-bit number", text)
	}
	return token{kind: number, text: text, value: uint16(value)}, nil
}

func splitBase(text string) (digits string, base int) {
	for _, p := range basePrefixes {
		if digits, ok := strings.CutPrefix(text, p.prefix); ok {
			return digits, p.base
		}
	}
	if base, ok := baseSuffixes[text[len(text)-1]]; ok {
		return text[:len(text)-1], base
	}
	return text, 10
}

// scanString reads "text with \escapes" or 'text in which a quote is doubled'.
func scanString(text string) (token, int, error) {
	quote := text[0]
	var content []byte
	for i := 1; i < len(text); i++ {
		switch b := text[i]; {
		case b == '\'' && quote == b && strings.HasPrefix(text[i+1:], "'"):
			content = append(content, b)
			i++
		case b == quote:
			return token{kind: quoted, text: string(content)}, i + 1, nil
		case b == '\\' && quote == '"' && i+1 < len(text):
			escaped, size := unescape(text[i+1:])
			content = append(content, escaped)
			i += size
		default:
			content = append(content, b)
		}
	}
	return token{}, 0, errors.New("the string has no closing quote")
}

// unescape reads what follows a backslash.
func unescape(text string) (b byte, size int) {
	if at := strings.IndexByte("nrta", text[0]); at >= 0 {
		return "\n\r\t\a"[at], 1
	}
	start, base := 0, 8
	if text[0] == 'x' || text[0] == 'X' {
		start, base = 1, 16
	}
	for end := min(3, len(text)); end > start; end-- {
		if value, err := strconv.ParseUint(text[start:end], base, 16); err == nil {
			return byte(value), end
		}
	}
	return text[0], 1
}

func wordLength(text string) int {
	size := 0
	for size < len(text) && isWordByte(text[size]) {
		size++
	}
	return size
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
func isHex(b byte) bool   { return isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'f' }

func isWordByte(b byte) bool {
	return isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'z' || b == '_' || b == '.' || b == '?' || b == '@' || b == '$'
}

// splitList cuts tokens at each comma.
func splitList(tokens []token) [][]token {
	if len(tokens) == 0 {
		return nil
	}
	items, start := make([][]token, 0, 4), 0
	for i, t := range tokens {
		if t.is(",") {
			items, start = append(items, tokens[start:i]), i+1
		}
	}
	return append(items, tokens[start:])
}
