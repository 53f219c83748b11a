// Package testdaemon runs daemons on loopback for tests and benchmarks, and
// talks to them as clients do.
package testdaemon

import (
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"forthbay/config"
	"forthbay/console"
)

const anyPort = "127.0.0.1:0"

// A Site is a daemon's files and addresses.
type Site struct {
	Dir               string // holds the configuration, and what that names
	State             string
	SSH, Telnet, HTTP string
	Log               *Transcript

	t testing.TB
}

// NewSite returns a site with the given configuration and no daemon yet.
func NewSite(t testing.TB, toml string) *Site {
	t.Helper()
	dir := t.TempDir()
	s := &Site{Dir: dir, State: filepath.Join(dir, "state"), t: t}
	s.Configure(toml)
	t.Cleanup(s.explainFailure)
	return s
}

// explainFailure shows the daemon's side of a test that has failed.
func (s *Site) explainFailure() {
	if s.t.Failed() && s.Log != nil {
		log := s.Log.String()
		s.t.Logf("the daemon's log ends in:\n%s", log[max(0, len(log)-2000):])
	}
}

// WriteFile puts a file beside the configuration, and returns its path.
func (s *Site) WriteFile(name, content string) string {
	s.t.Helper()
	path := filepath.Join(s.Dir, name)
	s.must(os.WriteFile(path, []byte(content), 0o600))
	return path
}

// Configure replaces the configuration file.
func (s *Site) Configure(toml string) { s.WriteFile("forthbay.toml", toml) }

// ConfigFile returns the path of the configuration file.
func (s *Site) ConfigFile() string { return filepath.Join(s.Dir, "forthbay.toml") }

func (s *Site) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// A Daemon runs inside the test's process, where the race detector sees it.
type Daemon struct {
	*Site
	daemon *console.Daemon
}

// Start runs a daemon with the given configuration until the test ends.
func Start(t testing.TB, toml string) *Daemon {
	t.Helper()
	return NewSite(t, toml).Start()
}

// Start runs a daemon on the site until the test ends.
func (s *Site) Start() *Daemon {
	s.t.Helper()
	cfg, err := s.load()
	s.must(err)
	s.Log = NewTranscript(s.t)
	running, err := console.Start(cfg, slog.New(slog.NewTextHandler(s.Log, &slog.HandlerOptions{Level: slog.LevelDebug})))
	s.must(err)
	s.SSH, s.Telnet, s.HTTP = running.Addresses()
	d := &Daemon{s, running}
	s.t.Cleanup(d.Stop)
	return d
}

func (s *Site) load() (*config.Config, error) {
	return config.Load(config.Overrides{File: s.ConfigFile(), State: s.State, SSH: anyPort, Telnet: anyPort, HTTP: anyPort})
}

// Reload gives the daemon a new configuration, as SIGHUP does.
func (d *Daemon) Reload(toml string) error {
	d.Configure(toml)
	cfg, err := d.load()
	if err != nil {
		return err
	}
	return d.daemon.Reload(cfg)
}

// Stop stops the daemon cleanly, unless it has stopped.
func (d *Daemon) Stop() {
	if err := d.daemon.Close(); err != nil {
		d.t.Errorf("stopping the daemon: %v", err)
	}
}
