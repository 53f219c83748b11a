package rforth

import (
	"strconv"
	"strings"
)

const (
	longestWord = 32 // in bytes of compiled code
	returnCode  = "Qx2-IRS"
)

// NextWord reads the code of one word back: a call, a number, the copy of a
// built-in word, or else what the compiler has made of a local or a branch.
func (g *guide) NextWord() string {
	if !g.AtWord() {
		return ""
	}
	code := string(compiledWord().Find(g.bytes(g.PC(), g.PC()+longestWord)))
	digits, isCall := strings.CutSuffix(strings.TrimPrefix(code, "x"), compiledCall)
	number, err := strconv.ParseUint("0"+digits, 16, 16)
	isNumber := err == nil && strings.HasPrefix(code, "x")
	for _, e := range g.all() {
		switch copied := code + returnCode; {
		case isNumber && isCall && e.codeCell == uint16(number), isNumber && !isCall && e.isVariable() && e.code == uint16(number):
			return e.name
		case e.builtIn && !e.constant && g.endsAt(copied, e.code+uint16(len(copied))):
			return e.name
		}
	}
	switch {
	case isNumber && !isCall:
		return strconv.Itoa(int(number))
	case strings.HasPrefix(code, "iUxC+T"), strings.HasPrefix(code, "Qx2-I"):
		return "(return)"
	case strings.HasSuffix(code, callInline):
		return "(call)"
	case strings.Contains(code, "Q"):
		return "(local)"
	case strings.Contains(code, "U"):
		return "(branch)"
	}
	return "(" + code + ")"
}
