package session

import (
	"bytes"
	"regexp"
)

// provocations make a terminal ring or answer. Replayed, an answer would be
// typed into a guest that asked long ago.
var provocations = regexp.MustCompile(`\x1b\][^\a\x1b]*(?:\a|\x1b\\)|[\x05\a]|\x1bZ|\x1b\[[?>=]?[0-9;]*(?:[cntx]|\$p)`)

// replay returns the scrollback as a new viewer should get it.
func (m *Machine) replay() []byte {
	recent := m.output.recent()
	if m.settings.Binary {
		return recent
	}
	// A full scrollback may start inside a character or an escape sequence.
	if at := bytes.IndexByte(recent, '\n'); len(recent) >= int(m.limits.Scrollback) && at < len(recent)/2 {
		recent = recent[at+1:]
	}
	if !bytes.ContainsAny(recent, "\x05\a\x1b") {
		return recent
	}
	return provocations.ReplaceAll(recent, nil)
}
