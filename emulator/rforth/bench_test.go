package rforth

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

// benchmark types source into a new machine, which it boots.
func benchmark(b *testing.B, source string) {
	var instructions int64
	for b.Loop() {
		d := machinetest.Boot(b, Type)
		d.Pipe(source)
		if d.Errors+d.Faults > 0 {
			b.Fatalf("%d errors and %d faults", d.Errors, d.Faults)
		}
		instructions += d.Cycles
	}
	b.ReportMetric(float64(instructions)/b.Elapsed().Seconds()/1e6, "MIPS")
}

func BenchmarkBoot(b *testing.B) { benchmark(b, "") }

// The machine is tuned to these programs, so published figures come from others.
func BenchmarkTraining(b *testing.B) {
	paths, _ := filepath.Glob("testdata/training/*.fth")
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) { benchmark(b, testenv.Text(b, path)) })
	}
}

// Each line defines a word, so the searches grow as they do in real use.
func BenchmarkPaste500Lines(b *testing.B) {
	var source strings.Builder
	source.WriteString(": w0 ;\n")
	for i := 1; i < 500; i++ {
		fmt.Fprintf(&source, ": w%d (n -- n) dup %d < IF 3 * 1+ ELSE w%d THEN ;\n", i, i, i-1)
	}
	benchmark(b, source.String())
}
