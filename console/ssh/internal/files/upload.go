package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/pkg/sftp"

	"forthbay/emulator"
	"forthbay/internal/panics"
)

// An upload gathers a file, which reaches the drive whole or not at all. The
// lock of its Drives guards it.
type upload struct {
	handle
	drives *Drives
	place  place
	data   []byte
	append bool
	failed error
}

// Filewrite opens a file for writing.
func (d *Drives) Filewrite(r *sftp.Request) (io.WriterAt, error) { return d.OpenFile(r) }

// OpenFile opens a file for reading and writing.
func (d *Drives) OpenFile(r *sftp.Request) (_ sftp.WriterAtReaderAt, err error) {
	defer panics.Into(&err)
	u, err := d.open(r.Filepath, r.Pflags())
	if err != nil {
		return nil, d.explained(err)
	}
	return u, nil
}

func (d *Drives) open(path string, flags sftp.FileOpenFlags) (*upload, error) {
	p, err := locateFile(path)
	if err != nil {
		return nil, err
	}
	old, err := d.read(p)
	switch {
	case err == nil && flags.Excl:
		return nil, fmt.Errorf("%v exists", p)
	case err != nil && (!errors.Is(err, fs.ErrNotExist) || !flags.Creat):
		return nil, err
	case flags.Trunc:
		old = nil
	}
	h, err := d.newHandle()
	if err != nil {
		return nil, err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	u := &upload{handle: h, drives: d, place: p, data: bytes.Clone(old), append: flags.Append}
	d.uploads[u] = struct{}{}
	return u, nil
}

func (d *Drives) uploadTo(p place) *upload {
	for u := range d.uploads {
		if u.place == p {
			return u
		}
	}
	return nil
}

func (d *Drives) uploadSize(p place) (int, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if u := d.uploadTo(p); u != nil {
		return len(u.data), true
	}
	return 0, false
}

// truncate matters to scp, which writes over a file and then cuts it to size.
func (d *Drives) truncate(path string, size uint64) error {
	p, err := locateFile(path)
	if err != nil {
		return err
	}
	d.mu.Lock()
	if u := d.uploadTo(p); u != nil {
		defer d.mu.Unlock()
		return u.resize(size)
	}
	d.mu.Unlock()
	u, err := d.open(path, sftp.FileOpenFlags{})
	if err != nil {
		return err
	}
	return errors.Join(d.truncate(path, size), u.Close())
}

func (u *upload) resize(size uint64) error {
	if limit := u.drives.MaxSize; size > uint64(limit) {
		u.failed = fmt.Errorf("%v is larger than the drives, which hold %d bytes (limits.drive_size)", u.place, limit)
		return u.failed
	}
	kept := min(int(size), len(u.data))
	u.data = append(u.data[:kept], make([]byte, int(size)-kept)...)
	return nil
}

func (u *upload) WriteAt(p []byte, offset int64) (_ int, err error) {
	defer panics.Into(&err)
	u.drives.mu.Lock()
	defer u.drives.mu.Unlock()
	if u.failed != nil {
		return 0, u.failed
	}
	if u.append {
		offset = int64(len(u.data))
	}
	if err := u.resize(max(uint64(offset), uint64(offset)+uint64(len(p)), uint64(len(u.data)))); err != nil {
		return 0, u.drives.explained(err)
	}
	return copy(u.data[offset:], p), nil
}

func (u *upload) ReadAt(p []byte, offset int64) (int, error) {
	u.drives.mu.Lock()
	defer u.drives.mu.Unlock()
	return bytes.NewReader(u.data).ReadAt(p, offset)
}

// TransferError is how pkg/sftp says that the client is gone with the file open.
func (u *upload) TransferError(err error) {
	u.drives.mu.Lock()
	defer u.drives.mu.Unlock()
	u.failed = err
}

// Close stores the file, and returns once it is on the host's disk.
func (u *upload) Close() (err error) {
	defer panics.Into(&err)
	defer u.release()
	d := u.drives
	d.mu.Lock()
	delete(d.uploads, u)
	data, failed := u.data, u.failed
	u.failed = fs.ErrClosed
	d.mu.Unlock()
	if failed != nil {
		return failed
	}
	return d.explained(d.change("write "+u.place.String(), func(drives emulator.Drives) error {
		return drives.WriteFile(u.place.drive, u.place.name, data)
	}))
}
