// Package files shows a machine's drives as an SFTP file system. The top folder
// is drive A:, and each drive is also a folder in it, such as "B:".
package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync"

	"github.com/pkg/sftp"

	"forthbay/emulator"
	"forthbay/internal/panics"
	"forthbay/session"
)

// maxOpen bounds a session's memory, at MaxSize for each open file or listing.
const maxOpen = 16

// Drives answers the requests of one SFTP session. pkg/sftp calls it from
// goroutines of its own, so each handler catches its panics.
type Drives struct {
	Machine *session.Machine
	// Change calls do if the client may change the machine.
	Change func(command string, do func() error) error
	// Explain gets the reason for each failure, since OpenSSH's clients show
	// only an error's number, but do pass on standard error.
	Explain io.Writer
	MaxSize int64

	handles chan struct{} // has a token for each that is open
	mu      sync.Mutex
	uploads map[*upload]struct{}
}

// Handlers returns d as pkg/sftp wants it.
func (d *Drives) Handlers() sftp.Handlers {
	d.handles, d.uploads = make(chan struct{}, maxOpen), map[*upload]struct{}{}
	return sftp.Handlers{FileGet: d, FilePut: d, FileCmd: d, FileList: d}
}

// A handle counts against maxOpen until pkg/sftp closes it.
type handle struct{ release func() }

func (h handle) Close() error {
	h.release()
	return nil
}

func (d *Drives) newHandle() (handle, error) {
	select {
	case d.handles <- struct{}{}:
		return handle{sync.OnceFunc(func() { <-d.handles })}, nil
	default:
		return handle{}, fmt.Errorf("no more than %d files can be open at once", maxOpen)
	}
}

// explained returns err in the form that gives the client the right number.
func (d *Drives) explained(err error) error {
	switch {
	case err == nil:
	case errors.Is(err, fs.ErrNotExist):
		return sftp.ErrSSHFxNoSuchFile
	default:
		fmt.Fprintf(d.Explain, "forthbay: %v\n", err)
	}
	return err
}

func (d *Drives) read(p place) (data []byte, err error) {
	err = d.Machine.ReadDrives(func(drives emulator.Drives) (err error) {
		data, err = drives.ReadFile(p.drive, p.name)
		return err
	})
	return data, err
}

func (d *Drives) change(command string, do func(emulator.Drives) error) error {
	return d.Change(command+" on", func() error { return d.Machine.ChangeDrives(do) })
}

// Fileread opens a file for reading, as it is at this moment.
func (d *Drives) Fileread(r *sftp.Request) (_ io.ReaderAt, err error) {
	defer panics.Into(&err)
	p, err := locateFile(r.Filepath)
	if err != nil {
		return nil, d.explained(err)
	}
	data, err := d.read(p)
	if err != nil {
		return nil, d.explained(err)
	}
	h, err := d.newHandle()
	if err != nil {
		return nil, d.explained(err)
	}
	return struct {
		io.ReaderAt
		handle
	}{bytes.NewReader(data), h}, nil
}

// Filecmd removes, renames and truncates.
func (d *Drives) Filecmd(r *sftp.Request) (err error) {
	defer panics.Into(&err)
	switch r.Method {
	case "Setstat":
		attributes := r.Attributes()
		if attributes == nil {
			return sftp.ErrSSHFxBadMessage
		}
		// CP/M keeps no times, owners or modes.
		if r.AttrFlags().Size {
			return d.explained(d.truncate(r.Filepath, attributes.Size))
		}
		return nil
	case "Remove":
		p, err := locateFile(r.Filepath)
		if err == nil {
			err = d.change("remove "+p.String(), func(drives emulator.Drives) error { return drives.RemoveFile(p.drive, p.name) })
		}
		return d.explained(err)
	case "Rename":
		return d.explained(d.rename(r, false))
	}
	return d.explained(errors.New("CP/M has only the drives A: to P:, and no folders or links"))
}

// PosixRename is a rename that may replace a file.
func (d *Drives) PosixRename(r *sftp.Request) (err error) {
	defer panics.Into(&err)
	return d.explained(d.rename(r, true))
}

func (d *Drives) rename(r *sftp.Request, replace bool) error {
	from, err := locateFile(r.Filepath)
	if err != nil {
		return err
	}
	to, err := locateFile(r.Target)
	if err != nil {
		return err
	}
	return d.change(fmt.Sprintf("rename %v to %v", from, to), func(drives emulator.Drives) error {
		data, err := drives.ReadFile(from.drive, from.name)
		if err != nil {
			return err
		}
		if _, err := drives.ReadFile(to.drive, to.name); err == nil && !replace && to != from {
			return fmt.Errorf("%v exists", to)
		}
		// The old name goes first, because the drive may have no room for both.
		if err := drives.RemoveFile(from.drive, from.name); err != nil {
			return err
		}
		if err := drives.WriteFile(to.drive, to.name, data); err != nil {
			return errors.Join(err, drives.WriteFile(from.drive, from.name, data))
		}
		return nil
	})
}
