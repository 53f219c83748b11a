package bench

import (
	"fmt"
	"testing"
	"time"

	"forthbay/internal/testdaemon"
)

// BenchmarkUndo fills the undo history of many machines, each with words of its own.
func BenchmarkUndo(b *testing.B) {
	const machines, steps = 200, 32
	daemon := testdaemon.NewSite(b, "[machines]").Spawn()
	lines := make([]*testdaemon.Line, machines)
	for i := range lines {
		daemon.Ctl(fmt.Sprintf("create m%d antforth", i))
		lines[i], _ = daemon.Login(fmt.Sprint("m", i)).Attach()
	}
	before := usageOf(b, daemon)
	var times []time.Duration
	for i, line := range lines {
		for step := range steps {
			started := time.Now()
			line.Type(fmt.Sprintf(": word%d %d + ;\r", step, i))
			line.Expect(" ok")
			times = append(times, time.Since(started))
		}
	}
	report(b, milliseconds(percentile(times, 50)), "line-ms")
	report(b, (usageOf(b, daemon).mib-before.mib)*1024/machines, "KiB/machine")
	for range steps {
		daemon.Ctl("undo m0") // it fails unless each line was a step
	}
}
