package salad

import (
	"strings"
	"testing"

	"forthbay/internal/testenv"
)

func BenchmarkRounds(b *testing.B) {
	source := testenv.Text(b, "../../bench/testdata/bench-salad.sf")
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
