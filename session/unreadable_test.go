package session

import (
	"io/fs"
	"log/slog"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/config"
	"forthbay/internal/testenv"
)

func filesIn(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	testenv.Must(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		files[path] = string(data)
		return err
	}))
	return files
}

// withSamples returns a configuration whose state folder is a copy of stored samples.
func withSamples(t *testing.T, format string) *config.Config {
	cfg := config.Default()
	cfg.State, cfg.Machines = t.TempDir(), map[string]config.Machine{}
	testenv.Must(t, os.CopyFS(cfg.State, os.DirFS(filepath.Join("testdata", format))))
	return cfg
}

func wantSample(t *testing.T, m *Machine) {
	t.Helper()
	if sample := samples[m.Type()]; !strings.Contains(converse(t, m, sample.asked), sample.answer) {
		t.Errorf("%s does not answer %q", m.Name(), sample.answer)
	}
}

func TestFolderOfAnotherTypeOrReleaseIsLeftAlone(t *testing.T) {
	newer := func(data []byte) []byte { return inFormat(math.MaxUint16, data) }
	flipped := func(data []byte) []byte { data[len(data)/2] ^= 1; return data }
	for _, tt := range []struct {
		name, format, typ, file string
		change                  func([]byte) []byte
		why                     string
	}{
		{"another type in format 1", "format-1", "salad", "", nil, "type rforth, not salad"},
		{"another type", "format-2", "salad", "", nil, "type rforth, not salad"},
		{"another type, damaged", "format-2", "salad", "journal", flipped, "type rforth, not salad"},
		{"a newer release", "format-2", "rforth", "state", newer, "newer forthbay"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			cfg := withSamples(t, tt.format)
			folder := filepath.Join(cfg.State, "machines", "rforth")
			if path := filepath.Join(folder, tt.file); tt.change != nil {
				testenv.Must(t, os.WriteFile(path, tt.change([]byte(filesIn(t, folder)[path])), 0o600))
			}
			settings := cfg.Settings("rforth", tt.typ)
			settings.Template = "lesson"
			cfg.Machines = map[string]config.Machine{"rforth": settings, "lesson": cfg.Settings("lesson", tt.typ)}
			before := filesIn(t, folder)

			host, err := Open(cfg, slog.New(slog.DiscardHandler))
			testenv.Must(t, err)
			m := host.Machine("rforth")
			if status, err := m.Status(); status.State != Unreadable {
				t.Errorf("it is %s: %v", status.State, err)
			}
			if err := m.Reset(t.Context(), tester); err == nil || !strings.Contains(err.Error(), tt.why) {
				t.Errorf("a reset gives %v, want %q", err, tt.why)
			}
			if _, err := m.ReadLog(); err == nil || !strings.Contains(err.Error(), tt.why) {
				t.Errorf("its log gives %v, want %q", err, tt.why)
			}
			wantSample(t, host.Machine("antforth"))
			testenv.Must(t, host.Reload(cfg))
			testenv.Must(t, host.Close())
			if !maps.Equal(filesIn(t, folder), before) {
				t.Error("its folder has changed")
			}
		})
	}
}

func TestReloadGivesAMachineItsTypeBack(t *testing.T) {
	cfg := withSamples(t, "format-2")
	as := func(typ string) *config.Config {
		next := *cfg
		next.Machines = map[string]config.Machine{"rforth": cfg.Settings("rforth", typ)}
		return &next
	}
	if _, err := Check(as("salad"), nil); err == nil {
		t.Error("the check before a start finds nothing")
	}
	host, err := Open(as("salad"), slog.New(slog.DiscardHandler))
	testenv.Must(t, err)
	defer func() { testenv.Must(t, host.Close()) }()
	for _, tt := range []struct {
		typ  string
		fits bool
	}{{"salad", true}, {"cpm", false}, {"rforth", true}, {"salad", false}} {
		_, checked := Check(as(tt.typ), map[string]string{"rforth": host.Machine("rforth").Type()})
		if reloaded := host.Reload(as(tt.typ)); (checked == nil) != tt.fits || (reloaded == nil) != tt.fits {
			t.Errorf("as %s, the check gives %v and the reload %v", tt.typ, checked, reloaded)
		}
	}
	wantSample(t, host.Machine("rforth"))
}
