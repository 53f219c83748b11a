// Package drives is the host's view of a CP/M machine's disks: files with long
// names, in folders.
//
// A file whose name CP/M can hold is on its disk under that name. Any other is
// there under an alias. The folders user1 to user31 are CP/M's user areas.
package drives

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/companion"
)

var (
	errNotEmpty = errors.New("the folder is not empty")
	errFull     = errors.New("the drive is full")
)

// A Fetcher is [emulator.Options.Fetch].
type Fetcher = func(drive byte, name string) (spelling string, data []byte, err error)

// Drives implements [emulator.Drives] and [emulator.Folders].
type Drives struct {
	disks    *disk.Set
	catalogs [disk.Count]*catalog // nil until one is needed
	fetch    Fetcher
}

// New returns empty drives that hold at most limit bytes. fetch may be nil.
func New(limit int, fetch Fetcher) *Drives {
	return &Drives{disks: &disk.Set{Limit: limit}, fetch: fetch}
}

// SetLimit changes the limit, which the drives may then be over.
func (s *Drives) SetLimit(limit int) { s.disks.Limit = limit }

// Disk returns a disk as a guest sees it; 0 is A.
func (s *Drives) Disk(number byte) *disk.Disk { return s.disks.Disk(number) }

func (s *Drives) drive(letter byte) (drive, error) {
	number := letter&^0x20 - 'A'
	if number >= disk.Count {
		return drive{}, fmt.Errorf("%w: there is no drive %q: the drives are A to P", fs.ErrInvalid, letter)
	}
	if s.catalogs[number] == nil {
		s.catalogs[number] = newCatalog()
	}
	return drive{'A' + number, s.Disk(number), s.catalogs[number]}, nil
}

func (s *Drives) existing(letter byte, name string) (drive, disk.ID, error) {
	d, err := s.drive(letter)
	if err != nil {
		return d, disk.ID{}, err
	}
	id, err := d.find(name)
	return d, id, err
}

// change puts the drive back as it was if do fails.
func (s *Drives) change(letter byte, do func(drive) error) error {
	d, err := s.drive(letter)
	if err != nil {
		return err
	}
	undo, names := d.disk.Checkpoint(), d.clone()
	if err = do(d); err != nil {
		undo()
		*d.catalog = *names
	}
	d.stored = nil
	return err
}

// Files lists a drive, sorted by name.
func (s *Drives) Files(letter byte) []emulator.FileInfo {
	d, err := s.drive(letter)
	if err != nil {
		return nil
	}
	return d.files()
}

// ReadFile returns a file's bytes. Records that were never written are zeros.
func (s *Drives) ReadFile(letter byte, name string) ([]byte, error) {
	d, id, err := s.existing(letter, name)
	if err != nil {
		return nil, err
	}
	return d.disk.Contents(id), nil
}

// ReadAt fills data from a place in a file, and returns how many bytes it got.
func (s *Drives) ReadAt(letter byte, name string, data []byte, offset int) (int, error) {
	d, id, err := s.existing(letter, name)
	if err != nil || offset < 0 {
		return 0, err
	}
	return d.disk.ReadAt(id, data, offset), nil
}

// WriteAt stores data at a place in a file. A gap before it is filled with zeros.
func (s *Drives) WriteAt(letter byte, name string, data []byte, offset int) error {
	d, id, err := s.existing(letter, name)
	if err == nil && (offset < 0 || !d.disk.WriteAt(id, data, offset)) {
		err = d.failure(name, errFull)
	}
	return err
}

// Truncate cuts a file to a number of bytes, or adds zeros.
func (s *Drives) Truncate(letter byte, name string, size int) error {
	d, id, err := s.existing(letter, name)
	if err == nil && (size < 0 || !d.disk.Resize(id, size)) {
		err = d.failure(name, errFull)
	}
	return err
}

// WriteFile creates or replaces a file, and keeps data. A disk image is unpacked.
func (s *Drives) WriteFile(letter byte, name string, data []byte) error {
	return s.change(letter, func(d drive) error {
		if !isImageName(name) || !isImage(data) {
			return d.write(name, data)
		}
		if err := d.unpack(name, data); err != nil {
			return d.failure(name, err)
		}
		// The image itself stays only if there is room for both.
		_ = s.change(letter, func(d drive) error { return d.write(name, data) })
		return nil
	})
}

