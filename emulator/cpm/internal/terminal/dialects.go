package terminal

// A dialect is the codes of one kind of terminal.
type dialect struct {
	controls map[byte]string
	escapes  map[byte]string          // by the byte after ESC
	modes    map[byte]map[byte]string // by that byte and the next
	address  byte                     // after ESC, announces a row and a column
	wraps    bool                     // the cursor goes on from the last column to the next row
	keys     map[key]string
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
	wrapOn, wrapOff        = "\x1B[?7h", "\x1B[?7l"

	// These would switch today's terminal to another character set.
	shiftOut, shiftIn = 0x0E, 0x0F
)

var dialects = map[string]*dialect{
	// With what the Heath H19 and the Atari ST added.
	"vt52": {
		address: 'Y',
		keys: map[key]string{
			upKey: "\x1BA", downKey: "\x1BB", rightKey: "\x1BC", leftKey: "\x1BD", homeKey: "\x1BH", deleteKey: "\x7F",
			f1Key: "\x1BP", f2Key: "\x1BQ", f3Key: "\x1BR", f4Key: "\x1BS",
		},
		controls: map[byte]string{0x0B: "", 0x0C: "", shiftOut: "", shiftIn: ""},
		escapes: map[byte]string{
			'A': up, 'B': down, 'C': right, 'D': left, 'H': home, 'I': "\x1BM", 'J': clearBelow, 'K': clearRight,
			'F': "", 'G': "", 'Z': "", '=': "", '>': "", '<': "",
			'E': clearScreen, 'L': insertLine, 'M': deleteLine, 'N': "\x1B[P",
			'd': "\x1B[1J", 'l': "\x1B[2K", 'o': "\x1B[1K", 'e': showCursor, 'f': hideCursor,
			'j': save, 'k': restore, 'p': reverseOn, 'q': reverseOff, 'v': wrapOn, 'w': wrapOff,
		},
		modes: map[byte]map[byte]string{'x': {'5': hideCursor}, 'y': {'5': showCursor}, 'b': {}, 'c': {}},
	},
	// With what Kaypro and TeleVideo added.
	"adm3a": {
		address:  '=',
		wraps:    true,
		keys:     map[key]string{upKey: "\x0B", downKey: "\n", rightKey: "\x0C", leftKey: "\b", homeKey: "\x1E", deleteKey: "\x7F"},
		controls: map[byte]string{0x0B: up, 0x0C: right, 0x17: clearBelow, 0x18: clearRight, 0x1A: clearScreen, 0x1E: home, shiftOut: "", shiftIn: ""},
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
