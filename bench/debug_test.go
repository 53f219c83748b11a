package bench

import (
	"fmt"
	"io"
	"testing"
	"time"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// BenchmarkDebugger times the monitor's commands over SSH, after a run of
// antforth that takes over a billion T-states.
func BenchmarkDebugger(b *testing.B) {
	const program = "VARIABLE early VARIABLE unused VARIABLE sum\n" +
		": add sum +! ; : work 1 early ! 200 0 DO 10000 0 DO I add LOOP LOOP ;\n"
	daemon := testdaemon.NewSite(b, "[machines.antforth]").Spawn()
	daemon.Pipe("antforth", program)
	cycles := func() float64 {
		return daemon.Metric(`forthbay_machine_cycles_total{machine="antforth",type="antforth"}`)
	}
	timed := func(f func()) time.Duration {
		started := time.Now()
		f()
		return time.Since(started)
	}
	before := cycles()
	free := timed(func() { daemon.Pipe("antforth", "work\n") })
	report(b, (cycles()-before)/1e9, "billion-T")

	monitor, err := daemon.Login("ctl").NewSession()
	testenv.Must(b, err)
	keys, input := io.Pipe()
	answers := testdaemon.NewTranscript(b)
	monitor.Stdin, monitor.Stdout = keys, answers
	testenv.Must(b, monitor.Start("debug antforth"))
	ask := func(commands, answer string) time.Duration {
		return timed(func() {
			fmt.Fprintln(input, commands)
			answers.Expect(answer)
		})
	}
	report(b, ask("who early", "in !, called by work").Seconds(), "who-s")
	watched := ask("watch unused\ntype work\ncontinue", "waits for input")
	report(b, watched.Seconds()/free.Seconds(), "watched-x-time")

	// The first step back has to find its way from a checkpoint, and leaves marks for the next.
	report(b, milliseconds(ask("backi", "=>")), "first-backi-ms")
	ask("delete\nwho sum\nthere", "=>")
	times := make([]time.Duration, 1000)
	for i := range times {
		times[i] = ask("backi", " ago")
	}
	report(b, milliseconds(percentile(times, 50)), "backi-ms")
	report(b, milliseconds(percentile(times, 99)), "backi-p99-ms")
}
