package drives

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"forthbay/emulator/cpm/internal/disk"
)

// Rename moves a file or a folder, and replaces a file that has the new name.
func (s *Drives) Rename(letter byte, name string, newLetter byte, newName string) error {
	if err := checkPath(newName); err != nil {
		return err
	}
	return s.change(letter, func(from drive) error {
		return s.change(newLetter, func(to drive) error {
			id, err := from.find(name)
			switch {
			case err == nil:
				return s.renameFile(from, id, to, newName)
			case from.hasFolder(name):
				return s.moveFolder(from, name, to, newName)
			}
			return err
		})
	})
}

// renameFile unpacks an image that was uploaded under a temporary name.
func (s *Drives) renameFile(from drive, id disk.ID, to drive, name string) error {
	if isImageName(name) && !isImageName(from.nameOf(id)) {
		if data := from.disk.Contents(id); isImage(data) {
			from.remove(id)
			return s.WriteFile(to.letter, name, data)
		}
	}
	return s.moveFile(from, id, to, name)
}

func (s *Drives) moveFile(from drive, id disk.ID, to drive, name string) error {
	if from.letter != to.letter {
		data := from.disk.Contents(id)
		// Drives that are over their limit need no room for a move, but a file's holes do.
		defer s.SetLimit(s.disks.Limit)
		s.SetLimit(max(s.disks.Limit, s.disks.Used()))
		from.remove(id)
		return to.write(name, data)
	}
	var wanted *disk.ID // a file keeps its alias as it moves between folders
	if old := from.names[id]; old != "" && fold(path.Base(old)) == fold(path.Base(name)) {
		wanted = &id
	}
	from.unbind(id)
	moved, err := to.claim(name, wanted)
	if err == nil {
		to.disk.Rename(id, moved)
	}
	return err
}

func (s *Drives) moveFolder(from drive, name string, to drive, newName string) error {
	sameDrive := from.letter == to.letter
	switch {
	case sameDrive && isIn(newName, name):
		return fmt.Errorf("%w: the folder %s cannot be moved into itself", fs.ErrInvalid, name)
	case to.hasFolder(newName) && (!sameDrive || fold(name) != fold(newName)):
		return to.failure(newName, fs.ErrExist)
	}
	depth := strings.Count(name, "/") + 1
	moved := func(inner string) string { return newName + "/" + strings.SplitN(inner, "/", depth+1)[depth] }
	folders, files := from.contentsOf(name)
	names := make([]string, len(files))
	for i, id := range files {
		names[i] = from.nameOf(id)
	}
	from.forgetFolder(name)
	for i, id := range files {
		if _, isOwn := ownID(names[i]); !isOwn {
			from.bind(id, names[i])
		}
	}
	if _, err := to.makeFolder(newName); err != nil {
		return err
	}
	for _, folder := range folders {
		if err := s.MakeFolder(to.letter, moved(folder)); err != nil {
			return err
		}
	}
	for i, id := range files {
		if err := s.moveFile(from, id, to, moved(names[i])); err != nil {
			return err
		}
	}
	return nil
}

// contentsOf returns all that lies in a folder, however deep.
func (d drive) contentsOf(name string) (folders []string, files []disk.ID) {
	for _, folder := range d.folders {
		if isIn(folder, name) {
			folders = append(folders, folder)
		}
	}
	slices.Sort(folders)
	return folders, slices.DeleteFunc(d.ids(), func(id disk.ID) bool { return !isIn(d.nameOf(id), name) })
}
