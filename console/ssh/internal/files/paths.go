package files

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

const lastDrive = 'P'

// A place is a file or a folder, or with an empty name a drive.
type place struct {
	drive byte
	name  string
}

func (p place) String() string { return fmt.Sprintf("%c:%s", p.drive, p.name) }

func (p place) is(other place) bool {
	return p.drive == other.drive && strings.EqualFold(p.name, other.name)
}

// within reports whether p is other, or lies below it.
func (p place) within(other place) bool {
	n := len(other.name)
	return p.is(other) || len(p.name) > n && p.name[n] == '/' && other.is(place{p.drive, p.name[:n]})
}

func (p place) parent() place {
	folder, _ := path.Split(p.name)
	return place{p.drive, strings.TrimSuffix(folder, "/")}
}

// drivePrefix matches the start of "/B:", "/B:F", "/B:/F" and "/B/F". pkg/sftp has
// already resolved every "..", and no path is ever given to the host's system.
var drivePrefix = regexp.MustCompile(`^/([A-Pa-p])(:/?|/)`)

func driveOf(letter string) byte { return strings.ToUpper(letter)[0] }

// locate takes "/B/F" for a file on B:, unless A: has a folder B.
func (d *Drives) locate(path string) place {
	found := drivePrefix.FindStringSubmatch(path)
	if found == nil || found[2] == "/" && d.isFolder(place{'A', found[1]}) {
		return place{'A', strings.TrimPrefix(path, "/")}
	}
	return place{driveOf(found[1]), path[len(found[0]):]}
}

// locateAny takes a lone letter for a drive too, unless there is such a file or
// folder: "B/" arrives without its slash.
func (d *Drives) locateAny(path string) place {
	p := d.locate(path)
	if len(path) == len("/B") && drivePrefix.MatchString(path+"/") && !d.isFolder(p) {
		if _, err := d.read(p); err != nil {
			return place{drive: driveOf(p.name)}
		}
	}
	return p
}

func (d *Drives) locateFile(path string) (place, error) {
	p := d.locate(path)
	if d.isFolder(p) {
		return p, fmt.Errorf("%v is a folder, not a file", p)
	}
	return p, nil
}

// userArea matches the folders that CP/M always has, though only those in use are listed.
var userArea = regexp.MustCompile(`^(?i:user)([1-9]|[12][0-9]|3[01])$`)

func (d *Drives) isFolder(p place) (found bool) {
	if p.name == "" || userArea.MatchString(p.name) {
		return true
	}
	_ = d.look(func(t tree) error { // a machine that is gone fails the next step too
		found = slices.ContainsFunc(t.Folders(p.drive), func(name string) bool { return p.is(place{p.drive, name}) })
		return nil
	})
	return found
}
