// Package terminal makes today's terminal look like an old one to a program: it
// translates screen codes one way, and keys the other.
package terminal

import (
	"fmt"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/stored"
)

const (
	esc    = 0x1B
	rubout = 0x7F
)

// A Terminal's zero value translates nothing.
type Terminal struct {
	Sequence Sequence

	dialect   *dialect
	keys      map[key]string
	backspace byte // what the Backspace key sends
	state     state
}

// The order of state's fields is a stored format.
type state struct {
	Column     byte
	CursorLost bool // so Column is not known
	Wraps      bool // the guest has turned wrapping on
	// What a key has sent and the guest has yet to read, up to a 0.
	Unread [3]byte
}

// New returns the terminal with a name and a layout of keys. Either may be empty.
func New(name, keys string) (Terminal, error) {
	t := Terminal{dialect: dialects[name], backspace: rubout}
	switch {
	case t.dialect == nil && name != "":
		return t, fmt.Errorf("unknown terminal %q: it can be vt52 or adm3a", name)
	case keys == "wordstar":
		t.keys = wordStarKeys
	case keys != "":
		return t, fmt.Errorf("unknown keys %q: they can be wordstar", keys)
	case t.dialect != nil:
		t.keys, t.backspace = t.dialect.keys, '\b'
	}
	return t, nil
}

// HasScreen reports whether output is translated.
func (t *Terminal) HasScreen() bool { return t.dialect != nil }

// HasKeys reports whether input is translated.
func (t *Terminal) HasKeys() bool { return t.keys != nil }

// Save adds all but the Sequence to a snapshot.
func (t *Terminal) Save(s emulator.Snapshot) { stored.PutOptional(s, "terminal", &t.state) }

// Load takes over what Save stored.
func (t *Terminal) Load(l *stored.Loader) {
	stored.GetOptional(l, "terminal", &t.state)
	if !t.HasKeys() { // the setting has changed, and nothing would take them
		l.Then(nil, func() { t.state.Unread = [3]byte{} })
	}
}
