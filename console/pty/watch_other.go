//go:build !linux

package pty

import "golang.org/x/sys/unix"

// A watcher does nothing here, since only Linux tells who opens a device.
type watcher struct{}

func (*watcher) watch(string, func()) (stop func(), err error) { return func() {}, nil }
func (*watcher) close()                                        {}

func unblock(int) error { return nil }

// The requests that get and set a terminal's settings.
const getTermios, setTermios = unix.TIOCGETA, unix.TIOCSETA
