package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"time"

	"github.com/pkg/sftp"

	"forthbay/emulator"
	"forthbay/internal/panics"
)

// A place is a file, or with an empty name a drive.
type place struct {
	drive byte
	name  string
}

func (p place) String() string { return fmt.Sprintf("%c:%s", p.drive, p.name) }

// pathForm matches "/", "/F", "/B:", "/B:F", "/B:/F" and "/B/F". pkg/sftp has
// already resolved every "..", and no path is ever given to the host's system.
var pathForm = regexp.MustCompile(`^/(?:([A-Pa-p])(?::/?|/))?([^/]*)$`)

func locate(path string) (place, error) {
	found := pathForm.FindStringSubmatch(path)
	if found == nil {
		return place{}, fs.ErrNotExist
	}
	p := place{'A', upper(found[2])}
	if found[1] != "" {
		p.drive = upper(found[1])[0]
	}
	return p, nil
}

// locateAny takes a lone letter for a drive, unless there is such a file:
// "B/" arrives without its slash.
func (d *Drives) locateAny(path string) (place, error) {
	p, err := locate(path)
	if err == nil && len(path) == len("/B") && p.name >= "A" && p.name <= "P" {
		if _, err := d.size(p); err != nil {
			p = place{drive: p.name[0]}
		}
	}
	return p, err
}

// size is that of a file, or of the upload that is about to become it.
func (d *Drives) size(p place) (size int, err error) {
	if size, ok := d.uploadSize(p); ok {
		return size, nil
	}
	data, err := d.read(p)
	if errors.Is(err, fs.ErrInvalid) {
		err = fs.ErrNotExist // the open that follows gets the rule
	}
	return len(data), err
}

// upper leaves all but ASCII alone, for the drive to refuse.
func upper(s string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' {
			return r - 'a' + 'A'
		}
		return r
	}, s)
}

func locateFile(path string) (place, error) {
	p, err := locate(path)
	if err == nil && p.name == "" {
		err = fmt.Errorf("%v is a drive, not a file", p)
	}
	return p, err
}

// Filelist lists a drive, or describes one file.
func (d *Drives) Filelist(r *sftp.Request) (_ sftp.ListerAt, err error) {
	defer panics.Into(&err)
	p, err := d.locateAny(r.Filepath)
	switch {
	case err != nil:
		return nil, d.explained(err)
	case r.Method == "List" && p.name == "":
		return d.openListing(p.drive, r.Filepath == "/")
	case r.Method != "Stat":
		return nil, sftp.ErrSSHFxOpUnsupported
	case p.name == "":
		return listing{entry{name: p.String(), folder: true}}, nil
	}
	size, err := d.size(p)
	return listing{entry{name: p.name, size: size}}, d.explained(err)
}

func (d *Drives) openListing(drive byte, top bool) (sftp.ListerAt, error) {
	entries, err := d.list(drive, top)
	if err != nil {
		return nil, d.explained(err)
	}
	h, err := d.newHandle()
	if err != nil {
		return nil, d.explained(err)
	}
	return struct {
		listing
		handle
	}{entries, h}, nil
}

func (d *Drives) list(drive byte, top bool) (entries listing, err error) {
	err = d.Machine.ReadDrives(func(drives emulator.Drives) error {
		for other := byte('B'); top && other <= 'P'; other++ {
			if len(drives.Files(other)) > 0 {
				entries = append(entries, entry{name: place{drive: other}.String(), folder: true})
			}
		}
		for _, file := range drives.Files(drive) {
			// A guest can put any bytes in a name, and a client would save under it.
			if plainName.MatchString(file.Name) {
				entries = append(entries, entry{name: file.Name, size: file.Size})
			}
		}
		return nil
	})
	return entries, err
}

var plainName = regexp.MustCompile(`^[^./\\\x00-\x1f\x7f][^/\\\x00-\x1f\x7f]*$`)

type listing []entry

func (l listing) ListAt(into []fs.FileInfo, offset int64) (n int, err error) {
	for rest := l[min(offset, int64(len(l))):]; n < len(into); n++ {
		if n == len(rest) {
			return n, io.EOF
		}
		into[n] = rest[n]
	}
	return n, nil
}

type entry struct {
	name   string
	size   int
	folder bool
}

func (e entry) Name() string     { return e.name }
func (e entry) Size() int64      { return int64(e.size) }
func (e entry) IsDir() bool      { return e.folder }
func (entry) ModTime() time.Time { return time.Now() }
func (entry) Sys() any           { return nil }

func (e entry) Mode() fs.FileMode {
	if e.folder {
		return fs.ModeDir | 0o755
	}
	return 0o644
}
