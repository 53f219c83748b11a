package pty

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"forthbay/config"
	"forthbay/console/internal/terminal"
	"forthbay/session"
)

const (
	// Output that nobody has read for this long is thrown away, so that the
	// next program to open the port does not start with it.
	staleAfter = 3 * time.Second
	// A pty does not tell who has it open, so someone counts as being there
	// for this long after each key.
	visitTime = 5 * time.Minute
	// writeSize keeps one slow but steady reader from looking like none.
	writeSize = 1 << 10
)

// lineSettings are those that a session takes only when it starts.
type lineSettings struct {
	binary  bool
	menuKey config.Key
}

type port struct {
	machine  *session.Machine
	settings lineSettings
	link     string
	master   *os.File
	// slave is held open, or each read of the master would fail at once.
	slave *os.File
	stop  func()
	done  chan struct{}

	mu    sync.Mutex
	idle  *time.Timer
	leave func() // ends the present visit; nil if there is none
}

func openPort(m *session.Machine, link string, settings lineSettings) (*port, error) {
	master, slave, err := pty.Open()
	if err != nil {
		return nil, err
	}
	defer master.Close()
	defer slave.Close()
	// A new pty is cooked, and would echo the machine's output back to it.
	if _, err := term.MakeRaw(int(slave.Fd())); err != nil {
		return nil, err
	}
	p := &port{machine: m, settings: settings, link: link, done: make(chan struct{})}
	var masterErr, slaveErr error
	p.master, masterErr = pollable(master)
	p.slave, slaveErr = pollable(slave)
	if err := errors.Join(masterErr, slaveErr, os.MkdirAll(filepath.Dir(link), 0o700), os.Symlink(slave.Name(), link)); err != nil {
		p.release()
		return nil, err
	}

	ctx, stop := context.WithCancel(context.Background())
	p.stop = stop
	t := &terminal.Terminal{Machine: m, Operator: terminal.Owner{Is: p.client()}, Line: p, Standing: true}
	go func() {
		defer close(p.done)
		_ = t.Run(ctx) // it ends only with the machine or the port
	}()
	return p, nil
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

func (p *port) client() *session.Client {
	return &session.Client{User: "local", Transport: "pty", Since: time.Now()}
}

func (p *port) Read(keys []byte) (int, error) {
	n, err := p.master.Read(keys)
	if n > 0 {
		p.visit()
	}
	return n, err
}

func (p *port) visit() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.leave == nil {
		p.leave, p.idle = p.machine.Visit(p.client()), time.AfterFunc(visitTime, p.endVisit)
	}
	p.idle.Reset(visitTime)
}

func (p *port) endVisit() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.leave != nil {
		p.idle.Stop()
		p.leave()
		p.leave = nil
	}
}

func (p *port) Write(output []byte) (written int, err error) {
	for n := 0; written < len(output) && err == nil; written += n {
		if err := p.master.SetWriteDeadline(time.Now().Add(staleAfter)); err != nil {
			return written, err
		}
		n, err = p.master.Write(output[written:min(written+writeSize, len(output))])
	}
	if errors.Is(err, os.ErrDeadlineExceeded) && p.slave.SetReadDeadline(time.Now().Add(50*time.Millisecond)) == nil {
		_, _ = io.Copy(io.Discard, p.slave) // it ends with the deadline
	}
	return written, err
}

func (p *port) release() {
	os.Remove(p.link)
	p.master.Close()
	p.slave.Close()
}

func (p *port) close() {
	p.stop()
	p.release()
	<-p.done
	p.endVisit()
}
