package main

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// killRounds is how often a test kills the daemon. Set FORTHBAY_KILL_ROUNDS for a longer run.
func killRounds() int {
	if n, err := strconv.Atoi(os.Getenv("FORTHBAY_KILL_ROUNDS")); err == nil {
		return n
	}
	return 20
}

func awaitPrompt(t *testing.T, site *testdaemon.Site, machine string) {
	t.Helper()
	testdaemon.Eventually(t, "the guest waits", func() bool {
		return site.Metric(fmt.Sprintf(`forthbay_machine_state{machine=%q,state="waiting"}`, machine)) == 1
	})
}

// A typist types one line over and over, a key at a time, through any number of crashes.
type typist struct {
	machine, setUp, line string
	// ask prints how many lines the guest has run, if it can count them.
	ask string

	start  int // the bytes that the guest had read before the first key
	echoed int // keys
}

func (ty *typist) read(site *testdaemon.Site) int {
	return int(site.Metric(fmt.Sprintf(`forthbay_console_bytes_total{direction="in",machine=%q}`, ty.machine))) - ty.start
}

// typeOn returns when the connection ends. The daemon's own lines have line ends
// too, so an Enter counts as echoed when the key after it is.
func (ty *typist) typeOn(keys io.Writer, out io.Reader) {
	for typed := ty.echoed + 1; ; typed++ {
		key := ty.line[(typed-1)%len(ty.line)]
		if _, err := keys.Write([]byte{key}); err != nil {
			return
		}
		for echo := []byte{0}; key != '\r' && ty.echoed < typed; {
			if _, err := out.Read(echo); err != nil {
				return
			} else if echo[0] == key {
				ty.echoed = typed
			}
		}
	}
}

// No key of a line is in the answer to the line before, or it would pass for its echo.
func TestEchoedKeysSurviveKills(t *testing.T) {
	typists := []*typist{
		{machine: "antforth", setUp: "VARIABLE N 0 N !", line: "1 N +!\r", ask: "N @ ."},
		{machine: "rforth", setUp: "0 VARIABLE N", line: "N @ 1+ N !\r", ask: "N @ ."},
		{machine: "cpm", line: "USER 0\r"},
		{machine: "salad", line: "1 drop\r"},
		{machine: "rfo", line: "x1x2+V\r"},
	}
	site, random := testdaemon.NewSite(t, "[limits]\nscrollback = 1"), rand.New(rand.NewPCG(1, 0))
	daemon := site.Spawn()
	for _, ty := range typists {
		site.Pipe(ty.machine, ty.setUp)
		ty.start = ty.read(site)
	}
	for round := range killRounds() {
		var typing sync.WaitGroup
		enough := typists[0].echoed + 3 // the third key waits for an echo
		for _, ty := range typists {
			_, out, keys := site.Login(ty.machine).Shell(true)
			typing.Go(func() { ty.typeOn(keys, withoutNotices(out)) })
		}
		if round == 0 { // a slow host may kill every other round before its first key
			testdaemon.Eventually(t, "a key has been echoed", func() bool { return typists[0].read(site) >= enough })
		}
		time.Sleep(time.Duration(random.Int64N(int64(40 * time.Millisecond)))) // the moment of the kill
		daemon.Crash()
		typing.Wait()
		daemon = site.Spawn()
		if log := site.Log.String(); strings.Contains(log, "level=ERROR") {
			t.Fatalf("round %d: %s", round, log)
		}
		for _, ty := range typists {
			// Keys that were waiting have to be read before they are counted.
			awaitPrompt(t, site, ty.machine)
			read := ty.read(site)
			if read < ty.echoed {
				t.Errorf("round %d: %s has echoed %d keys, the last being %q, and has read %d", round, ty.machine, ty.echoed, ty.line[(ty.echoed-1)%len(ty.line)], read)
			}
			ty.echoed = read
		}
	}
	keys := 0
	for _, ty := range typists {
		if keys += ty.echoed; ty.ask == "" {
			continue
		}
		lines := ty.echoed/len(ty.line) + 1
		if out := site.Pipe(ty.machine, ty.line[ty.echoed%len(ty.line):]+ty.ask); !strings.Contains(out, fmt.Sprintf("%d  ok", lines)) {
			t.Errorf("%s was given %d lines, and says %q", ty.machine, lines, out)
		}
	}
	if t.Logf("%d keys in %d rounds", keys, killRounds()); keys == 0 {
		t.Error("no key was ever echoed")
	}
}

// withoutNotices leaves out what stands in square brackets, as the daemon's own lines do.
func withoutNotices(out io.Reader) io.Reader { return &noticeFilter{out: out} }

type noticeFilter struct {
	out    io.Reader
	inside bool
}

func (f *noticeFilter) Read(p []byte) (int, error) {
	for {
		if _, err := io.ReadFull(f.out, p[:1]); err != nil {
			return 0, err
		}
		wasInside := f.inside
		if f.inside = p[0] == '[' || f.inside && p[0] != ']'; !f.inside && !wasInside {
			return 1, nil
		}
	}
}

// A copy is taken file by file, while a guest changes its memory and is saved.
func TestLiveCopyIsABackup(t *testing.T) {
	const config = "[machines.antforth]\n[limits]\nhistory = 2"
	site := testdaemon.NewSite(t, config)
	site.Spawn()
	site.Pipe("antforth", "VARIABLE N 0 N ! : churn 8000 0 DO I N @ * 251 MOD I 3 RSHIFT + HERE 500 + I + C! LOOP 1 N +! ;")
	client, done := site.Login("antforth"), make(chan struct{})
	var acknowledged atomic.Int64
	var typing sync.WaitGroup
	typing.Go(func() {
		for client.Run("", "churn").Status == 0 {
			acknowledged.Add(1)
			select {
			case <-done:
				return
			default:
			}
		}
	})
	defer typing.Wait()
	defer close(done)
	for round := range int64(4) {
		testdaemon.Eventually(t, "more lines are run", func() bool { return acknowledged.Load() > 40*round })
		backup, before := testdaemon.NewSite(t, config), acknowledged.Load()
		for _, name := range []string{"journal", "state", "state.previous"} {
			file, err := os.ReadFile(filepath.Join(site.State, "machines", "antforth", name))
			folder := filepath.Join(backup.State, "machines", "antforth")
			testenv.Must(t, errors.Join(err, os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, name), file, 0o600)))
		}
		restored := backup.Start()
		var lines int64
		out := backup.Pipe("antforth", "N @ .")
		_, answer, _ := strings.Cut(out, "N @ .\r\n")
		if _, err := fmt.Sscan(answer, &lines); err != nil || lines < before || strings.Contains(backup.Log.String(), "level=ERROR") {
			t.Fatalf("after %d lines, the copy says %q and logs %s", before, out, backup.Log)
		}
		restored.Stop()
	}
}
