package pty

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/sys/unix"
)

// A watcher counts the programs that have each port open.
type watcher struct {
	mu     sync.Mutex
	fd     int
	events *os.File // nil until there is a port
	ports  map[int]*usage
}

type usage struct {
	programs int
	freed    func()
}

// watch calls freed whenever the last program closes a device, until stop is called.
func (w *watcher) watch(device string, freed func()) (stop func(), err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.events == nil {
		if w.fd, err = unix.InotifyInit1(unix.IN_CLOEXEC | unix.IN_NONBLOCK); err != nil {
			return nil, err
		}
		w.events, w.ports = os.NewFile(uintptr(w.fd), "inotify"), map[int]*usage{}
		go w.read(w.events)
	}
	// The kernel merges equal events that follow each other. With the folder
	// watched too, each comes twice, and no two neighbours are equal.
	const events = unix.IN_OPEN | unix.IN_CLOSE
	_, folderErr := unix.InotifyAddWatch(w.fd, filepath.Dir(device), events)
	id, err := unix.InotifyAddWatch(w.fd, device, events)
	if err := errors.Join(folderErr, err); err != nil {
		return nil, err
	}
	w.ports[id] = &usage{freed: freed}
	return func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.ports, id)
		_, _ = unix.InotifyRmWatch(w.fd, uint32(id)) // the device may be gone already
	}, nil
}

func (w *watcher) read(events *os.File) {
	for buffer := make([]byte, 4<<10); ; {
		n, err := events.Read(buffer)
		if err != nil {
			return
		}
		for rest := buffer[:n]; len(rest) >= unix.SizeofInotifyEvent; {
			field := func(i int) uint32 { return binary.NativeEndian.Uint32(rest[4*i:]) }
			w.note(int(int32(field(0))), field(1))
			rest = rest[unix.SizeofInotifyEvent+field(3):]
		}
	}
}

func (w *watcher) note(id int, event uint32) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch u := w.ports[id]; {
	case event&unix.IN_Q_OVERFLOW != 0:
		// A needless reset is better than a port that stays locked.
		for _, u := range w.ports {
			u.programs = 0
			u.freed()
		}
	case u == nil:
	case event&unix.IN_OPEN != 0:
		u.programs++
	case event&unix.IN_CLOSE != 0:
		if u.programs = max(u.programs-1, 0); u.programs == 0 {
			u.freed()
		}
	}
}

func (w *watcher) close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.events != nil {
		w.events.Close()
		w.events = nil
	}
}

// unblock undoes what keeps a program from using a terminal at all: another line
// discipline, or stopped output.
func unblock(fd int) error {
	return errors.Join(unix.IoctlSetPointerInt(fd, unix.TIOCSETD, 0), unix.IoctlSetInt(fd, unix.TCXONC, unix.TCOON))
}

// The requests that get and set a terminal's settings.
const getTermios, setTermios = unix.TCGETS, unix.TCSETS
