package files

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pkg/sftp"

	"forthbay/internal/panics"
)

// Filelist lists a folder, or describes one file or folder.
func (d *Drives) Filelist(r *sftp.Request) (_ sftp.ListerAt, err error) {
	defer panics.Into(&err)
	defer d.explain(&err)
	p := d.locateAny(r.Filepath)
	switch folder := d.isFolder(p); {
	case r.Method == "List" && folder:
		return d.openListing(p, r.Filepath == "/")
	case r.Method == "List":
		return nil, fs.ErrNotExist
	case r.Method != "Stat":
		return nil, sftp.ErrSSHFxOpUnsupported
	case d.isSecondMatch(r.Filepath):
		return nil, fs.ErrNotExist
	case folder:
		return listing{{name: path.Base(r.Filepath), folder: true}}, nil
	}
	data, err := d.read(p)
	if errors.Is(err, fs.ErrInvalid) {
		err = fs.ErrNotExist // the open that follows gets the rule
	}
	return listing{{name: path.Base(p.name), size: len(data)}}, err
}

func (d *Drives) openListing(folder place, top bool) (sftp.ListerAt, error) {
	entries, err := d.list(folder, top)
	if err != nil {
		return nil, err
	}
	if d.answersPattern() {
		entries, d.matched = entries.inEachCase(), map[string]string{}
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
var plainName = regexp.MustCompile(`^\.*[^./\\\pC][^/\\\pC]*$`)

func (d *Drives) list(folder place, top bool) (entries listing, err error) {
	add := func(name string, e entry) {
		if e.name = path.Base(name); (place{folder.drive, name}).parent().is(folder) && plainName.MatchString(e.name) {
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

// answersPattern recognises scp as it expands a pattern, which is the only time
// that one of OpenSSH's programs starts with a listing.
//
// scp matches by exact case and never sends the pattern. So it is shown each name
// in upper and lower case as well, and since it then asks about each match,
// isSecondMatch can keep it from copying a file twice.
func (d *Drives) answersPattern() bool {
	return d.OpenSSH && d.line.requests == 1 && d.line.opensFolder()
}

func (d *Drives) isSecondMatch(path string) bool {
	if d.matched == nil {
		return false
	}
	folded := strings.ToLower(path)
	d.matched[folded] = cmp.Or(d.matched[folded], path)
	return d.matched[folded] != path
}

type listing []entry

// inEachCase keeps each true spelling ahead of its variants.
func (l listing) inEachCase() (all listing) {
	for _, e := range l {
		extension := path.Ext(e.name)
		stem, start := strings.TrimSuffix(e.name, extension), len(all)
		if e.name == strings.ToUpper(e.name) && e.name != strings.ToLower(e.name) {
			all = append(all, e, entry{strings.ToLower(e.name), e.size, e.folder}) // *.fth gets lib.fth, not LIB.fth
		}
		for _, s := range []string{stem, strings.ToLower(stem), strings.ToUpper(stem)} {
			for _, x := range []string{extension, strings.ToLower(extension), strings.ToUpper(extension)} {
				if e.name = s + x; !slices.Contains(all[start:], e) {
					all = append(all, e)
				}
			}
		}
	}
	return all
}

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
