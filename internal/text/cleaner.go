// Package text turns text as people paste and save it into plain text.
package text

import (
	"bytes"
	"strings"
)

// disguises are what editors, web pages and terminals put into text, each
// with what it stands for.
var disguises = []struct{ seen, meant string }{
	{"\x1b[200~", ""}, {"\x1b[201~", ""}, // the brackets around a paste
	{"\ufeff", ""}, {"\u200b", ""}, {"\u2060", ""}, // byte-order mark, zero widths
	{"\u00a0", " "}, {"\u2007", " "}, {"\u202f", " "}, // no-break spaces
	{"\u2002", " "}, {"\u2003", " "}, {"\u2009", " "}, {"\u3000", " "}, // typographic spaces
	{"\u2028", "\n"}, {"\u2029", "\n"},
}

var startsDisguise = func() (table [256]bool) {
	for _, d := range disguises {
		table[d.seen[0]] = true
	}
	return table
}()

// A Cleaner cleans a stream that may be split anywhere. Bytes that mean
// nothing to it pass unchanged, whether or not they are UTF-8.
type Cleaner struct {
	enter   byte
	wide    wideDecoder
	held    []byte // what may be the start of a disguise
	afterCR bool
	midLine bool
}

// NewCleaner returns a Cleaner that gives each kind of line end as enter.
func NewCleaner(enter byte) *Cleaner { return &Cleaner{enter: enter} }

// Clean returns the plain form of the next piece, in a new slice.
func (c *Cleaner) Clean(p []byte) []byte { return c.clean(c.wide.decode(p), true) }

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
		if startsDisguise[p[0]] {
			length, meant, partial := matchDisguise(p)
			if partial && more {
				c.held = bytes.Clone(p)
				break
			}
			if length > 0 {
				for _, b := range []byte(meant) {
					out = c.put(out, b)
				}
				p = p[length:]
				continue
			}
		}
		out, p = c.put(out, p[0]), p[1:]
	}
	return out
}

func matchDisguise(p []byte) (length int, meant string, partial bool) {
	for _, d := range disguises {
		if len(p) < len(d.seen) {
			partial = partial || strings.HasPrefix(d.seen, string(p))
		} else if string(p[:len(d.seen)]) == d.seen {
			return len(d.seen), d.meant, false
		}
	}
	return 0, "", partial
}

// CtrlC is the byte that interrupts. It abandons a line, so none is left open.
const CtrlC = 3

func (c *Cleaner) put(out []byte, b byte) []byte {
	afterCR := c.afterCR
	c.afterCR = b == '\r'
	switch {
	case afterCR && (b == '\n' || b == 0):
		return out
	case b == '\r' || b == '\n':
		c.midLine = false
		return append(out, c.enter)
	}
	c.midLine = b != CtrlC
	return append(out, b)
}
