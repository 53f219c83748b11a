package project

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Offer lets Fetch find the files in and below the folder of a source file.
// Nothing is read until the guest asks, so the folder may be of any size.
func (p *Project) Offer(source string) {
	dir := filepath.Dir(source)
	if !slices.ContainsFunc(p.sources, func(other string) bool { return isSameFile(other, dir) }) {
		p.sources = append(p.sources, dir)
	}
}

// Fetch is an [emulator.Options.Fetch] for drive A:.
func (p *Project) Fetch(drive byte, name string) (spelling string, data []byte, err error) {
	if o, _ := p.origin(drive, name); o.path != "" {
		return o.name, o.data, nil
	}
	if drive != 'A' || !fs.ValidPath(name) {
		return "", nil, fs.ErrNotExist
	}
	var found []origin
	for _, dir := range p.sources {
		for _, match := range spellings(dir, name) {
			if err := checkWithin(dir, match); err != nil {
				return "", nil, err
			}
			found = append(found, origin{path: filepath.Join(dir, match), name: match})
		}
	}
	switch len(found) {
	case 0:
		return "", nil, fs.ErrNotExist
	case 1:
	default:
		return "", nil, fmt.Errorf("%s could be %s or %s", name, found[0].path, found[1].path)
	}
	o := found[0]
	if o.data, err = os.ReadFile(o.path); err == nil {
		o.data, err = p.inward(o.path, o.data)
	}
	if err != nil {
		return "", nil, err
	}
	p.remember(drive, o)
	return o.name, o.data, nil
}

// spellings returns the names below dir that differ from name only in case. One
// that does not differ at all needs no search.
func spellings(dir, name string) []string {
	if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
		return []string{name}
	}
	folder, base := path.Split(name)
	folders := []string{""}
	if folder != "" {
		folders = spellings(dir, path.Clean(folder))
	}
	var matches []string
	for _, folder := range folders {
		entries, _ := os.ReadDir(filepath.Join(dir, folder)) // what is no folder holds no match
		for _, entry := range entries {
			if strings.EqualFold(entry.Name(), base) {
				matches = append(matches, path.Join(folder, entry.Name()))
			}
		}
	}
	return matches
}
