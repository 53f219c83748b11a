package bench

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// idleSpan is how long an idle daemon is watched.
const idleSpan = 10 * time.Second

var fleetTypes = []string{"antforth", "rfo", "rforth", "salad"}

// lineFor returns a line that makes a machine of each fleet type print 42.
func lineFor(i int) string {
	return []string{"6 7 * .\r", "x6x7*.V\r.\r", "6 7 * .\r", "6 7 mul .\r"}[i%len(fleetTypes)]
}

func reportIdle(b *testing.B, daemon *testdaemon.Process, prefix string) {
	time.Sleep(time.Second) // the last saves
	before := usageOf(b, daemon)
	time.Sleep(idleSpan)
	after := usageOf(b, daemon)
	report(b, 100*float64(after.cpu-before.cpu)/float64(idleSpan), prefix+"idle-%core")
	report(b, after.mib, prefix+"MiB")
}

func BenchmarkFleet(b *testing.B) {
	for _, size := range []int{100, 1000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			site := testdaemon.NewSite(b, "[machines]")
			daemon, started := site.Spawn(), time.Now()
			control := site.Login("ctl")
			for i := range size {
				if r := control.Run(fmt.Sprintf("create m%d %s", i, fleetTypes[i%len(fleetTypes)]), ""); r.Status != 0 {
					b.Fatal(r.Err)
				}
			}
			report(b, time.Since(started).Seconds(), "create-s")
			for site.Metric("forthbay_machines_in_memory") > 0 {
				time.Sleep(time.Second)
			}
			reportIdle(b, daemon, "")

			testenv.Must(b, daemon.Stop())
			started = time.Now()
			daemon = site.Spawn()
			site.Request("GET", "/healthz")
			report(b, time.Since(started).Seconds(), "restart-s")
			reportIdle(b, daemon, "restarted-")
			if waiting := strings.Count(site.Ctl("list"), "waiting"); waiting != size {
				b.Fatalf("%d machines are at their prompts", waiting)
			}

			started = time.Now()
			lines := make([]*testdaemon.Line, size/2)
			for i := range lines {
				lines[i], _ = site.Login(fmt.Sprint("m", i)).Attach()
			}
			for i, line := range lines {
				line.Type(lineFor(i))
			}
			for _, line := range lines {
				line.Expect("42")
			}
			report(b, time.Since(started).Seconds(), "sessions-s")
			reportIdle(b, daemon, "sessions-")
		})
	}
}