// RemoveFile deletes a file.
func (s *Drives) RemoveFile(letter byte, name string) error {
	return s.change(letter, func(d drive) error {
		id, err := d.find(name)
		if err == nil {
			d.remove(id)
		}
		return err
	})
}

// Folders lists every folder of a drive, sorted by name.
func (s *Drives) Folders(letter byte) []string {
	d, err := s.drive(letter)
	if err != nil {
		return nil
	}
	return slices.Sorted(maps.Values(d.allFolders()))
}

// MakeFolder makes a folder and those on its way, unless they are there.
func (s *Drives) MakeFolder(letter byte, name string) error {
	if err := checkPath(name); err != nil {
		return err
	}
	return s.change(letter, func(d drive) error {
		_, err := d.makeFolder(name)
		return err
	})
}

// RemoveFolder refuses a folder that is not empty.
func (s *Drives) RemoveFolder(letter byte, name string) error {
	return s.change(letter, func(d drive) error {
		if !d.hasFolder(name) {
			return d.failure(name, fs.ErrNotExist)
		}
		if folders, files := d.contentsOf(name); len(folders)+len(files) > 0 {
			return d.failure(name, errNotEmpty)
		}
		d.forgetFolder(name)
		return nil
	})
}

// Find looks for a file, after [Drives.Supply].
func (s *Drives) Find(letter byte, name string) (companion.File, error) {
	if err := s.Supply(letter, name); err != nil {
		return companion.File{}, err
	}
	d, id, err := s.existing(letter, name)
	if err != nil {
		return companion.File{}, err
	}
	alias, _ := d.disk.Spelling(id)
	return companion.File{Name: d.nameOf(id), Alias: alias, User: id.User, Size: d.disk.Size(id)}, nil
}

// Supply fetches a file that the guest is about to use, unless the drive has it.
// That happens once for each name, so a file that the guest deletes stays deleted.
func (s *Drives) Supply(letter byte, name string) error {
	d, err := s.drive(letter)
	if err != nil || s.fetch == nil || d.fetched[fold(name)] || checkPath(name) != nil {
		return err
	}
	spelling, data, err := s.fetch(d.letter, name)
	if errors.Is(err, fs.ErrNotExist) || err != nil && d.hasFile(name) {
		return nil
	} else if err != nil {
		return err
	}
	return s.change(letter, func(d drive) error {
		if d.fetched[fold(name)] = true; d.hasFile(name) {
			return nil
		}
		return d.write(spelling, data)
	})
}

// SupplyID is Supply for a file as the BDOS names it.
func (s *Drives) SupplyID(number byte, id disk.ID) error {
	if s.fetch == nil {
		return nil
	}
	return s.Supply('A'+number, ownName(id))
}

func namesPart(number int) string { return fmt.Sprintf("drive/%c/names", 'A'+number) }

// Save adds the drives to a snapshot. Only what has changed is copied.
func (s *Drives) Save(snapshot emulator.Snapshot) {
	s.disks.Save(snapshot)
	for number, c := range s.catalogs {
		if c != nil && !c.isEmpty() {
			snapshot[namesPart(number)] = c.encode()
		}
	}
}

// Load takes over what Save stored. The drives may then be over their limit.
func (s *Drives) Load(l *stored.Loader) {
	disks, err := disk.Load(s.sharing(l.Snapshot), s.disks.Limit)
	l.Then(err, func() { s.disks = disks })
	for number := range s.catalogs {
		var names *catalog
		var err error
		if data, ok := l.Snapshot[namesPart(number)]; ok {
			if names, err = decodeCatalog(data); err != nil {
				err = fmt.Errorf("the names on drive %c of the state are damaged: %w", 'A'+number, err)
			}
		}
		l.Then(err, func() { s.catalogs[number] = names })
	}
}

// sharing returns snapshot with the drives' own copy of each file that is the
// same, since other machines hold those bytes too.
func (s *Drives) sharing(snapshot emulator.Snapshot) emulator.Snapshot {
	own := emulator.Snapshot{}
	s.disks.Save(own)
	snapshot = maps.Clone(snapshot)
	for name, part := range own {
		if other, ok := snapshot[name]; ok && bytes.Equal(part, other) {
			snapshot[name] = part
		}
	}
	return snapshot
}
