package pty

import (
	"errors"
	"os"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// A device is a raw pseudo-terminal.
type device struct {
	master *os.File
	// slave is held open, or each read of the master would fail at once. So
	// whatever a program does to it outlives the program.
	slave *os.File
	raw   *term.State
	mode  os.FileMode
}

func openDevice() (*device, error) {
	master, slave, err := pty.Open()
	if err != nil {
		return nil, err
	}
	defer master.Close()
	defer slave.Close()
	// A new pty is cooked, and would echo the machine's output back to it.
	_, rawErr := term.MakeRaw(int(slave.Fd()))
	raw, stateErr := term.GetState(int(slave.Fd()))
	info, err := slave.Stat()
	if err := errors.Join(rawErr, stateErr, err); err != nil {
		return nil, err
	}
	d := &device{raw: raw, mode: info.Mode().Perm()}
	var masterErr, slaveErr error
	d.master, masterErr = pollable(master)
	d.slave, slaveErr = pollable(slave)
	if err := errors.Join(masterErr, slaveErr); err != nil {
		d.close()
		return nil, err
	}
	return d, nil
}

// pollable returns a copy of f whose reads obey Close and deadlines.
func pollable(f *os.File) (*os.File, error) {
	fd, err := unix.FcntlInt(f.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	if err := unix.SetNonblock(fd, true); err != nil {
		unix.Close(fd)
		return nil, err
	}
	return os.NewFile(uintptr(fd), f.Name()), nil
}

// control gives do a file's descriptor. Fd would make the file blocking again.
func control(f *os.File, do func(fd int) error) (err error) {
	raw, rawErr := f.SyscallConn()
	if rawErr == nil {
		rawErr = raw.Control(func(fd uintptr) { err = do(int(fd)) })
	}
	return errors.Join(rawErr, err)
}

// renew makes the device as it was when new. The lock goes last, since it keeps
// the next program out until then.
func (d *device) renew() error {
	return control(d.slave, func(fd int) error {
		return errors.Join(
			unblock(fd), term.Restore(fd, d.raw), unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{}),
			unix.Fchmod(fd, uint32(d.mode)), unix.IoctlSetInt(fd, unix.TIOCNXCL, 0))
	})
}

// stopEcho keeps the machine's output from coming back as its input.
func (d *device) stopEcho() {
	_ = control(d.slave, func(fd int) error { // a device that is gone fails the write too
		settings, err := unix.IoctlGetTermios(fd, getTermios)
		if err != nil || settings.Lflag&(unix.ECHO|unix.ECHONL) == 0 {
			return err
		}
		settings.Lflag &^= unix.ECHO | unix.ECHONL
		return unix.IoctlSetTermios(fd, setTermios, settings)
	})
}

// size is what a program has set, or zeros.
func (d *device) size() (columns, rows int) {
	_ = control(d.slave, func(fd int) (err error) { // on an error it is not known
		columns, rows, err = term.GetSize(fd)
		return err
	})
	return columns, rows
}

// readWaiting reads keys that have arrived, without waiting and whatever the deadline.
func (d *device) readWaiting(keys []byte) (n int) {
	_ = control(d.master, func(fd int) (err error) { // it fails if there are none
		n, err = unix.Read(fd, keys)
		return err
	})
	return max(n, 0)
}

func (d *device) close() {
	d.master.Close()
	d.slave.Close()
}
