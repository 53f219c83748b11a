package web

import (
	"bytes"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"forthbay/console/internal/access"
	"forthbay/emulator"
	"forthbay/internal/screen"
	"forthbay/session"
)

// A stepEntry is a step of a machine's history. Its JSON names are part of the interface.
type stepEntry struct {
	Step int       `json:"step"`
	Time time.Time `json:"time"`
	User string    `json:"user"`
	Kind string    `json:"kind"`
	Text string    `json:"text"`
}

func listSteps(w http.ResponseWriter, _ *http.Request, _ *access.Caller, m *session.Machine) {
	steps, err := m.History()
	list := []stepEntry{}
	for _, s := range steps {
		list = append(list, stepEntry{s.Number, s.Time, s.User, s.Kind, screen.Printable(s.Text)})
	}
	answer(w, list, err)
}

func showStep(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	step, err := strconv.Atoi(r.PathValue("step"))
	if err != nil {
		http.Error(w, fmt.Sprintf("a step is a number, not %.20q", r.PathValue("step")), http.StatusBadRequest)
		return
	}
	done, err := caller.Turn(r.Context())
	if err != nil {
		fail(w, err)
		return
	}
	defer done()
	past, err := m.Preview(step)
	shown := glimpseOf(past.Output, past.Frame)
	done()
	answer(w, shown, err)
}

// rewind with ?keep-files leaves the drives as they are now. An editor that
// takes back its last run must not take back the files that were saved since.
func (s *server) rewind(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	var present contents
	status, err := m.Status()
	if err == nil && status.HasDrives && r.URL.Query().Has("keep-files") {
		err = m.ReadDrives(func(drives emulator.Drives) (err error) {
			present, err = contentsOf(drives)
			return err
		})
	}
	for _, file := range present {
		if err == nil {
			err = hold(r, caller, file)
		}
	}
	if err == nil {
		_, err = s.runCommand(w, r, caller, "rewind {name} {step}")
	}
	if err == nil && present != nil {
		if err = m.ChangeDrives(present.putOn); err != nil {
			err = fmt.Errorf("the machine went back, but its files could not be kept; undo brings them back: %w", err)
		}
	}
	s.finish(w, err)
}

// contents are the files of all drives.
type contents map[place][]byte

func contentsOf(drives emulator.Drives) (contents, error) {
	all := contents{}
	for drive := byte('A'); drive <= 'P'; drive++ {
		for _, file := range drives.Files(drive) {
			content, err := drives.ReadFile(drive, file.Name)
			if err != nil {
				return nil, err
			}
			all[place{drive, file.Name}] = content
		}
	}
	return all, nil
}

// putOn changes only the files that differ. It removes those first, to make room.
func (wanted contents) putOn(drives emulator.Drives) error {
	found, err := contentsOf(drives)
	if err != nil {
		return err
	}
	for p, content := range found {
		if other, ok := wanted[p]; ok && bytes.Equal(content, other) {
			continue
		}
		delete(found, p)
		if err := drives.RemoveFile(p.drive, p.name); err != nil {
			return err
		}
	}
	for p, content := range wanted {
		if _, kept := found[p]; kept {
			continue
		}
		if err := drives.WriteFile(p.drive, p.name, content); err != nil {
			return err
		}
	}
	return nil
}
