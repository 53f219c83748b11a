package testdaemon

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"
	"syscall"
	"testing"

	"forthbay/internal/testenv"
)

var binaryDir string

var build = sync.OnceValues(func() (string, error) {
	path := filepath.Join(binaryDir, "forthbay")
	command := exec.Command("go", "build", "-buildvcs=false", "-o", path, "./cmd/forthbay")
	command.Dir = testenv.Root()
	if output, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, output)
	}
	return path, nil
})

// Main is the TestMain of a package that uses [Binary].
func Main(m *testing.M) {
	var err error
	if binaryDir, err = os.MkdirTemp("", "forthbay-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binaryDir)
	m.Run()
}

// Binary returns the path of the command, which it builds the first time.
func Binary(t testing.TB) string {
	t.Helper()
	if binaryDir == "" {
		t.Fatal("this package's TestMain must call testdaemon.Main")
	}
	path, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// A Process is `forthbay serve` as users run it.
type Process struct {
	*Site
	*os.Process
	command *exec.Cmd
}

var listening = regexp.MustCompile(`msg=listening ssh=(\S+) telnet=(\S+) http=(\S+)\n`)

// Spawn runs the command on the site until the test ends, and returns once it is up.
func (s *Site) Spawn(flags ...string) *Process {
	s.t.Helper()
	return s.SpawnBinary(Binary(s.t), flags...)
}

// SpawnBinary is Spawn for another build of the command.
func (s *Site) SpawnBinary(path string, flags ...string) *Process {
	s.t.Helper()
	command := exec.Command(path, "serve", "--config", s.ConfigFile(), "--state", s.State,
		"--ssh", anyPort, "--telnet", anyPort, "--http", anyPort)
	command.Args = append(command.Args, flags...)
	s.Log = NewTranscript(s.t)
	command.Stdout, command.Stderr = s.Log, s.Log
	s.must(command.Start())
	p := &Process{s, command.Process, command}
	s.t.Cleanup(p.Crash)
	found := s.Log.Match(listening)
	s.SSH, s.Telnet, s.HTTP = found[1], found[2], found[3]
	return p
}

// Stop sends SIGTERM, and returns how the process ended.
func (p *Process) Stop() error {
	p.must(p.Signal(syscall.SIGTERM))
	return p.command.Wait()
}

// Crash is kill -9. It does nothing to a process that has ended.
func (p *Process) Crash() {
	_ = p.Kill()
	_ = p.command.Wait() // it reports the signal
}
