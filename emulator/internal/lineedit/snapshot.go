package lineedit

import (
	"bytes"
	"errors"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/internal/parts"
)

// A part is left out while it would hold nothing, so a state from before there
// was an editor is that of an unused one.
const (
	statePart   = "editor"
	linePart    = "editor-line"
	draftPart   = "editor-draft"
	historyPart = "editor-history"
)

// The layout of state is a stored format.
type state struct {
	Cursor, Back uint16
	Overflowed   bool
	Keyboard     keyboard
}

// Save adds the editor's parts to s.
func (e *Editor) Save(s emulator.Snapshot) {
	if now := (state{uint16(e.cursor), uint16(e.history.back), e.overflowed, e.keyboard}); now != (state{}) {
		parts.Put(s, statePart, &now)
	}
	put := func(name string, data []byte) {
		if len(data) > 0 {
			s[name] = slices.Clip(data)
		}
	}
	put(linePart, slices.Clone(e.line))
	put(draftPart, e.history.draft)
	put(historyPart, e.history.lines)
}

// Restored returns the editor that [Editor.Save] put into s.
func Restored(s emulator.Snapshot) (Editor, error) {
	var saved state
	if _, ok := s[statePart]; ok {
		if err := parts.Get(s, statePart, &saved); err != nil {
			return Editor{}, err
		}
	}
	e := Editor{
		line: slices.Clone(s[linePart]), cursor: int(saved.Cursor),
		overflowed: saved.Overflowed, keyboard: saved.Keyboard,
		history: history{lines: slices.Clip(s[historyPart]), back: int(saved.Back), draft: s[draftPart]},
	}
	if len(e.line) > MaxLine || e.cursor > len(e.line) || !e.keyboard.valid() || !e.history.valid() {
		return Editor{}, errors.New("the line editor's state is out of range")
	}
	return e, nil
}

func (h *history) valid() bool {
	return len(h.lines) <= historySize && h.back <= len(h.lines) && len(h.draft) <= MaxLine &&
		(len(h.lines) == 0 || bytes.HasSuffix(h.lines, []byte{'\n'}))
}
