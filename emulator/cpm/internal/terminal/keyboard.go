package terminal

// A key is one that today's terminals send as an escape sequence.
type key uint8

const (
	otherKey key = iota
	upKey
	downKey
	rightKey
	leftKey
	homeKey
	endKey
	pageUpKey
	pageDownKey
	insertKey
	deleteKey
	f1Key
	f2Key
	f3Key
	f4Key

	withCtrl key = 0x80
)

// keysBySequence lacks the sequences' first two bytes, ESC and [ or O.
var keysBySequence = map[string]key{
	"A": upKey, "B": downKey, "C": rightKey, "D": leftKey, "H": homeKey, "F": endKey,
	"1~": homeKey, "7~": homeKey, "4~": endKey, "8~": endKey,
	"2~": insertKey, "3~": deleteKey, "5~": pageUpKey, "6~": pageDownKey,
	"P": f1Key, "Q": f2Key, "R": f3Key, "S": f4Key, "11~": f1Key, "12~": f2Key, "13~": f3Key, "14~": f4Key,
	"1;5A": withCtrl | upKey, "1;5B": withCtrl | downKey, "1;5C": withCtrl | rightKey, "1;5D": withCtrl | leftKey,
	"1;5H": withCtrl | homeKey, "1;5F": withCtrl | endKey,
}

var wordStarKeys = map[key]string{
	upKey: ctrl("E"), downKey: ctrl("X"), rightKey: ctrl("D"), leftKey: ctrl("S"),
	homeKey: ctrl("QS"), endKey: ctrl("QD"), pageUpKey: ctrl("R"), pageDownKey: ctrl("C"),
	insertKey: ctrl("V"), deleteKey: ctrl("G"),
	withCtrl | upKey: ctrl("W"), withCtrl | downKey: ctrl("Z"), withCtrl | rightKey: ctrl("F"), withCtrl | leftKey: ctrl("A"),
	withCtrl | homeKey: ctrl("QR"), withCtrl | endKey: ctrl("QC"),
}

func ctrl(letters string) string {
	codes := []byte(letters)
	for i := range codes {
		codes[i] &= 0x1F
	}
	return string(codes)
}

const longestSequence = 12

// sequenceAt returns the length of the key's sequence that in begins with, or 0.
// A terminal sends one in a single piece, so an ESC with nothing behind it is the
// Escape key.
func sequenceAt(in []byte) int {
	if len(in) < 3 || in[0] != esc || in[1] != '[' && in[1] != 'O' {
		return 0
	}
	if in[1] == 'O' && keysBySequence[string(in[2:3])] == otherKey {
		return 0
	}
	for at := 2; at < min(len(in), longestSequence); at++ {
		if b := in[at]; '@' <= b && b <= '~' {
			return at + 1
		} else if b < '0' || b > ';' {
			break
		}
	}
	return 0
}

// Decode takes sequences from the start of in until one is a key of the old
// terminal, and returns the rest. Keys that it never had send nothing.
func (t *Terminal) Decode(in []byte) (rest []byte) {
	for !t.HasKey() {
		size := sequenceAt(in)
		if size == 0 {
			break
		}
		copy(t.state.Unread[:], t.keys[keysBySequence[string(in[2:size])]])
		in = in[size:]
	}
	return in
}

// HasKey reports whether the terminal has sent something that TakeKey would return.
func (t *Terminal) HasKey() bool { return t.state.Unread[0] != 0 }

// TakeKey returns the next such byte.
func (t *Terminal) TakeKey() byte {
	unread := t.state.Unread
	t.state.Unread = [3]byte{unread[1], unread[2]}
	return unread[0]
}

// Plain translates a key that is a single byte. Today's Backspace key sends 7F.
func (t *Terminal) Plain(b byte) byte {
	if b == rubout {
		return t.backspace
	}
	return b
}
