package recovery

import (
	"bufio"
	"fmt"
	"io"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/store"
)

// replayPatience bounds the replay of a stranger's journal. A real one takes about a second.
const replayPatience = 20 * time.Second

// Read returns the machine in an export or another record, or the newest state
// in a journal. Its errors complete the words "the file is".
func Read(file io.Reader, limit int, findType func(name string) (emulator.Type, error)) (*store.Record, error) {
	stream := bufio.NewReader(file)
	if !store.StartsJournal(stream) {
		return store.Read(stream, limit)
	}
	stretch, err := store.ReadJournal(stream, limit)
	if err != nil {
		return nil, err
	}
	s := search{Result: Result{Record: stretch.Record}, deadline: time.Now().Add(replayPatience)}
	if s.Type, err = findType(stretch.Type); err != nil {
		return nil, fmt.Errorf("of no use here: %w", err)
	}
	s.Options.DriveSize = stretch.Settings.DriveSize
	if err := s.replay(stretch); err != nil {
		return nil, fmt.Errorf("a journal whose latest work cannot be run again (%w); move the machine's whole folder, to keep the rest", err)
	}
	return s.Record, nil
}
