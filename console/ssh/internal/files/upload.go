package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/pkg/sftp"

	"forthbay/console/internal/access"
	"forthbay/internal/panics"
)

// An upload gathers a file, which reaches the drive when the client closes it.
// A session's handles on one file share it.
type upload struct {
	drives  *Drives
	place   place
	data    []byte
	holding *access.Holding
	writers int
	changed bool
	failed  error
}

func (d *Drives) uploadTo(p place) *upload {
	if at := slices.IndexFunc(d.uploads, func(u *upload) bool { return u.place.is(p) }); at >= 0 {
		return d.uploads[at]
	}
	return nil
}

// forget is for a file that has been removed while it is open.
func (u *upload) forget() {
	u.drives.uploads = slices.DeleteFunc(u.drives.uploads, func(other *upload) bool { return other == u })
}

func (u *upload) resize(size uint64) error {
	if limit := u.drives.Session.Limits().DriveSize; size > uint64(max(int(limit), len(u.data))) {
		u.failed = fmt.Errorf("%v is larger than the drives, which hold %d bytes (limits.drive_size)", u.place, limit)
	} else if u.failed == nil {
		u.failed = u.holding.Resize(int(size))
	}
	if u.failed != nil {
		return u.failed
	}
	kept := min(int(size), len(u.data))
	u.data, u.changed = append(u.data[:kept], make([]byte, int(size)-kept)...), true
	if cap(u.data) > 2*len(u.data) {
		u.data = bytes.Clone(u.data) // what is not charged is not kept
	}
	return nil
}

// store returns once the file is on the host's disk.
func (u *upload) store() error {
	if u.failed != nil || !u.changed || !slices.Contains(u.drives.uploads, u) {
		return u.failed
	}
	data := bytes.Clone(u.data) // the drive keeps it
	err := u.drives.change("write "+u.place.String(), func(t tree) error { return t.WriteFile(u.place.drive, u.place.name, data) })
	u.changed = err != nil
	return err
}

// A writer is a handle on an upload.
type writer struct {
	*upload
	handle  handle
	appends *appends // nil unless the file is open for appending
}

// Filewrite opens a file for writing.
func (d *Drives) Filewrite(r *sftp.Request) (io.WriterAt, error) { return d.OpenFile(r) }

// OpenFile opens a file for reading and writing.
func (d *Drives) OpenFile(r *sftp.Request) (_ sftp.WriterAtReaderAt, err error) {
	defer panics.Into(&err)
	defer d.explain(&err)
	if d.line.pathEndsInSlash() {
		return nil, fmt.Errorf("there is no folder %v", d.locate(r.Filepath))
	}
	w, err := d.openWriter(r.Filepath, r.Pflags())
	if err != nil {
		return nil, err
	}
	return w, nil
}

func (d *Drives) openWriter(path string, flags sftp.FileOpenFlags) (*writer, error) {
	p, err := d.locateFile(path)
	if err != nil {
		return nil, err
	}
	old, err := d.read(p)
	isNew := errors.Is(err, fs.ErrNotExist) && flags.Creat && d.isFolder(p.parent())
	if err == nil && flags.Excl {
		return nil, fmt.Errorf("%v exists", p)
	} else if err != nil && !isNew {
		return nil, err
	}
	h, err := d.newHandle(0)
	if err != nil {
		return nil, err
	}
	u := d.uploadTo(p)
	if u == nil {
		u = &upload{drives: d, place: p, holding: d.Session.Holding(), changed: isNew}
		if err := u.holding.Resize(len(old)); err != nil {
			return nil, errors.Join(err, h.Close())
		}
		u.data, d.uploads = bytes.Clone(old), append(d.uploads, u)
	}
	u.writers++
	if flags.Trunc {
		_ = u.resize(0) // a failure comes again with the first write
	}
	w := &writer{upload: u, handle: h}
	if flags.Append {
		w.appends = new(appends)
	}
	return w, nil
}

// truncate matters to scp, which writes over a file and then cuts it to size.
func (d *Drives) truncate(path string, size uint64) error {
	if u := d.uploadTo(d.locate(path)); u != nil {
		return u.resize(size)
	}
	w, err := d.openWriter(path, sftp.FileOpenFlags{})
	if err != nil {
		return err
	}
	_ = w.resize(size) // close reports it
	return w.close()
}

func (w *writer) WriteAt(p []byte, offset int64) (_ int, err error) {
	defer panics.Into(&err)
	if w.failed != nil {
		return 0, w.failed
	}
	defer w.drives.explain(&err)
	if size := len(w.data); w.appends != nil {
		if err := w.resize(uint64(size + len(p))); err != nil {
			return 0, err
		}
		at := w.appends.place(size, offset, len(p))
		copy(w.data[at+len(p):], w.data[at:size])
		return copy(w.data[at:], p), nil
	}
	if err := w.resize(max(uint64(offset), uint64(offset)+uint64(len(p)), uint64(len(w.data)))); err != nil {
		return 0, err
	}
	return copy(w.data[offset:], p), nil
}

func (w *writer) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(w.data).ReadAt(p, offset)
}

// TransferError is how pkg/sftp says that the client is gone with the file open.
func (w *writer) TransferError(err error) { w.failed = err }

func (w *writer) Close() (err error) {
	defer panics.Into(&err)
	if w.failed == nil { // or else it has been explained
		defer w.drives.explain(&err)
	}
	return w.close()
}

func (w *writer) close() error {
	defer w.handle.Close()
	err := w.store()
	if w.writers--; w.writers == 0 {
		w.forget()
		w.holding.Release()
	}
	return err
}
