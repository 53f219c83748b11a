// Package project carries a user's files to a machine's drives and back. The
// guest gets only what lies in the folders that the user has named.
package project

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"forthbay/emulator"
	"forthbay/emulator/cpm"
)

// A Project remembers where each file on the drives came from.
type Project struct {
	// TextPatterns match the files whose line ends are converted both ways.
	TextPatterns []string
	// WantsCR says that the guest's programs stumble on text with bare LF.
	WantsCR bool
	// Warn is told of what is passed over or looks wrong.
	Warn func(format string, arguments ...any)

	folders map[byte]string // that filled the drives
	sources []string        // the folders that Fetch looks in

	mu    sync.Mutex // Fetch is called by the guest's goroutine
	files map[key]origin
}

// A key names a file as the drives do, without regard to case.
type key struct {
	drive byte
	name  string
}

func keyOf(drive byte, name string) key { return key{drive, strings.ToUpper(name)} }

// An origin is a file as the guest first had it.
type origin struct {
	path string // on the host; empty if the file came with the machine or from an image
	name string // under which it is saved
	data []byte
}

func (p *Project) remember(drive byte, o origin) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.files == nil {
		p.files = map[key]origin{}
	}
	p.files[keyOf(drive, o.name)] = o
}

func (p *Project) origin(drive byte, name string) (origin, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	o, ok := p.files[keyOf(drive, name)]
	return o, ok
}

// HostPath returns where a file of an [emulator.Place] lies on the host, if it does.
func (p *Project) HostPath(file string) string {
	drive, name := byte('A'), file
	if len(file) > 2 && file[1] == ':' {
		drive, name = file[0], file[2:]
	}
	if o, _ := p.origin(drive, name); o.path != "" {
		return o.path
	}
	return file
}

// AddFile copies a host file to a drive.
func (p *Project) AddFile(drives emulator.Drives, drive byte, name, path string) error {
	if other, _ := p.origin(drive, name); other.path != "" {
		if isSameFile(other.path, path) {
			return nil
		}
		return fmt.Errorf("%s and %s would both be %c:%s", other.path, path, drive, name)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if data, err = p.inward(path, data); err == nil {
		err = drives.WriteFile(drive, name, data)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	p.remember(drive, origin{path, name, data})
	return nil
}

// AddFolder copies the files in and below dir to a drive, but for hidden ones
// such as .git.
func (p *Project) AddFolder(drives emulator.Drives, drive byte, dir string) error {
	if p.folders == nil {
		p.folders = map[byte]string{}
	}
	p.folders[drive] = dir
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(dir, name)
		switch hidden := name != "." && strings.HasPrefix(filepath.Base(name), "."); {
		case err != nil:
			return fmt.Errorf("%s: %w", dir, err)
		case entry.IsDir() && hidden:
			return fs.SkipDir
		case entry.IsDir() || hidden:
			return nil
		}
		if err = checkWithin(dir, name); err == nil {
			if err = p.AddFile(drives, drive, name, path); !errors.Is(err, fs.ErrInvalid) {
				return err
			}
		}
		p.Warn("left out of drive %c: %v", drive, err)
		return nil
	})
}

// AddImage copies the files of a CP/M disk image to a drive.
func (p *Project) AddImage(drives emulator.Drives, drive byte, path string) error {
	image, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	files, err := cpm.ReadImage(image)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := drives.WriteFile(drive, name, files[name]); err != nil {
			return fmt.Errorf("%s in %s: %w", name, path, err)
		}
	}
	return nil
}

// checkWithin refuses what is not a plain file, and a link that leads out of dir.
func checkWithin(dir, name string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	path := filepath.Join(dir, name)
	switch info, err := root.Stat(name); {
	case err != nil:
		return fmt.Errorf("%s is a link that leads nowhere or out of %s", path, dir)
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a plain file", path)
	case info.Size() > emulator.DefaultDriveSize:
		return fmt.Errorf("%s is larger than a drive, which holds %d MiB", path, emulator.DefaultDriveSize>>20)
	}
	return nil
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// eachFile visits every file on every drive.
func eachFile(drives emulator.Drives, visit func(drive byte, name string, data []byte) error) error {
	var failures []error
	for drive := byte('A'); drive <= 'P'; drive++ {
		for _, file := range drives.Files(drive) {
			data, err := drives.ReadFile(drive, file.Name)
			if err == nil {
				err = visit(drive, file.Name, data)
			}
			if err != nil {
				failures = append(failures, fmt.Errorf("%c:%q: %w", drive, file.Name, err))
			}
		}
	}
	return errors.Join(failures...)
}

// Mark notes what the drives hold at the start, so that Save can tell what has changed.
func (p *Project) Mark(drives emulator.Drives) error {
	return eachFile(drives, func(drive byte, name string, data []byte) error {
		if _, known := p.origin(drive, name); !known {
			p.remember(drive, origin{name: name, data: data})
		}
		return nil
	})
}

// Save copies out the files that the guest has made or changed. Those of A:,
// and of a drive that was filled from dir, go into dir; those of B: into dir/B.
func (p *Project) Save(drives emulator.Drives, dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	saved := map[string]bool{}
	return eachFile(drives, func(drive byte, name string, data []byte) error {
		if o, known := p.origin(drive, name); known && bytes.Equal(o.data, data) {
			return nil
		} else if known {
			name = o.name
		}
		if drive != 'A' && (saved[name] || !isSameFile(p.folders[drive], dir)) {
			name = filepath.Join(string(drive), name)
		}
		if saved[name] {
			return fmt.Errorf("%s has been saved from another drive already", name)
		}
		saved[name] = true
		if err := root.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		return root.WriteFile(name, p.outward(name, data), 0o666)
	})
}
