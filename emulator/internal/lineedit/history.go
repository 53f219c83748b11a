package lineedit

import (
	"bytes"
	"slices"
)

// historySize bounds the bytes of all remembered lines. The oldest go first.
const historySize = 2 * MaxLine

type history struct {
	// lines holds the oldest first, each with a line feed. Its bytes never
	// change, so snapshots share them.
	lines []byte
	back  int    // how many bytes before its end the line on show starts
	draft []byte // what was being typed when back left zero
}

func (h *history) add(line []byte) {
	newest := h.lines[h.startBefore(len(h.lines)):]
	if len(bytes.TrimSpace(line)) == 0 || bytes.Equal(line, bytes.TrimSuffix(newest, []byte{'\n'})) {
		return
	}
	h.lines = append(append(h.lines, line...), '\n')
	for len(h.lines) > historySize {
		_, h.lines, _ = bytes.Cut(h.lines, []byte{'\n'})
	}
	h.leave()
}

// startBefore returns where the line starts that ends at the given offset.
func (h *history) startBefore(end int) int {
	return bytes.LastIndexByte(h.lines[:max(end-1, 0)], '\n') + 1
}

// step returns the next older or newer line, if there is one.
func (h *history) step(older bool, shown []byte) (line []byte, ok bool) {
	at := len(h.lines) - h.back
	switch {
	case older && at > 0:
		if h.back == 0 {
			h.draft = slices.Clone(shown)
		}
		at = h.startBefore(at)
	case !older && h.back > 0:
		at += bytes.IndexByte(h.lines[at:], '\n') + 1
	default:
		return nil, false
	}
	if h.back = len(h.lines) - at; h.back == 0 {
		line, h.draft = h.draft, nil
		return line, true
	}
	line, _, _ = bytes.Cut(h.lines[at:], []byte{'\n'})
	return line[:min(len(line), MaxLine)], true
}

func (h *history) leave() { h.back, h.draft = 0, nil }
