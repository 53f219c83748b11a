package pty

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"sync"
	"time"

	"forthbay/config"
	"forthbay/console/internal/terminal"
	"forthbay/session"
)

const (
	// Output that nobody has read for this long is thrown away, so that the
	// next program to open the port does not start with it.
	staleAfter = 3 * time.Second
	// Someone counts as being there for this long after each key, since a script
	// may open the port only to write a line.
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
	*device
	machine  *session.Machine
	settings lineSettings
	link     string
	terminal *terminal.Terminal
	unwatch  func()
	stop     func()
	done     chan struct{}

	mu    sync.Mutex
	idle  *time.Timer
	leave func() // ends the present visit; nil if there is none
}

func (ports *Ports) openPort(m *session.Machine, settings lineSettings) (*port, error) {
	d, err := openDevice()
	if err != nil {
		return nil, err
	}
	p := &port{device: d, machine: m, settings: settings, link: ports.Path(m.Name()), done: make(chan struct{})}
	p.unwatch, err = ports.watcher.watch(d.slave.Name(), func() {
		// The deadline tells Read that the port has changed hands.
		if err := errors.Join(d.master.SetReadDeadline(time.Now()), d.renew()); err != nil {
			ports.log.Error("cannot reset a serial port", "machine", m.Name(), "error", err)
		}
	})
	if err != nil {
		ports.log.Warn("a serial port will keep the settings that programs leave on it", "machine", m.Name(), "error", err)
		p.unwatch = func() {}
	}
	if err := errors.Join(os.MkdirAll(ports.dir, 0o700), os.Symlink(d.slave.Name(), p.link)); err != nil {
		p.release()
		return nil, err
	}

	ctx, stop := context.WithCancel(context.Background())
	p.stop = stop
	p.terminal = &terminal.Terminal{Machine: m, Operator: terminal.Owner{Is: p.client()}, Line: p, Standing: true}
	go func() {
		defer close(p.done)
		_ = p.terminal.Run(ctx) // it ends only with the machine or the port
	}()
	return p, nil
}

func (p *port) client() *session.Client {
	return &session.Client{User: "local", Transport: "pty", Since: time.Now()}
}

func (p *port) Read(keys []byte) (int, error) {
	n, err := p.master.Read(keys)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		// The last keys of the program that has left come first.
		if n, err = p.readWaiting(keys), nil; n == 0 {
			return 0, cmp.Or(p.master.SetReadDeadline(time.Time{}), terminal.ErrHandover)
		}
	}
	if n > 0 {
		p.terminal.Resize(p.size())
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
		p.stopEcho()
		n, err = p.master.Write(output[written:min(written+writeSize, len(output))])
	}
	if errors.Is(err, os.ErrDeadlineExceeded) && p.slave.SetReadDeadline(time.Now().Add(50*time.Millisecond)) == nil {
		_, _ = io.Copy(io.Discard, p.slave) // it ends with the deadline
	}
	return written, err
}

func (p *port) release() {
	os.Remove(p.link)
	p.unwatch()
	p.device.close()
}

func (p *port) close() {
	p.stop()
	p.release()
	<-p.done
	p.endVisit()
}
