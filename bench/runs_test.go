package bench

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"forthbay/bench/internal/programs"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const firstRelease = "6dd2382"

// A run is a command that is timed again and again.
type run struct {
	command   []string
	answer    string // part of what it must print
	cpu, wall []time.Duration
}

func (r *run) repeat(b *testing.B) {
	command, start := exec.Command(r.command[0], r.command[1:]...), time.Now()
	output, err := command.Output()
	if err != nil || !bytes.Contains(output, []byte(r.answer)) {
		b.Fatalf("%s: %v; printed %q, want %q", r.command, err, output, r.answer)
	}
	r.wall = append(r.wall, time.Since(start))
	r.cpu = append(r.cpu, command.ProcessState.UserTime()+command.ProcessState.SystemTime())
}

// best returns the least CPU time in seconds, since a busy host only adds to it.
func (r *run) best() float64 { return slices.Min(r.cpu).Seconds() }

// takeTurns interleaves runs, so that a busy host slows them alike.
func takeTurns(b *testing.B, rounds int, runs ...*run) {
	for range rounds {
		for _, r := range runs {
			r.repeat(b)
		}
	}
}

func mustRun(b *testing.B, dir string, command ...string) {
	c := exec.Command(testenv.Program(b, command[0]), command[1:]...)
	c.Dir, c.Env = dir, append(os.Environ(), "CGO_ENABLED=0")
	if output, err := c.CombinedOutput(); err != nil {
		b.Fatalf("%s: %v\n%s", command, err, output)
	}
}

// builds holds the commands that are compared, until the benchmarks end.
var builds struct {
	once              sync.Once
	dir, today, first string
}

// forthbays returns today's command and the first release's, both built with the
// Makefile's flags: the first release's speed depends on where the linker puts its loop.
func forthbays(b *testing.B) (today, first string) {
	builds.once.Do(func() {
		var err error
		builds.dir, err = os.MkdirTemp("", "forthbay-bench")
		testenv.Must(b, err)
		archive, source := filepath.Join(builds.dir, "first.tar"), b.TempDir()
		mustRun(b, testenv.Root(), "git", "archive", "--output", archive, firstRelease)
		mustRun(b, source, "tar", "-xf", archive)
		build := func(name, source string) string {
			path := filepath.Join(builds.dir, name)
			mustRun(b, source, "go", "build", "-trimpath", "-o", path, "./cmd/forthbay")
			return path
		}
		builds.today, builds.first = build("today", testenv.Root()), build("first", source)
	})
	if builds.first == "" {
		b.Fatal("the commands could not be built")
	}
	return builds.today, builds.first
}

// daemons starts today's command and the first release's with the same configuration.
func daemons(b *testing.B, toml string) (today, first *testdaemon.Process) {
	ours, released := forthbays(b)
	return testdaemon.NewSite(b, toml).SpawnBinary(ours), testdaemon.NewSite(b, toml).SpawnBinary(released)
}

func build(b *testing.B, p programs.Program) string {
	if filepath.Ext(p.Source) == ".c" {
		testenv.Program(b, "sdcc")
	}
	path, err := p.Build(b.TempDir())
	testenv.Must(b, err)
	return path
}

// assembled returns the path of the .COM file for an assembly source in testdata.
func assembled(b *testing.B, name string) string {
	return build(b, programs.Program{Name: name, Source: filepath.Join("testdata", name+".asm")})
}
