package bench

import (
	"os"
	"slices"
	"testing"
	"time"

	"github.com/prometheus/procfs"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestMain(m *testing.M) {
	if os.Getenv(bareServerVariable) != "" {
		panic(serveBareEcho())
	}
	testdaemon.Main(m)
	os.RemoveAll(builds.dir)
}

// report replaces the time per run, which means nothing here, by a figure.
func report(b *testing.B, value float64, unit string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(value, unit)
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

func percentile(times []time.Duration, p int) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)*p/100]
}

// A usage is what a process has taken so far.
type usage struct {
	cpu          time.Duration
	mib, peakMiB float64 // resident
}

func usageOf(b *testing.B, p *testdaemon.Process) usage {
	proc, err := procfs.NewProc(p.Pid)
	if err != nil {
		testenv.Missing(b, "Linux's /proc")
	}
	stat, err := proc.Stat()
	testenv.Must(b, err)
	status, err := proc.NewStatus()
	testenv.Must(b, err)
	return usage{time.Duration(stat.CPUTime() * float64(time.Second)), float64(status.VmRSS) / (1 << 20), float64(status.VmHWM) / (1 << 20)}
}
