package lineedit

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"time"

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

const stateSize = 19

// encode and decodeState do what package parts would, but without reflection,
// since a companion's editor is saved and restored at every key.
func (s *state) encode() []byte {
	data, k := make([]byte, stateSize), &s.Keyboard
	binary.LittleEndian.PutUint16(data, s.Cursor)
	binary.LittleEndian.PutUint16(data[2:], s.Back)
	if s.Overflowed {
		data[4] = 1
	}
	data[5], data[6], data[7] = byte(k.Phase), k.Count, k.Started
	copy(data[8:], k.Char[:])
	binary.LittleEndian.PutUint64(data[11:], uint64(k.EscapeAt))
	return data
}

func decodeState(data []byte) state {
	return state{
		Cursor: binary.LittleEndian.Uint16(data), Back: binary.LittleEndian.Uint16(data[2:]), Overflowed: data[4] != 0,
		Keyboard: keyboard{phase(data[5]), data[6], data[7], [3]byte(data[8:]), time.Duration(binary.LittleEndian.Uint64(data[11:]))},
	}
}

// Save puts the editor's parts into s, in place of any that are there.
func (e *Editor) Save(s emulator.Snapshot) {
	put := func(name string, data []byte) {
		if len(data) > 0 {
			s[name] = slices.Clip(data)
		} else {
			delete(s, name)
		}
	}
	var encoded []byte
	if now := (state{uint16(e.cursor), uint16(e.history.back), e.overflowed, e.keyboard}); now != (state{}) {
		encoded = now.encode()
	}
	put(statePart, encoded)
	put(linePart, slices.Clone(e.line))
	put(draftPart, e.history.draft)
	put(historyPart, e.history.lines)
}

// Restored returns the editor that [Editor.Save] put into s.
func Restored(s emulator.Snapshot) (Editor, error) {
	var saved state
	if _, ok := s[statePart]; ok {
		data, err := parts.Bytes(s, statePart, stateSize)
		if err != nil {
			return Editor{}, err
		}
		saved = decodeState(data)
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
