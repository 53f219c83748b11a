package screen

import (
	"bytes"
	"unicode/utf8"
)

// Control characters.
const (
	enquiry    = 0x05 // makes a terminal answer
	shiftOut   = 0x0E
	shiftIn    = 0x0F
	cancel     = 0x18 // also starts a ZMODEM download in some terminals
	substitute = 0x1A
	escape     = 0x1B
	del        = 0x7F
)

// maxCode is longer than any code that draws.
const maxCode = 128

type state uint8

const (
	inText      state = iota
	inCharacter       // of several bytes
	inEscape
	inSequence // after ESC [
	inString   // after ESC ] and its like, none of which is let through
)

// A parser cuts output into characters and codes, wherever its pieces end.
type parser struct {
	state state
	code  []byte // so far
}

// plain marks the bytes that mean the same in any mode, and are always let through.
var plain = func() (set [256]bool) {
	for b := range del {
		set[b] = b >= ' ' || b == '\r' || b == '\n' || b == '\t'
	}
	return set
}()

func (s *Screen) parse(output []byte) {
	for len(output) > 0 {
		n := 0
		for s.parser.state == inText && n < len(output) && plain[output[n]] {
			n++
		}
		if n > 0 {
			s.pass(output[:n])
			s.printPlain(output[s.scrolledAway(output[:n]):n])
		} else if s.step(output[0]) {
			n = 1
		}
		output = output[n:]
	}
}

// scrolledAway returns how much of a long text leaves no trace on the screen.
func (s *Screen) scrolledAway(text []byte) int {
	if s.hasRegion() || len(text) < 2*s.size.Rows {
		return 0
	}
	// One screenful of line ends reaches the bottom, and another clears all.
	for range 2 * s.size.Rows {
		text = text[:max(bytes.LastIndexByte(text, '\n'), 0)]
	}
	return max(bytes.LastIndexByte(text, '\r'), 0)
}

// step returns false if b has only ended what came before it, and has to come again.
func (s *Screen) step(b byte) (taken bool) {
	p := &s.parser
	switch {
	case p.state == inCharacter:
		return s.continueCharacter(b)
	case b == escape:
		p.state, p.code = inEscape, append(p.code[:0], b)
	case b == cancel, b == substitute && p.state != inText:
		p.state = inText
	case p.state == inString:
		// A line end counts too, or a stray code would hide all that follows.
		if b == '\a' || b == '\r' || b == '\n' {
			p.state = inText
			return b == '\a'
		}
	case b < ' ' || b == del:
		s.control(b)
	case p.state == inText:
		p.state, p.code = inCharacter, p.code[:0]
		return false
	case b > del:
		p.state = inText
		return false
	default:
		s.continueCode(b)
	}
	return true
}

// continueCharacter drops the controls 80 to 9F, as bytes and as characters,
// which some terminals take for the start of a code.
func (s *Screen) continueCharacter(b byte) (taken bool) {
	const firstPrintable = 0xA0
	p := &s.parser
	if p.code = append(p.code, b); !utf8.FullRune(p.code) {
		return true
	}
	p.state = inText
	r, size := utf8.DecodeRune(p.code)
	if size > 1 && r >= firstPrintable {
		s.pass(p.code)
		s.print(r)
	} else if size == 1 && p.code[0] >= firstPrintable {
		s.pass(p.code[:1]) // it may be Latin-1
		s.print(r)
	}
	return size == len(p.code)
}

func (s *Screen) continueCode(b byte) {
	p := &s.parser
	if len(p.code) < maxCode {
		p.code = append(p.code, b)
	}
	harmless := false
	switch {
	case len(p.code) == 2 && b == '[':
		p.state = inSequence
	case len(p.code) == 2 && bytes.IndexByte([]byte("]PX^_"), b) >= 0:
		p.state = inString
	case p.state == inEscape && b >= '0':
		p.state, harmless = inText, s.escape(string(p.code[1:]))
	case p.state == inSequence && b >= '@':
		q, ok := parseSequence(p.code[2:])
		p.state, harmless = inText, ok && len(p.code) < maxCode && s.sequence(q)
	}
	if harmless {
		s.pass(p.code)
	}
}

// Unfinished returns the start of the code or character that the output has ended in.
func (s *Screen) Unfinished() []byte {
	if s.parser.state == inText {
		return nil
	}
	return s.parser.code
}

const maxParameters, maxValue = 32, 9999

// A sequence is what follows ESC [.
type sequence struct {
	private, intermediate, final byte
	values                       [maxParameters]int
	joined                       [maxParameters]bool // to the one before, by a colon
	count                        int
}

func parseSequence(code []byte) (q sequence, ok bool) {
	code, q.final, q.count = code[:len(code)-1], code[len(code)-1], 1
	if len(code) > 0 && code[0] >= '<' {
		code, q.private = code[1:], code[0]
	}
	if last := len(code) - 1; last >= 0 && code[last] < '0' {
		code, q.intermediate = code[:last], code[last]
	}
	for _, b := range code {
		switch value := &q.values[q.count-1]; {
		case b >= '0' && b <= '9':
			*value = min(*value*10+int(b-'0'), maxValue)
		case (b == ';' || b == ':' && q.final == 'm') && q.count < maxParameters:
			q.joined[q.count] = b == ':'
			q.count++
		default:
			return q, false
		}
	}
	return q, true
}

// positive returns a parameter that is 1 unless it says more.
func (q *sequence) positive(i int) int { return max(q.values[i], 1) }
