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
	program, err := asm.Assemble(os.DirFS("testdata"), "echo.asm")
	testenv.Must(b, err)
	for _, mib := range []int{1, 10} {
		b.Run(fmt.Sprint(mib, "MiB"), func(b *testing.B) {
			daemon := testdaemon.NewSite(b, "[machines.cpm]").Spawn()
			client := daemon.Login("cpm")
			drives, err := sftp.NewClient(client.Client)
			testenv.Must(b, err)
			file, err := drives.Create("echo.com")
			testenv.Must(b, err)
			_, err = file.Write(program.Code)
			testenv.Must(b, err)
			testenv.Must(b, file.Close())
			daemon.Pipe("cpm", "ECHO")

			paste := strings.Repeat(strings.Repeat("1234567", 9)+"\r", mib<<20/64)
			started := time.Now()
			result := client.Run("", paste)
			took := time.Since(started)
			if result.Out != paste || result.Status != 0 {
				b.Fatalf("%d of %d bytes came back: %s", len(result.Out), len(paste), result.Err)
			}
			report(b, float64(len(paste))/1e6/took.Seconds(), "MB/s")
			report(b, usageOf(b, daemon).peakMiB, "peak-MiB")
		})
	}
}

// BenchmarkSource pastes 500 definitions over SSH, and waits until they are saved.
func BenchmarkSource(b *testing.B) {
	var source strings.Builder
	for i := range 500 {
		fmt.Fprintf(&source, ": word%d dup %d + swap drop ;\n", i, i)
	}
	site := testdaemon.NewSite(b, "").Spawn().Site
	for _, machine := range []string{"antforth", "rforth"} {
		b.Run(machine, func(b *testing.B) {
			started := time.Now()
			out := site.Pipe(machine, source.String()+"1000 word499 .")
			report(b, milliseconds(time.Since(started)), "ms")
			if !strings.Contains(out, "1499") {
				b.Fatalf("the output ends in %q", out[len(out)-100:])
			}
		})
	}
}
