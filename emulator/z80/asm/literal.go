package asm

import (
	"strconv"
	"strings"
)

var (
	basePrefixes = []struct {
		prefix string
		base   int
	}{{"$", 16}, {"#", 16}, {"0x", 16}, {"&h", 16}, {"&o", 8}, {"&x", 2}, {"&", 16}, {"%", 2}}
	baseSuffixes = map[byte]int{'h': 16, 'b': 2, 'o': 8, 'q': 8, 'd': 10}
)

func parseNumber(text string) token {
	digits, base := splitBase(strings.ToLower(text))
	value, err := strconv.ParseUint(strings.ReplaceAll(digits, "$", ""), base, 16)
	if err != nil {
		return token{kind: invalid, text: text + " is not a 16-bit number"}
	}
	return token{kind: number, text: text, value: uint16(value)}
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
func scanString(text string) (t token, size int) {
	quote := text[0]
	var content []byte
	for i := 1; i < len(text); i++ {
		switch b := text[i]; {
		case b == '\'' && quote == b && strings.HasPrefix(text[i+1:], "'"):
			content = append(content, b)
			i++
		case b == quote:
			return token{kind: quoted, text: string(content)}, i + 1
		case b == '\\' && quote == '"' && i+1 < len(text):
			escaped, size := unescape(text[i+1:])
			content = append(content, escaped)
			i += size
		default:
			content = append(content, b)
		}
	}
	return token{kind: invalid, text: "the string has no closing quote"}, len(text)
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
