package text

import (
	"strings"
	"unicode"
)

const escape = 0x1B

// matchBracket returns the length of the mark that a terminal puts around a
// paste, if p starts with one, or that p is too short to tell.
func matchBracket(p []byte) (length int, partial bool) {
	for _, bracket := range [...]string{"\x1b[200~", "\x1b[201~"} {
		if len(p) < len(bracket) {
			partial = partial || strings.HasPrefix(bracket, string(p))
		} else if string(p[:len(bracket)]) == bracket {
			return len(bracket), false
		}
	}
	return 0, partial
}

// firstShaped is where the scripts begin whose looks depend on joiners.
const firstShaped = '\u0590'

// unmask returns what r stands for, if it is a character that cannot be told
// from a space, a line end or nothing at all. before is the character before it.
func unmask(r, before rune) (plain string, disguised bool) {
	switch {
	case r == '\u0085', r == '\u2028', r == '\u2029':
		return "\n", true
	case unicode.Is(unicode.Zs, r):
		return " ", true
	case unicode.In(r, unicode.Join_Control, unicode.Variation_Selector):
		return "", before < firstShaped
	case unicode.Is(unicode.Prepended_Concatenation_Mark, r):
		return "", false // Arabic number signs are format characters, and can be seen
	}
	return "", unicode.In(r, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point)
}

// CtrlZ is the byte with which CP/M and DOS editors end a text.
const CtrlZ = 0x1A

// IndexAmbiguous returns the place of the first byte that is a key to a program
// but only layout in source text, or -1. [AsSource] gives its second meaning.
func IndexAmbiguous(p []byte) int {
	for i, b := range p {
		if b == CtrlZ || b == '\f' || b == '\v' || b == 0 {
			return i
		}
	}
	return -1
}

// AsSource returns what an ambiguous byte stands for in source text, and
// whether it ends that text.
func AsSource(b byte) (plain string, ends bool) {
	if b == '\f' || b == '\v' {
		return " ", false
	}
	return "", b == CtrlZ
}
