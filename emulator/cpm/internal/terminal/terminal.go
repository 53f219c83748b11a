// Package terminal translates the control codes of old terminals into those
// that today's understand.
package terminal

import "fmt"

const esc = 0x1B

// A Dialect is the codes of one kind of terminal.
type Dialect struct {
	controls map[byte]string
	escapes  map[byte]string          // by the byte after ESC
	modes    map[byte]map[byte]string // by that byte and the next
	address  byte                     // after ESC, announces a row and a column
}

const (
	up, down, right, left  = "\x1B[A", "\x1B[B", "\x1B[C", "\x1B[D"
	home, clearScreen      = "\x1B[H", "\x1B[H\x1B[2J"
	clearBelow, clearRight = "\x1B[J", "\x1B[K"
	insertLine, deleteLine = "\x1B[L", "\x1B[M"
	reverseOn, reverseOff  = "\x1B[7m", "\x1B[27m"
	dimOn, dimOff          = "\x1B[2m", "\x1B[22m"
	showCursor, hideCursor = "\x1B[?25h", "\x1B[?25l"
	save, restore          = "\x1B7", "\x1B8"
)

var dialects = map[string]*Dialect{
	// With what the Heath H19 and the Atari ST added.
	"vt52": {
		address: 'Y',
		escapes: map[byte]string{
			'A': up, 'B': down, 'C': right, 'D': left, 'H': home, 'I': "\x1BM", 'J': clearBelow, 'K': clearRight,
			'F': "", 'G': "", 'Z': "", '=': "", '>': "", '<': "",
			'E': clearScreen, 'L': insertLine, 'M': deleteLine, 'N': "\x1B[P",
			'd': "\x1B[1J", 'l': "\x1B[2K", 'o': "\x1B[1K", 'e': showCursor, 'f': hideCursor,
			'j': save, 'k': restore, 'p': reverseOn, 'q': reverseOff, 'v': "\x1B[?7h", 'w': "\x1B[?7l",
		},
		modes: map[byte]map[byte]string{'x': {'5': hideCursor}, 'y': {'5': showCursor}, 'b': {}, 'c': {}},
	},
	// With what Kaypro and TeleVideo added.
	"adm3a": {
		address:  '=',
		controls: map[byte]string{0x0B: up, 0x0C: right, 0x17: clearBelow, 0x18: clearRight, 0x1A: clearScreen, 0x1E: home},
		escapes: map[byte]string{
			'E': insertLine, 'R': deleteLine, 'T': clearRight, 'Y': clearBelow,
			'*': clearScreen, ':': clearScreen, ')': dimOn, '(': dimOff,
		},
		modes: map[byte]map[byte]string{
			'B': {'0': reverseOn, '1': dimOn, '2': "\x1B[5m", '3': "\x1B[4m", '4': showCursor, '6': save},
			'C': {'0': reverseOff, '1': dimOff, '2': "\x1B[25m", '3': "\x1B[24m", '4': hideCursor, '6': restore},
			'G': {'0': "\x1B[m", '4': reverseOn},
		},
	},
}

// Named returns a dialect, or nil for the empty name.
func Named(name string) (*Dialect, error) {
	if dialect := dialects[name]; dialect != nil || name == "" {
		return dialect, nil
	}
	return nil, fmt.Errorf("unknown terminal %q: it can be vt52 or adm3a", name)
}

// A Sequence is the part of an escape sequence that has been sent so far. The
// order of its fields is a stored format.
type Sequence struct {
	Length       byte
	Command, Row byte
}

// Translate appends to out what the guest's byte b stands for. A sequence that
// the dialect lacks passes unchanged.
func (d *Dialect) Translate(out []byte, s *Sequence, b byte) []byte {
	sent := *s
	*s = Sequence{}
	switch {
	case sent.Length <= 1 && b == esc:
		s.Length = 1
	case sent.Length == 0:
		return replace(out, d.controls, b, b)
	case sent.Length == 1 && (b == d.address || d.modes[b] != nil):
		*s = Sequence{Length: 2, Command: b}
	case sent.Length == 1:
		return replace(out, d.escapes, b, esc, b)
	case sent.Command != d.address:
		return append(out, d.modes[sent.Command][b]...)
	case sent.Length == 2:
		*s = Sequence{Length: 3, Command: sent.Command, Row: b}
	default:
		return fmt.Appendf(out, "\x1B[%d;%dH", coordinate(sent.Row), coordinate(b))
	}
	return out
}

func replace(out []byte, codes map[byte]string, code byte, otherwise ...byte) []byte {
	if text, ok := codes[code]; ok {
		return append(out, text...)
	}
	return append(out, otherwise...)
}

// coordinate counts from 1 where the old terminals count from a space.
func coordinate(b byte) byte { return max(b&0x7F, ' ') - ' ' + 1 }
