package bench

import (
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	glider "github.com/gliderlabs/ssh"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// bareServerVariable turns the test binary into the server that ours is compared with.
const bareServerVariable = "FORTHBAY_BARE_ECHO"

func serveBareEcho() error {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	fmt.Println(l.Addr())
	return glider.Serve(l, func(s glider.Session) { _, _ = io.Copy(s, s) })
}

func startBareEcho(b *testing.B) *testdaemon.Site {
	site, command := testdaemon.NewSite(b, ""), exec.Command(os.Args[0])
	log := testdaemon.NewTranscript(b)
	command.Env, command.Stdout = append(os.Environ(), bareServerVariable+"=1"), log
	testenv.Must(b, command.Start())
	b.Cleanup(func() {
		testenv.Must(b, command.Process.Kill())
		_ = command.Wait() // it reports the signal
	})
	site.SSH = strings.TrimSpace(log.Expect("\n"))
	return site
}

// A typist times one key at a time at a prompt.
type typist struct {
	keys  io.Writer
	out   io.Reader
	times []time.Duration
}

func newTypist(b *testing.B, site *testdaemon.Site, machine string) *typist {
	_, out, keys := site.Login(machine).Shell(true)
	t := &typist{keys: keys, out: out}
	t.press(b, '%') // reads past the replay
	return t
}

func (t *typist) press(b *testing.B, key byte) time.Duration {
	started := time.Now()
	_, err := t.keys.Write([]byte{key})
	for echo := []byte{0}; err == nil && echo[0] != key; {
		_, err = t.out.Read(echo)
	}
	testenv.Must(b, err)
	return time.Since(started)
}

// typeWord types letters and erases them, so that the guest's line never fills.
func (t *typist) typeWord(b *testing.B, pause time.Duration) {
	const word = "forthbay"
	for _, key := range []byte(word) {
		time.Sleep(pause) // a person's keys find the daemon asleep
		t.times = append(t.times, t.press(b, key))
	}
	_, err := io.WriteString(t.keys, strings.Repeat("\b", len(word)+1))
	testenv.Must(b, err)
	t.press(b, '%')
}

func BenchmarkKeyEcho(b *testing.B) {
	for _, machine := range []string{"antforth", "rforth"} {
		b.Run(machine, func(b *testing.B) {
			// A daemon that has been typed at would replay the keys, which pass for echoes.
			today, first := daemons(b, "")
			bare := startBareEcho(b)
			typists := []*typist{newTypist(b, today.Site, machine), newTypist(b, first.Site, machine), newTypist(b, bare, "bare")}
			for range 250 {
				for _, t := range typists {
					t.typeWord(b, time.Millisecond)
				}
			}
			median := func(i int) float64 { return milliseconds(percentile(typists[i].times, 50)) }
			report(b, median(0), "median-ms")
			report(b, median(0)/median(1), "of-first-release")
			report(b, median(0)/median(2), "of-bare")
		})
	}
}

// Each busy machine has a viewer, so nothing caps it.
func BenchmarkKeyEchoBesideEightLoops(b *testing.B) {
	site := testdaemon.NewSite(b, "").Spawn().Site
	loops := []struct{ kind, line string }{
		{"antforth", ": spin 6 7 * . BEGIN AGAIN ; spin\r"},
		{"rforth", ": spin 6 7 * . BEGIN 1 AGAIN? ; spin\r"},
	}
	for i := range 8 {
		loop, name := loops[i%len(loops)], fmt.Sprint("busy", i)
		site.Ctl("create " + name + " " + loop.kind)
		line, _ := site.Login(name).Attach()
		line.Type(loop.line)
		line.Expect("42")
	}
	t := newTypist(b, site, "antforth")
	for range 250 {
		t.typeWord(b, 2*time.Millisecond)
	}
	if running := strings.Count(site.Ctl("list"), "running"); running != 8 {
		b.Fatalf("%d machines are busy", running)
	}
	report(b, milliseconds(percentile(t.times, 50)), "median-ms")
	report(b, milliseconds(percentile(t.times, 99)), "p99-ms")
}
