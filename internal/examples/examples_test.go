package examples_test

import (
	"strings"
	"testing"

	"forthbay/emulator/catalog"
	"forthbay/internal/examples"
	"forthbay/internal/testdaemon"
)

// startDaemon hosts a machine of each type, named after it.
func startDaemon(t *testing.T) *testdaemon.Daemon {
	var machines strings.Builder
	for _, typ := range catalog.Types() {
		machines.WriteString("[machines." + typ.Name + "]\ntype = \"" + typ.Name + "\"\n")
	}
	return testdaemon.Start(t, machines.String())
}

func TestEveryExampleRuns(t *testing.T) {
	// What the programs compute; their echoed source does not hold it.
	results := map[string]string{
		"antforth/pipeline": "1 4 9 16 25", "cpm/hello": "Hello, WORLD", "cpm/lines": "\r\n67\r\n",
		"rfo/gcd": "19683", "rforth/primes": "41 43 47",
	}
	daemon := startDaemon(t)
	for _, e := range examples.All() {
		name := e.Type + "/" + e.Name
		if len(e.Summary) < 10 || len(e.Summary) > 110 || !strings.ContainsAny(e.Source[:1], `\;(`) {
			t.Errorf("%s should start with a comment of one line, and has %q", name, e.Summary)
		}
		if name == "rfo/sieve" && testing.Short() {
			continue
		}
		daemon.Ctl("reset " + e.Type)
		if got := daemon.Ctl("example " + e.Type + " " + e.Name); got == "" || !strings.Contains(got, results[name]) {
			t.Errorf("%s printed %q, want %q in it", name, got, results[name])
		}
		delete(results, name)
	}
	if len(results) > 0 {
		t.Errorf("these examples are missing: %q", results)
	}
}

func TestMistakes(t *testing.T) {
	daemon := startDaemon(t)
	daemon.Pipe("cpm", "save 1 hello.com\n")
	for command, want := range map[string]string{
		"example salad hanoi": `salad has no example "hanoi"; its examples are ripples, snake`,
		"example cpm HELLO":   "A:HELLO.COM, and another file has it",
	} {
		if got := daemon.Run("ctl", command, ""); got.Status != 1 || !strings.Contains(got.Err, want) {
			t.Errorf("%s gave %+v, want status 1 and %q", command, got, want)
		}
	}
}
