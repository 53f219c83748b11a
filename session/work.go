package session

import (
	"image"
	"path"

	"forthbay/emulator"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// maxTranscript bounds what is read of a console log.
const maxTranscript = 8 << 20

// Work is all that a machine holds for someone to look through, at one moment.
type Work struct {
	// Transcript is the console log, or without one the recent output.
	Transcript []byte
	// Cut says that the machine printed more before that.
	Cut bool
	// Output rebuilds what a terminal shows.
	Output []byte
	Frame  *image.Paletted   // nil if there is no screen
	Files  map[string][]byte // by drive and name, such as "A/LIB.FTH"
	Export []byte
}

// Work returns the machine's present work, or that in a snapshot if tag is not empty.
func (m *Machine) Work(tag string) (Work, error) {
	var record *store.Record
	var guest timeline.Guest
	var logged []byte
	if err := m.door.Try(func() (err error) {
		if tag == "" {
			record = m.ledger.Record()
		} else if record, err = m.ledger.Snapshots(false).Load(tag); err != nil {
			return err
		}
		if guest, err = m.profile.NewGuest(record.State); err == nil && tag == "" {
			logged, err = m.ledger.Transcript(maxTranscript)
		}
		return err
	}); err != nil {
		return Work{}, err
	}

	w := Work{Transcript: record.Scrollback, Output: record.Scrollback, Export: store.Encode(record), Files: map[string][]byte{}}
	if uint64(len(logged)) >= min(record.Counters.BytesOut, uint64(len(record.Scrollback))) && logged != nil {
		w.Transcript = logged
	}
	w.Cut = uint64(len(w.Transcript)) < record.Counters.BytesOut
	if screen, ok := guest.Screen(); ok {
		w.Frame = screen.Frame()
	}
	if drives, ok := guest.Drives(); ok {
		return w, readDrives(drives, w.Files)
	}
	return w, nil
}

func readDrives(drives emulator.Drives, into map[string][]byte) (err error) {
	for drive := byte('A'); drive <= 'P'; drive++ {
		for _, file := range drives.Files(drive) {
			// Cleaning it as an absolute path keeps a name within its drive.
			name := string(drive) + path.Clean("/"+file.Name)
			if into[name], err = drives.ReadFile(drive, file.Name); err != nil {
				return err
			}
		}
	}
	return nil
}

// Say shows a notice to the people at the machine's terminals, and returns how
// many those are. It does not wake an idle machine.
func (m *Machine) Say(notice string) (terminals int, err error) {
	err = m.door.Peek(func() { terminals = m.audience.Announce(notice) })
	return terminals, err
}
