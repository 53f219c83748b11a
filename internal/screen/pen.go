package screen

import "strconv"

// A pen is how characters are drawn. The zero pen is the terminal's usual one.
type pen struct {
	ink, paper colour
	styles     uint16 // a bit for each of the codes 1 to 9, such as bold
}

// A colour is zero for the terminal's own, or one of these kinds plus a value.
type colour uint32

const (
	basic   colour = iota<<24 + 1<<24 // 0 to 7, or 60 to 67 for the bright ones
	indexed                           // 0 to 255
	direct                            // red, green and blue

	colourValue = 1<<24 - 1
)

const (
	inkCodes, paperCodes = 30, 40
	underline            = 4
)

func (p *pen) apply(q *sequence) {
	for i := 0; i < q.count; i++ {
		switch code := q.values[i]; {
		case q.joined[i]: // a detail of the code before
		case code == 0:
			*p = pen{}
		case code == underline && i+1 < q.count && q.joined[i+1] && q.values[i+1] == 0:
			p.styles &^= 1 << underline
		case code <= 9:
			p.styles |= 1 << code
		case code == 21:
			p.styles |= 1 << underline
		case code == 22:
			p.styles &^= 1<<1 | 1<<2
		case code == 25:
			p.styles &^= 1<<5 | 1<<6
		case code > 22 && code < 30:
			p.styles &^= 1 << (code - 20)
		case code/10 == 3, code/10 == 9:
			p.ink, i = readColour(q, i, code-inkCodes)
		case code/10 == 4, code/10 == 10:
			p.paper, i = readColour(q, i, code-paperCodes)
		case code == 58: // the colour of underlining, which is not kept
			_, i = readColour(q, i, 8)
		}
	}
}

// readColour also returns the index of the last parameter that it has used.
func readColour(q *sequence, i, code int) (colour, int) {
	rest := q.values[i+1 : q.count]
	if len(rest) > 4 && q.joined[i+5] && q.joined[i+1] { // 38:2:SPACE:R:G:B
		return direct | rgb(rest[2:]), i + 5
	}
	switch {
	case code%10 < 8:
		return basic | colour(code), i
	case code == 8 && len(rest) >= 2 && rest[0] == 5:
		return indexed | colour(rest[1]&0xFF), i + 2
	case code == 8 && len(rest) >= 4 && rest[0] == 2:
		return direct | rgb(rest[1:]), i + 4
	}
	return 0, i
}

func rgb(values []int) colour {
	return colour(values[0]&0xFF<<16 | values[1]&0xFF<<8 | values[2]&0xFF)
}

// appendCode appends what takes up the pen, whichever one the terminal has.
func (p pen) appendCode(dst []byte) []byte {
	dst = append(dst, "\x1b[0"...)
	for code := 1; code <= 9; code++ {
		if p.styles&(1<<code) != 0 {
			dst = appendValues(dst, code)
		}
	}
	return append(p.paper.appendValues(p.ink.appendValues(dst, inkCodes), paperCodes), 'm')
}

func (c colour) appendValues(dst []byte, codes int) []byte {
	switch value := int(c & colourValue); c &^ colourValue {
	case basic:
		return appendValues(dst, codes+value)
	case indexed:
		return appendValues(dst, codes+8, 5, value)
	case direct:
		return appendValues(dst, codes+8, 2, value>>16, value>>8&0xFF, value&0xFF)
	}
	return dst
}

func appendValues(dst []byte, values ...int) []byte {
	for _, value := range values {
		dst = strconv.AppendInt(append(dst, ';'), int64(value), 10)
	}
	return dst
}
