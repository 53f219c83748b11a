package salad

import (
	"strings"
	"time"
)

const (
	esc = 27
	// maxEscape is the length of the longest unfinished sequence.
	maxEscape = 3
	// escapeWait is how long the start of a sequence waits for the rest.
	escapeWait = 500 * time.Millisecond
)

// keys gives the keypad's code for each sequence that terminals send.
var keys = [...]struct {
	sequence string
	code     byte
}{
	{"\x1b[A", 20}, {"\x1bOA", 20}, // up
	{"\x1b[B", 11}, {"\x1bOB", 11}, // down
	{"\x1b[C", 9}, {"\x1bOC", 9}, // right
	{"\x1b[D", 18}, {"\x1bOD", 18}, // left
	{"\x1b[2~", 7}, // insert
}

// matchKey reports whether some key's sequence starts with typed. If typed is
// the whole of it, code is not 0.
func matchKey(typed []byte) (code byte, ok bool) {
	for _, key := range keys {
		if key.sequence == string(typed) {
			return key.code, true
		}
		ok = ok || strings.HasPrefix(key.sequence, string(typed))
	}
	return 0, ok
}

// readSequence takes the byte at the head of the line as part of a key's
// sequence, and reports whether that presses the key.
func (m *machine) readSequence() (pressed bool) {
	typed := append(m.escape, m.line.In[0])
	code, matches := matchKey(typed)
	if !matches {
		m.releaseEscape() // and this byte gets a look of its own
		return false
	}
	m.line.Recv()
	if code == 0 {
		m.escape, m.escapeDue = typed, m.clock()+escapeWait
		return false
	}
	m.Key, m.escape, m.escapeDue = code, nil, 0
	return true
}

// escapeIsStale reports whether a sequence has waited long enough for its rest.
// A deadline that is too far off comes from an older machine.
func (m *machine) escapeIsStale() bool {
	return len(m.escape) > 0 && (m.now >= m.escapeDue || m.escapeDue > m.now+escapeWait)
}

// releaseEscape gives the serial port what was text after all.
func (m *machine) releaseEscape() {
	m.hold(m.escape)
	m.escape, m.escapeDue, m.SerialDue = nil, 0, true
}
