// Package files shows a machine's drives as an SFTP file system. The top folder
// is drive A:, and each drive is also a folder in it, such as "B:".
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
	"forthbay/emulator"
	"forthbay/internal/panics"
	"forthbay/session"
)

// maxOpen is how many files and listings one session may have open.
const maxOpen = 16

// Drives answers the requests of one SFTP session, one at a time. pkg/sftp calls
// it from goroutines of its own, so each handler catches its panics.
type Drives struct {
	Machine *session.Machine
	Session *access.Session
	// Explain gets the reason for each failure, since OpenSSH's clients show
	// only an error's number, but do pass on standard error.
	Explain io.Writer
	// OpenSSH says that the client is one of OpenSSH's programs.
	OpenSSH bool

	line    *lockstep
	open    int
	uploads []*upload
}

// Serve returns nil when the client has ended the session.
func (d *Drives) Serve(line io.ReadWriter) error {
	d.line = newLockstep(line)
	err := sftp.NewRequestServer(d.line, sftp.Handlers{FileGet: d, FilePut: d, FileCmd: d, FileList: d}).Serve()
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// A handle counts against the limits until pkg/sftp closes it.
type handle struct {
	drives  *Drives
	release func()
}

func (d *Drives) newHandle(size int) (handle, error) {
	if d.open >= maxOpen {
		return handle{}, fmt.Errorf("no more than %d files can be open at once", maxOpen)
	}
	release, err := d.Session.Hold(size)
	if err == nil {
		d.open++
	}
	return handle{d, release}, err
}

func (h handle) Close() error {
	h.drives.open--
	h.release()
	return nil
}

// explain, deferred, puts err in the form that gives the client the right number.
func (d *Drives) explain(err *error) {
	switch {
	case *err == nil, errors.Is(*err, sftp.ErrSSHFxOpUnsupported), errors.Is(*err, sftp.ErrSSHFxFailure):
	case errors.Is(*err, fs.ErrNotExist):
		*err = sftp.ErrSSHFxNoSuchFile
	default:
		fmt.Fprintf(d.Explain, "forthbay: %v\n", *err)
	}
}

// A tree is drives with folders, as those of every machine are.
type tree interface {
	emulator.Drives
	emulator.Folders
}

func onTree(do func(tree) error) func(emulator.Drives) error {
	return func(drives emulator.Drives) error {
		t, ok := drives.(tree)
		if !ok {
			return errors.New("these drives keep no folders")
		}
		return do(t)
	}
}

func (d *Drives) look(do func(tree) error) error { return d.Machine.ReadDrives(onTree(do)) }

func (d *Drives) change(command string, do func(tree) error) error {
	return d.Session.Control(command+" on", func() error { return d.Machine.ChangeDrives(onTree(do)) })
}

// read returns a file, or the upload that is about to become it.
func (d *Drives) read(p place) (data []byte, err error) {
	if u := d.uploadTo(p); u != nil {
		return u.data, nil
	}
	err = d.look(func(t tree) (err error) {
		data, err = t.ReadFile(p.drive, p.name)
		return err
	})
	return data, err
}

// Fileread opens a file for reading, as it is at this moment.
func (d *Drives) Fileread(r *sftp.Request) (_ io.ReaderAt, err error) {
	defer panics.Into(&err)
	defer d.explain(&err)
	p, err := d.locateFile(r.Filepath)
	if err != nil {
		return nil, err
	}
	data, err := d.read(p)
	if err != nil {
		return nil, err
	}
	h, err := d.newHandle(len(data))
	if err != nil {
		return nil, err
	}
	if d.uploadTo(p) != nil {
		data = bytes.Clone(data)
	}
	return struct {
		io.ReaderAt
		handle
	}{bytes.NewReader(data), h}, nil
}

// Filecmd changes all but a file's content.
func (d *Drives) Filecmd(r *sftp.Request) (err error) {
	defer panics.Into(&err)
	defer d.explain(&err)
	p := d.locate(r.Filepath)
	switch r.Method {
	case "Setstat":
		attributes := r.Attributes()
		if attributes == nil {
			return sftp.ErrSSHFxBadMessage
		}
		// The drives keep no times, owners or modes.
		if r.AttrFlags().Size {
			return d.truncate(r.Filepath, attributes.Size)
		}
		return nil
	case "Remove":
		return d.remove(p)
	case "Rename":
		return d.rename(r, false)
	case "Mkdir":
		return d.makeFolder(p)
	case "Rmdir":
		return d.change("remove "+p.String(), func(t tree) error { return t.RemoveFolder(p.drive, p.name) })
	}
	return errors.New("the drives keep no links")
}

func (d *Drives) remove(p place) error {
	err := d.change("remove "+p.String(), func(t tree) error { return t.RemoveFile(p.drive, p.name) })
	if u := d.uploadTo(p); u != nil && (err == nil || errors.Is(err, fs.ErrNotExist)) {
		u.forget()
		return nil
	}
	return err
}

func (d *Drives) makeFolder(p place) error {
	if d.isFolder(p) {
		return sftp.ErrSSHFxFailure // `scp -r` tries this each time, and needs no explanation
	}
	return d.change("make "+p.String(), func(t tree) error { return t.MakeFolder(p.drive, p.name) })
}

// PosixRename is a rename that may replace a file.
func (d *Drives) PosixRename(r *sftp.Request) (err error) {
	defer panics.Into(&err)
	defer d.explain(&err)
	return d.rename(r, true)
}

func (d *Drives) rename(r *sftp.Request, replace bool) error {
	from, to := d.locate(r.Filepath), d.locate(r.Target)
	if from.name == "" || to.name == "" {
		return errors.New("a drive cannot be renamed or replaced")
	}
	// sshfs may rename a file before it has closed it.
	moving := slices.DeleteFunc(slices.Clone(d.uploads), func(u *upload) bool { return !u.place.within(from) })
	for _, u := range moving {
		if err := u.store(); err != nil {
			return err
		}
	}
	err := d.change(fmt.Sprintf("rename %v to %v", from, to), func(t tree) error {
		if _, err := t.ReadFile(to.drive, to.name); err == nil && !replace && !to.is(from) {
			return fmt.Errorf("%v exists", to)
		}
		return t.Rename(from.drive, from.name, to.drive, to.name)
	})
	if err != nil {
		return err
	}
	if replaced := d.uploadTo(to); replaced != nil && !to.is(from) {
		replaced.forget()
	}
	for _, u := range moving {
		u.place = place{to.drive, to.name + u.place.name[len(from.name):]}
	}
	return nil
}

// StatVFS tells `df` how full the drives are.
func (d *Drives) StatVFS(*sftp.Request) (_ *sftp.StatVFS, err error) {
	defer panics.Into(&err)
	defer d.explain(&err)
	const blockSize, maxName = 1 << 10, 255
	all := uint64(d.Session.Limits().DriveSize) / blockSize
	free := all
	err = d.look(func(t tree) error {
		for drive := byte('A'); drive <= lastDrive; drive++ {
			for _, file := range t.Files(drive) {
				free -= min(free, uint64(file.Size+blockSize-1)/blockSize)
			}
		}
		return nil
	})
	return &sftp.StatVFS{Bsize: blockSize, Frsize: blockSize, Blocks: all, Bfree: free, Bavail: free, Namemax: maxName}, err
}
