// Package boardtest makes boards for the tests of single parts.
package boardtest

import (
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/board"
)

// During returns a board in the middle of a run on this line.
func During(t testing.TB, line *emulator.Line) *board.Board {
	t.Helper()
	b, err := board.New(emulator.Options{})
	if err != nil {
		t.Fatal(err)
	}
	b.Tally.Begin(line, 1)
	b.Console.Connect(line)
	return b
}
