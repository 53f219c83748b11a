package bench

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"forthbay/emulator/z80/asm"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const z80Answer = "BENCH C43A"

// BenchmarkEmulators times `forthbay run` against libz80ex. The rounds take
// turns, so that a busy host slows both alike.
func BenchmarkEmulators(b *testing.B) {
	dir := b.TempDir()
	program, err := asm.Assemble(os.DirFS("testdata"), "bench.asm")
	testenv.Must(b, err)
	com, yardstick := filepath.Join(dir, "bench.com"), filepath.Join(dir, "yardstick")
	testenv.Must(b, os.WriteFile(com, program.Code, 0o600))
	if exec.Command(testenv.Program(b, "gcc"), "-O2", "-o", yardstick, "testdata/yardstick.c", "-lz80ex").Run() != nil {
		testenv.Missing(b, "libz80ex with its header")
	}

	forthbay := testdaemon.Binary(b)
	works := []struct {
		name, answer string
		times        int
		command      []string
		best         time.Duration
	}{
		{name: "libz80ex", answer: z80Answer, times: 1, command: []string{yardstick, com}},
		{name: "cpm", answer: z80Answer, times: 1, command: []string{forthbay, "run", "cpm", com}},
		{name: "salad", answer: "172 6765 4035 ok", times: 200, command: []string{forthbay, "run", "salad", "testdata/bench-salad.sf"}},
		{name: "rforth", answer: "outer\r\n ok", times: 1, command: []string{forthbay, "run", "rforth", "testdata/countdown.fth"}},
	}
	for round := range 3 {
		for i := range works {
			work := &works[i]
			command := exec.Command(work.command[0], work.command[1:]...)
			output, err := command.Output()
			if err != nil || bytes.Count(output, []byte(work.answer)) != work.times {
				b.Fatalf("%s: %v, %q", work.name, err, output)
			}
			if cpu := command.ProcessState.UserTime() + command.ProcessState.SystemTime(); round == 0 || cpu < work.best {
				work.best = cpu
			}
		}
	}
	for _, work := range works {
		b.Run(work.name, func(b *testing.B) {
			report(b, work.best.Seconds(), "cpu-s")
			report(b, work.best.Seconds()/works[0].best.Seconds(), "of-libz80ex")
		})
	}
}
