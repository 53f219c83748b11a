package terminal

import (
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/term"
)

// FollowSize tells t the size of one of this process's terminals, now and at
// each change, until stop is called.
func (t *Terminal) FollowSize(file *os.File) (stop func()) {
	measure := func() {
		if columns, rows, err := term.GetSize(int(file.Fd())); err == nil {
			t.Resize(columns, rows)
		}
	}
	changes := make(chan os.Signal, 1)
	signal.Notify(changes, syscall.SIGWINCH)
	measure()
	go func() {
		for range changes {
			measure()
		}
	}()
	return func() {
		signal.Stop(changes)
		close(changes)
	}
}
