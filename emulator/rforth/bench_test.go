package rforth

import (
	"fmt"
	"strings"
	"testing"

	"forthbay/emulator/internal/machinetest"
)

// benchmark types source into a new machine, which it boots.
func benchmark(b *testing.B, source string) {
	var instructions int64
	for b.Loop() {
		d := machinetest.Boot(b, Type)
		d.Type(source)
		if d.Errors+d.Faults > 0 {
			b.Fatalf("%d errors and %d faults", d.Errors, d.Faults)
		}
		instructions += d.Cycles
	}
	b.ReportMetric(float64(instructions)/b.Elapsed().Seconds()/1e6, "MIPS")
}

func BenchmarkBoot(b *testing.B) { benchmark(b, "") }

func BenchmarkCountdown(b *testing.B) {
	benchmark(b, `: inner 30000 BEGIN 1 - dup AGAIN? drop ;
: outer 1000 BEGIN inner 1 - dup AGAIN? drop ;
outer
`)
}

func BenchmarkRecursion(b *testing.B) {
	benchmark(b, `EMPTY-WORD fib
: fib => n n 2 < IF n ELSE n 1 - fib n 2 - fib + THEN ;
30 fib drop
`)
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
