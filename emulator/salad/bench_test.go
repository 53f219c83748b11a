package salad

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testenv"
)

// readFile returns a file of the checkout.
func readFile(t testing.TB, path string) string {
	text, err := os.ReadFile(filepath.Join(testenv.Root(), path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func BenchmarkRounds(b *testing.B) {
	source := readFile(b, "bench/testdata/bench-salad.sf")
	var cycles int64
	for b.Loop() {
		d := boot(b)
		if rounds := strings.Count(d.Type(source), "172 6765 4035 ok"); rounds != 200 {
			b.Fatalf("%d rounds gave the right answer, want 200", rounds)
		}
		cycles += d.Cycles
	}
	b.ReportMetric(float64(cycles)/b.Elapsed().Seconds()/1e6, "MIPS")
}
