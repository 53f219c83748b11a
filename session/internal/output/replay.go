package output

import (
	"bytes"
	"regexp"
)

// provocations make a terminal ring or answer. Replayed, an answer would be
// typed into a guest that asked long ago.
var provocations = regexp.MustCompile(`\x1b\][^\a\x1b]*(?:\a|\x1b\\)|[\x05\a]|\x1bZ|\x1b\[[?>=]?[0-9;]*(?:[cntx]|\$p)`)

// Replay returns the scrollback as a terminal that attaches should get it.
func (b *Buffer) Replay() []byte {
	recent := b.Recent()
	b.mu.Lock()
	full := len(recent) >= b.scrollback
	b.mu.Unlock()
	// A full scrollback may start inside a character or an escape sequence.
	if at := bytes.IndexByte(recent, '\n'); full && at < len(recent)/2 {
		recent = recent[at+1:]
	}
	if !bytes.ContainsAny(recent, "\x05\a\x1b") {
		return recent
	}
	return provocations.ReplaceAll(recent, nil)
}
