package history

import (
	"strings"
	"unicode/utf8"
)

// maxText is how much of a line a step keeps.
const maxText = 240

const (
	ctrlC  = 0x03
	ctrlU  = 0x15
	ctrlX  = 0x18
	escape = 0x1B
	del    = 0x7F
)

// arrows are what the last bytes of the cursor keys' sequences stand for.
var arrows = map[byte]string{'A': "↑", 'B': "↓", 'C': "→", 'D': "←"}

// A caption words the keys of a line for a list. It knows only the editing that
// every console has, since it cannot tell what a program makes of other keys.
type caption struct {
	text []byte
	// sequence is how many bytes of a key's escape sequence have come.
	sequence int
	// edited says that there was a key which may have changed the line in some other way.
	edited bool
}

func captionOf(line string) string {
	var c caption
	for i := 0; i < len(line) && len(c.text) < maxText; i++ {
		c.add(line[i])
	}
	return c.String()
}

func (c *caption) add(b byte) {
	seen := c.sequence
	c.edited = c.edited || b < ' ' && b != '\b' && b != '\t' && b != ctrlC
	switch c.sequence = 0; {
	case b == escape:
		c.sequence = 1
	case seen == 1 && (b == '[' || b == 'O'), seen > 1 && ' ' <= b && b < '@':
		c.sequence = seen + 1
	case b == '\b' || b == del:
		_, size := utf8.DecodeLastRune(c.text)
		c.text = c.text[:len(c.text)-size]
	case b == ctrlC || b == ctrlU || b == ctrlX:
		c.text = c.text[:0]
	case len(c.text) >= maxText:
	case seen > 1:
		c.text = append(c.text, arrows[b]...)
	case b > ' ':
		c.text = append(c.text, b)
	case (b == ' ' || b == '\t') && len(c.text) > 0:
		c.text = append(c.text, ' ')
	}
}

func (c *caption) String() string {
	return strings.ToValidUTF8(strings.TrimSpace(string(c.text)), "\uFFFD")
}
