package lineedit

import (
	"bytes"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/parts"
)

func TestTheStateIsStoredAsItsFieldsAreDeclared(t *testing.T) {
	s, stored := state{0x102, 0x304, true, keyboard{5, 6, 7, [3]byte{8, 9, 10}, 0x0B0C0D0E0F101112}}, emulator.Snapshot{}
	parts.Put(stored, statePart, &s)
	if want := stored[statePart]; !bytes.Equal(s.encode(), want) || decodeState(want) != s {
		t.Errorf("the state is stored as %x, and %x comes back as %v", s.encode(), want, decodeState(want))
	}
}
