package terminal

import (
	"errors"
	"io"
	"strings"

	"forthbay/session"
)

const maxName = 80

// A Chooser asks someone at a terminal which machine they want.
type Chooser struct {
	Line io.ReadWriter
	// Enter returns the named machine, if the client may have it.
	Enter func(name string) (*session.Machine, error)
	// Directory lists the machines.
	Directory func() string
	// TypedAhead, unless it is nil, reports whether more input is there already.
	// After a wrong name that ends the session, since nobody read the question,
	// and a later line might name a machine by chance.
	TypedAhead func() bool
}

// ErrNoChoice means that the client left without naming a machine.
var ErrNoChoice = errors.New("no machine was chosen")

// Choose tries name, unless that is empty, and then asks until a name works.
func (c Chooser) Choose(name string) (*session.Machine, error) {
	for {
		if name != "" {
			m, err := c.Enter(name)
			if err == nil {
				return m, nil
			}
			c.say("forthbay: " + err.Error() + ". ")
			if c.TypedAhead != nil && c.TypedAhead() {
				c.say(c.Directory())
				return nil, ErrNoChoice
			}
		}
		c.say(c.Directory() + "Which machine? ")
		var err error
		if name, err = c.readName(); err != nil {
			return nil, err
		}
	}
}

// say ignores a dead connection, which shows in the next read.
func (c Chooser) say(text string) {
	_, _ = io.WriteString(c.Line, strings.ReplaceAll(text, "\n", "\r\n"))
}

// readName is a small line editor, since the client has left the echo to us.
func (c Chooser) readName() (string, error) {
	const ctrlC, ctrlD, del = 3, 4, 0x7F
	var name []byte
	for key := []byte{0}; ; {
		n, err := c.Line.Read(key)
		switch b := key[0]; {
		case err != nil && !errors.Is(err, io.EOF):
			return "", err
		case err != nil, n > 0 && (b == ctrlC || b == ctrlD):
			c.say("\n")
			return "", ErrNoChoice
		case n == 0:
		case b == '\r' || b == '\n':
			c.say("\n")
			return strings.TrimSpace(string(name)), nil
		case (b == '\b' || b == del) && len(name) > 0:
			name = name[:len(name)-1]
			c.say("\b \b")
		case b >= ' ' && b < del && len(name) < maxName:
			name = append(name, b)
			c.say(string(rune(b)))
		}
	}
}
