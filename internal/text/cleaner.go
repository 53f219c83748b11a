// Package text turns text as people paste and save it into plain text.
package text

import (
	"bytes"
	"unicode/utf8"
)

// A Cleaner cleans a stream that may be split anywhere. Bytes that mean
// nothing to it pass unchanged, whether or not they are UTF-8.
type Cleaner struct {
	enter   byte
	wide    wideDecoder
	held    []byte // what may be the start of a disguise
	last    rune   // the character before, unless that was ASCII
	afterCR bool
	keepLF  bool
	midLine bool
}

// NewCleaner returns a Cleaner that gives each kind of line end as enter.
func NewCleaner(enter byte) *Cleaner { return &Cleaner{enter: enter} }

// Clean returns the plain form of the next piece, in a new slice.
func (c *Cleaner) Clean(p []byte) []byte { return c.clean(c.wide.decode(p), true) }

// CleanKeys is Clean for keys among which LF is Ctrl-J, and no line end. fresh
// says that they are too late to be the rest of a CR LF.
func (c *Cleaner) CleanKeys(p []byte, fresh bool) []byte {
	c.keepLF, c.afterCR = true, c.afterCR && !fresh
	defer func() { c.keepLF = false }()
	return c.Clean(p)
}

// Holding reports whether Clean kept back bytes to see what follows them.
func (c *Cleaner) Holding() bool { return len(c.held) > 0 || c.wide.undecided() }

// Flush gives up waiting, and returns the bytes that were kept back.
func (c *Cleaner) Flush() []byte { return c.clean(c.wide.flush(), false) }

// NextText says that what follows may be in another encoding.
func (c *Cleaner) NextText() {
	if !c.wide.undecided() {
		c.wide = wideDecoder{}
	}
}

// End is Flush at the end of a text. It supplies a missing final line end.
func (c *Cleaner) End() []byte {
	out := c.Flush()
	if c.midLine {
		out = c.put(out, '\n')
	}
	return out
}

func (c *Cleaner) clean(p []byte, more bool) []byte {
	if len(c.held) > 0 {
		p, c.held = append(c.held, p...), nil
	}
	out := make([]byte, 0, len(p))
	for len(p) > 0 {
		if p[0] < utf8.RuneSelf && p[0] != escape {
			out, p, c.last = c.put(out, p[0]), p[1:], 0
			continue
		}
		length, partial := matchBracket(p)
		if more && (partial || !utf8.FullRune(p)) {
			c.held = bytes.Clone(p)
			break
		}
		if length == 0 {
			var r rune
			r, length = utf8.DecodeRune(p)
			meant := p[:length]
			if plain, disguised := unmask(r, c.last); disguised {
				meant = []byte(plain)
			} else {
				c.last = r
			}
			for _, b := range meant {
				out = c.put(out, b)
			}
		}
		p = p[length:]
	}
	return out
}

// CtrlC is the byte that interrupts. It abandons a line, so none is left open.
const CtrlC = 3

func (c *Cleaner) put(out []byte, b byte) []byte {
	afterCR := c.afterCR
	c.afterCR = b == '\r'
	switch {
	case afterCR && (b == '\n' || b == 0):
		return out
	case b == '\r' || b == '\n' && !c.keepLF:
		c.midLine = false
		return append(out, c.enter)
	}
	c.midLine = b != CtrlC
	return append(out, b)
}
