package drives

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/disk"
)

const (
	maxFolders = disk.Entries
	maxNames   = 2 * disk.Entries // with those whose files a guest has deleted
)

// A drive is a disk under its long names.
type drive struct {
	letter byte
	disk   *disk.Disk
	*catalog
}

func (d drive) failure(name string, err error) error {
	if id, ok := ownID(name); ok {
		name = ownName(id)
	}
	return fmt.Errorf("%c:%s: %w", d.letter, name, err)
}

// find returns the file that has a name or an alias.
func (d drive) find(name string) (disk.ID, error) {
	if err := checkPath(name); err != nil {
		return disk.ID{}, err
	}
	id, known := ownID(name)
	if !known {
		id, known = d.aliases[fold(name)]
	}
	if !known || !d.disk.Has(id) {
		return disk.ID{}, d.failure(name, fs.ErrNotExist)
	}
	return id, nil
}

func (d drive) hasFile(name string) bool {
	_, err := d.find(name)
	return err == nil
}

func (d drive) nameOf(id disk.ID) string { return cmp.Or(d.names[id], ownName(id)) }

// ids leaves out the files that a guest has given names which no host can ask for.
func (d drive) ids() []disk.ID {
	return slices.DeleteFunc(d.disk.IDs(), func(id disk.ID) bool {
		parsed, ok := ownID(ownName(id))
		return !ok || parsed != id
	})
}

func (d drive) files() []emulator.FileInfo {
	var files []emulator.FileInfo
	for _, id := range d.ids() {
		files = append(files, emulator.FileInfo{Name: d.nameOf(id), Size: d.disk.Size(id)})
	}
	slices.SortFunc(files, func(a, b emulator.FileInfo) int { return cmp.Compare(a.Name, b.Name) })
	return files
}

// allFolders adds the user areas in which a guest has made files.
func (d drive) allFolders() map[string]string {
	folders := maps.Clone(d.folders)
	for _, id := range d.ids() {
		if id.User != 0 {
			area := path.Dir(ownName(id))
			folders[fold(area)] = area
		}
	}
	return folders
}

func (d drive) hasFolder(name string) bool {
	if _, rest := splitUser(name + "/"); rest == "" {
		return d.allFolders()[fold(name)] != ""
	}
	return d.folders[fold(name)] != ""
}

// makeFolder makes a folder and those on its way, and returns its spelling.
func (d drive) makeFolder(name string) (string, error) {
	if spelling := d.folders[fold(name)]; spelling != "" || name == "." {
		return spelling, nil
	}
	parent, err := d.makeFolder(path.Dir(name))
	switch _, rest := splitUser(name + "/"); {
	case err != nil:
		return "", err
	case d.hasFile(name):
		return "", d.failure(name, fmt.Errorf("%w, and is no folder", fs.ErrExist))
	case len(d.folders) >= maxFolders:
		return "", fmt.Errorf("no room for %c:%s: a drive holds %d folders", d.letter, name, maxFolders)
	case rest == "":
		name = strings.ToLower(name)
	}
	name = path.Join(parent, path.Base(name))
	d.folders[fold(name)] = name
	return name, nil
}

// forgetFolder drops a folder and the names in it. Its files must be gone.
func (d drive) forgetFolder(folder string) {
	maps.DeleteFunc(d.folders, func(key, _ string) bool { return key == fold(folder) || isIn(key, folder) })
	for alias, name := range d.names {
		if isIn(name, folder) {
			d.unbind(alias)
		}
	}
}

// claim returns the ID under which a file is to be stored, and makes its folders.
// It uses the alias wanted if the name needs one, and that is free.
func (d drive) claim(name string, wanted *disk.ID) (disk.ID, error) {
	if err := checkPath(name); err != nil {
		return disk.ID{}, err
	}
	if d.hasFolder(name) {
		return disk.ID{}, d.failure(name, fmt.Errorf("%w, and is a folder", fs.ErrExist))
	}
	folder, err := d.makeFolder(path.Dir(name))
	if err != nil {
		return disk.ID{}, err
	}
	if id, ok := ownID(name); ok {
		if long := d.names[id]; long != "" && d.disk.Has(id) {
			return id, d.failure(name, fmt.Errorf("%w, as the alias of %s", fs.ErrExist, long))
		}
		d.unbind(id)
		return id, nil
	}
	id, bound := d.aliases[fold(name)]
	if !bound {
		id = d.freeAlias(name, wanted)
	}
	d.bind(id, path.Join(folder, path.Base(name)))
	return id, nil
}

func (d drive) freeAlias(name string, wanted *disk.ID) disk.ID {
	if len(d.names) >= maxNames {
		for alias := range d.names {
			if !d.disk.Has(alias) {
				d.unbind(alias)
			}
		}
	}
	if user, _ := splitUser(name); wanted != nil && wanted.User == user && d.names[*wanted] == "" {
		return *wanted
	}
	for n := 1; ; n++ {
		if alias := aliasFor(name, n); d.names[alias] == "" && !d.disk.Has(alias) {
			return alias
		}
	}
}

func (d drive) write(name string, data []byte) error {
	id, err := d.claim(name, nil)
	if err != nil {
		return err
	}
	if err := d.disk.Store(id, data); err != nil {
		return fmt.Errorf("no room for %c:%s: %w", d.letter, d.nameOf(id), err)
	}
	return nil
}

func (d drive) remove(id disk.ID) {
	d.disk.Remove(id)
	d.unbind(id)
}
