// Package pty gives machines a local serial port. Whoever can open it runs as
// the daemon's own user, and so may use the machine.
package pty

import (
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"

	"forthbay/session"
)

// Ports keeps a port open for each machine that is to have one.
type Ports struct {
	dir     string
	log     *slog.Logger
	watcher watcher

	mu   sync.Mutex
	open map[*session.Machine]*port
}

// NewPorts returns a set with no port yet, whose links go below stateDir.
func NewPorts(stateDir string, log *slog.Logger) (*Ports, error) {
	p := &Ports{dir: filepath.Join(stateDir, "pty"), log: log, open: map[*session.Machine]*port{}}
	// A link that a killed daemon left may by now lead to someone's terminal.
	if err := os.RemoveAll(p.dir); err != nil {
		return nil, fmt.Errorf("cannot remove the old serial ports: %w", err)
	}
	return p, nil
}

// Path returns where a machine's port is, if it has one.
func (p *Ports) Path(machine string) string { return filepath.Join(p.dir, machine) }

// Update opens and closes ports to suit the machines' present settings.
func (p *Ports) Update(machines []*session.Machine) {
	p.mu.Lock()
	defer p.mu.Unlock()
	wanted := map[*session.Machine]lineSettings{}
	for _, m := range machines {
		if s := m.Settings(); s.PTY {
			wanted[m] = lineSettings{s.Binary, s.MenuKey}
		}
	}
	for m, port := range p.open {
		if settings, ok := wanted[m]; !ok || settings != port.settings {
			port.close()
			delete(p.open, m)
		}
	}
	for m, settings := range wanted {
		if p.open[m] != nil {
			continue
		}
		if port, err := p.openPort(m, settings); err != nil {
			p.log.Error("cannot open a serial port", "machine", m.Name(), "error", err)
		} else {
			p.open[m] = port
		}
	}
}

// Close closes every port.
func (p *Ports) Close() {
	p.Update(nil)
	p.watcher.close()
}
