package session

import (
	"bytes"
	"errors"
	"flag"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/config"
	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
)

var newSamples = flag.String("new-samples", "", "store samples of today's format in this new `folder` below testdata")

// samples say what each stored machine was given, and how that shows. The first
// question finds it waiting inside a program or a line.
var samples = map[string]struct{ given, asked, answer string }{
	"antforth": {": kept 42 ;\n: ask key emit kept . ; ask", "!\nkept 1+ .", "!42  ok"},
	"cpm":      {"SAVE 1 KEPT.BIN\nANTFORTH\n: kept 42 ;", "kept . BYE\nDIR KEPT.*", "KEPT     BIN"},
	"rfo":      {":Main #42 readc emit print halt\n.", "!", "!42  ok"},
	"rforth":   {": kept 42 ;\n: ask readc drop kept . ; ask", "!", "!42  ok"},
	"salad":    {"c: kept [ 42 ] ;\n2 1 dbla 1 stb", "kept . sp 2 1 dbla lb .", "42 1 ok"},
}

func openState(t *testing.T, dir string) *Host {
	cfg := config.Default()
	cfg.State = dir
	host, err := Open(cfg, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := host.Close(); err != nil {
			t.Error(err)
		}
	})
	return host
}

func converse(t *testing.T, m *Machine, input string) string {
	var out bytes.Buffer
	if err := m.Pipe(t.Context(), &Client{}, strings.NewReader(input), &out); err != nil {
		t.Fatalf("%s: %v: %q", m.Name(), err, &out)
	}
	return out.String()
}

// Each folder in testdata is a state folder as a release wrote it. None may
// ever be changed or removed.
func TestStoredMachinesStillRun(t *testing.T) {
	if *newSamples != "" {
		storeSamples(t, filepath.Join("testdata", *newSamples))
	}
	folders, _ := filepath.Glob("testdata/format-*")
	tried := map[string]bool{}
	for _, folder := range folders {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(folder)); err != nil {
			t.Fatal(err)
		}
		for _, m := range openState(t, dir).Machines() {
			sample := samples[m.Type()]
			ask := func(when string) {
				if got := converse(t, m, sample.asked); !strings.Contains(got, sample.answer) {
					t.Errorf("%s: %s %s answers %q, want %q", folder, m.Name(), when, got, sample.answer)
				}
			}
			if ask("as stored"); filepath.Base(folder) != "format-1" { // which has no history, and no snapshot in its samples
				testenv.Must(t, m.RestoreSnapshot("given", tester))
				ask("as in its snapshot")
				testenv.Must(t, m.Rewind(1, tester))
				converse(t, m, sample.given)
				ask("from its first step")
			}
			tried[m.Type()] = true
		}
	}
	for _, typ := range catalog.Types() {
		if !tried[typ.Name] {
			t.Errorf("there is no stored sample of %s", typ.Name)
		}
	}
}

func storeSamples(t *testing.T, dir string) {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("%s must be new", dir)
	}
	host := openState(t, dir)
	for name, sample := range samples {
		if err := host.Create(t.Context(), name, name); err != nil {
			t.Fatal(err)
		}
		converse(t, host.Machine(name), sample.given)
		testenv.Must(t, host.Machine(name).TakeSnapshot("given", false))
	}
	// With no spare copy, a sample that fails to load cannot go unnoticed.
	err := host.Close()
	spare, _ := filepath.Glob(filepath.Join(dir, "machines", "*", "state.previous"))
	for _, path := range append(spare, filepath.Join(dir, "lock")) {
		err = errors.Join(err, os.Remove(path))
	}
	if err != nil {
		t.Fatal(err)
	}
}
