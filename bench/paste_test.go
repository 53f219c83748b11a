package bench

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/pkg/sftp"

	"forthbay/emulator/z80/asm"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// BenchmarkPaste sends text through a Z80 program that echoes by BIOS calls.
func BenchmarkPaste(b *testing.B) {
	for _, mib := range []int{1, 10} {
		b.Run(fmt.Sprint(mib, "MiB"), func(b *testing.B) {
			today, first := daemons(b, "[machines.cpm]")
			startEcho(b, today)
			startEcho(b, first)
			paste := strings.Repeat(strings.Repeat("1234567", 9)+"\r", mib<<20/64)
			took := timePastes(b, today, first, func(daemon *testdaemon.Process) time.Duration {
				out, took := timePaste(b, daemon, "cpm", paste)
				if out != paste {
					b.Fatalf("%d of %d bytes came back", len(out), len(paste))
				}
				return took
			})
			report(b, float64(len(paste))/1e6/took.Seconds(), "MB/s")
			report(b, usageOf(b, today).peakMiB, "peak-MiB")
		})
	}
}

func startEcho(b *testing.B, daemon *testdaemon.Process) {
	program, err := asm.Assemble(os.DirFS("testdata"), "echo.asm")
	testenv.Must(b, err)
	drives, err := sftp.NewClient(daemon.Login("cpm").Client)
	testenv.Must(b, err)
	file, err := drives.Create("echo.com")
	testenv.Must(b, err)
	_, err = file.Write(program.Code)
	testenv.Must(b, err)
	testenv.Must(b, file.Close())
	daemon.Pipe("cpm", "ECHO")
}

// BenchmarkSource pastes 500 definitions into a machine that has just been reset.
func BenchmarkSource(b *testing.B) {
	var source strings.Builder
	for i := range 500 {
		fmt.Fprintf(&source, ": word%d dup %d + swap drop ;\n", i, i)
	}
	today, first := daemons(b, "")
	for _, machine := range []string{"antforth", "rforth"} {
		b.Run(machine, func(b *testing.B) {
			took := timePastes(b, today, first, func(daemon *testdaemon.Process) time.Duration {
				daemon.Ctl("reset " + machine)
				daemon.Pipe(machine, "1 drop")
				out, took := timePaste(b, daemon, machine, source.String()+"1000 word499 .\n")
				if !strings.Contains(out, "1499") {
					b.Fatalf("the output ends in %q", out[max(0, len(out)-100):])
				}
				return took
			})
			report(b, milliseconds(took), "ms")
		})
	}
}

// timePaste leaves the login out of the time.
func timePaste(b *testing.B, daemon *testdaemon.Process, machine, paste string) (out string, took time.Duration) {
	client, started := daemon.Login(machine), time.Now()
	result := client.Run("", paste)
	if result.Status != 0 {
		b.Fatal(result.Err)
	}
	return result.Out, time.Since(started)
}

// timePastes lets the releases take turns. It returns today's median time, and
// reports how that compares with the first release's.
func timePastes(b *testing.B, today, first *testdaemon.Process, paste func(*testdaemon.Process) time.Duration) time.Duration {
	var now, then []time.Duration
	for range 9 {
		now, then = append(now, paste(today)), append(then, paste(first))
	}
	report(b, float64(percentile(now, 50))/float64(percentile(then, 50)), "of-first-release")
	return percentile(now, 50)
}
