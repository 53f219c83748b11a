package program

import (
	"bytes"
	"testing"

	"forthbay/emulator"
)

func FuzzNotes(f *testing.F) {
	f.Add(encodeNotes(emulator.Snapshot{"a": []byte("bc"), "d": nil}))
	f.Fuzz(func(t *testing.T, data []byte) {
		once := encodeNotes(decodeNotes(data))
		if twice := encodeNotes(decodeNotes(once)); !bytes.Equal(once, twice) {
			t.Fatalf("%q came back as %q", once, twice)
		}
	})
}
