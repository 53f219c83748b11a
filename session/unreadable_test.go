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

			if tt.typ == "rforth" {
				wantSetApart(t, cfg, tt.why)
			} else if _, err := Open(cfg, slog.New(slog.DiscardHandler)); err == nil || !strings.Contains(err.Error(), tt.why) {
				t.Errorf("the start gives %v, want %q", err, tt.why) // the mistake is the configuration's
			}
			if !maps.Equal(filesIn(t, folder), before) {
				t.Error("its folder has changed")
			}
		})
	}
}

func wantSetApart(t *testing.T, cfg *config.Config, why string) {
	host, err := Open(cfg, slog.New(slog.DiscardHandler))
	testenv.Must(t, err)
	m := host.Machine("rforth")
	if status, err := m.Status(); status.State != Unreadable {
		t.Errorf("it is %s: %v", status.State, err)
	}
	if err := m.Reset(t.Context(), tester); err == nil || !strings.Contains(err.Error(), why) {
		t.Errorf("a reset gives %v, want %q", err, why)
	}
	wantSample(t, host.Machine("antforth"))
	testenv.Must(t, host.Reload(cfg))
	testenv.Must(t, host.Close())
}
