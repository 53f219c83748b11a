package local

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"forthbay/emulator"
	"forthbay/internal/text"
	"forthbay/session"
)

// A driveLoad is what a job puts on drive A:.
type driveLoad struct {
	paths []string // a program, and the files that it needs
	// before holds what was on the drive at the start, to tell what has changed.
	before map[string][]byte
}

func hasExtension(path string, extensions ...string) bool {
	for _, extension := range extensions {
		if strings.EqualFold(filepath.Ext(path), extension) {
			return true
		}
	}
	return false
}

// sortFiles decides what each of a job's files is for.
func sortFiles(typ emulator.Type, job *Job) (*driveLoad, error) {
	if len(job.Files) > 0 && hasExtension(job.Files[0], ".com") {
		return &driveLoad{paths: job.Files}, nil
	}
	if job.Arguments != "" {
		return nil, errors.New("--args needs a .COM file to pass them to")
	}
	for i, path := range job.Files {
		add := job.Settings.AddBootFile
		if i == 0 && typ.BootsROM && isROM(path) {
			add = job.Settings.LoadROM
		}
		if err := add(path); err != nil {
			return nil, err
		}
	}
	return &driveLoad{}, nil
}

// isROM goes by the name, and failing that by whether the file can be text.
func isROM(path string) bool {
	switch {
	case hasExtension(path, ".bin", ".rom"):
		return true
	case hasExtension(path, ".sf", ".fs", ".fth", ".f", ".4th", ".txt"):
		return false
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return false
	}
	_, err = text.Decode(data)
	return err != nil
}

func (l *driveLoad) onto(guest emulator.Machine, job Job) error {
	drives, hasDrives := guest.(emulator.Drives)
	launcher, launches := guest.(emulator.Launcher)
	switch {
	case len(l.paths) == 0 && job.SaveDir == "":
		return nil
	case !hasDrives || !launches:
		return fmt.Errorf("%s has no drives; .COM files and --save are for cpm", job.Settings.Type)
	}
	given := map[string]string{}
	for _, path := range l.paths {
		name := strings.ToUpper(filepath.Base(path))
		if other := given[name]; other != "" && other != path {
			return fmt.Errorf("%s and %s would both be A:%s", other, path, name)
		}
		given[name] = path
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if err := drives.WriteFile('A', name, data); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	l.before = contents(drives)
	if len(l.paths) == 0 {
		return nil
	}
	program := filepath.Base(l.paths[0])
	return launcher.Launch(strings.TrimSpace(strings.TrimSuffix(program, filepath.Ext(program)) + " " + job.Arguments))
}

// contents leaves out a file whose name, made by the guest, is not one for the host.
func contents(drives emulator.Drives) map[string][]byte {
	files := map[string][]byte{}
	for _, file := range drives.Files('A') {
		if data, err := drives.ReadFile('A', file.Name); err == nil && filepath.IsLocal(file.Name) && filepath.Base(file.Name) == file.Name {
			files[file.Name] = data
		}
	}
	return files
}

// saveChanged copies out the files on A: that the guest has made or changed.
func (l *driveLoad) saveChanged(m *session.Machine, dir string) error {
	if dir == "" {
		return nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return m.ReadDrives(func(drives emulator.Drives) error {
		var failures []error
		for name, data := range contents(drives) {
			if old, existed := l.before[name]; !existed || !bytes.Equal(old, data) {
				failures = append(failures, os.WriteFile(filepath.Join(dir, name), data, 0o666))
			}
		}
		return errors.Join(failures...)
	})
}
