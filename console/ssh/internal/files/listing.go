package files

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"time"

	"github.com/pkg/sftp"

	"forthbay/internal/lazy"
	"forthbay/internal/panics"
)

// Filelist lists a folder, or describes one file or folder.
func (d *Drives) Filelist(r *sftp.Request) (_ sftp.ListerAt, err error) {
	defer panics.Into(&err)
	defer d.explain(&err)
	p := d.locateAny(r.Filepath)
	switch folder, repeats := d.isFolder(p), d.line.patterns.isSecondMatch(r.Filepath); {
	case repeats && r.Method == "List":
		return listing{}, nil
	case repeats:
		return nil, fs.ErrNotExist
	case r.Method == "List" && folder:
		return d.openListing(p, r.Filepath)
	case r.Method == "List":
		return nil, fs.ErrNotExist
	case r.Method != "Stat":
		return nil, sftp.ErrSSHFxOpUnsupported
	case folder:
		return listing{{name: path.Base(r.Filepath), folder: true}}, nil
	}
	data, err := d.read(p)
	if errors.Is(err, fs.ErrInvalid) {
		err = fs.ErrNotExist // the open that follows gets the rule
	}
	return listing{{name: path.Base(p.name), size: len(data)}}, err
}

func (d *Drives) openListing(folder place, path string) (sftp.ListerAt, error) {
	entries, err := d.list(folder, path == "/")
	if err != nil {
		return nil, err
	}
	if d.OpenSSH && d.line.patterns.listsForPattern() {
		entries = d.line.patterns.offer(path, entries)
	}
	const entrySize = 300
	h, err := d.newHandle(len(entries) * entrySize)
	if err != nil {
		return nil, err
	}
	return struct {
		listing
		handle
	}{entries, h}, nil
}

// plainName keeps out what a guest can put in a name, and a client would save under.
var plainName = lazy.Regexp(`^\.*[^./\\\pC][^/\\\pC]*$`)

func (d *Drives) list(folder place, top bool) (entries listing, err error) {
	add := func(name string, e entry) {
		if e.name = path.Base(name); (place{folder.drive, name}).parent().is(folder) && plainName().MatchString(e.name) {
			entries = append(entries, e)
		}
	}
	err = d.look(func(t tree) error {
		for other := byte('B'); top && other <= lastDrive; other++ {
			if len(t.Files(other))+len(t.Folders(other)) > 0 {
				add(place{drive: other}.String(), entry{folder: true})
			}
		}
		for _, name := range t.Folders(folder.drive) {
			add(name, entry{folder: true})
		}
		for _, file := range t.Files(folder.drive) {
			if d.uploadTo(place{folder.drive, file.Name}) == nil {
				add(file.Name, entry{size: file.Size})
			}
		}
		return nil
	})
	for _, u := range d.uploads {
		if u.place.drive == folder.drive {
			add(u.place.name, entry{size: len(u.data)})
		}
	}
	return entries, err
}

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
