package session

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/config"
	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
)

func (r *rig) file(name string) []byte {
	data, err := os.ReadFile(r.path(name))
	r.must(err)
	return data
}

func TestStoredFilesCanBeImported(t *testing.T) {
	host := openState(t, t.TempDir())
	for _, typ := range catalog.Types() {
		for _, tt := range []struct{ format, file, refusal string }{
			{"format-1", "state", ""},
			{"format-2", "journal", ""},
			{"format-2", "state", "use the file `journal`"},
		} {
			data, err := os.ReadFile(filepath.Join("testdata", tt.format, "machines", typ.Name, tt.file))
			testenv.Must(t, err)
			switch err := host.Import(typ.Name, bytes.NewReader(data), tester); {
			case err == nil && tt.refusal == "":
				wantSample(t, host.Machine(typ.Name))
			case err == nil || tt.refusal == "" || !strings.Contains(err.Error(), tt.refusal):
				t.Errorf("%s, %+v: %v", typ.Name, tt, err)
			}
		}
	}
}

func TestImportedJournalHasEveryEchoedKey(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(r.attach(), "add 1\nadd 2")
		r.must(r.host.Import("copy", bytes.NewReader(r.file("journal")), tester))
		r.m = r.host.Machine("copy")
		r.wantHeld("1add 2")
	})
}

func TestImportAbandonsHalfALineOfAPipe(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.must(r.host.Create(r.Context(), "old", "toy"))
		p := r.openPipe("add whole\nadd ha", io.Discard)
		journal := r.file("journal")
		r.restart()
		r.wantError(<-p.done, "stopping")
		for _, name := range []string{"new", "old"} {
			r.must(r.host.Import(name, bytes.NewReader(journal), tester))
			r.m = r.host.Machine(name)
			r.wantValue("whole")
		}
	})
}

func TestJournalsThatImportRefuses(t *testing.T) {
	const limit = 64 << 10
	withRig(t, func(_ *config.Machine, l *config.Limits) { l.ImportSize = limit }, func(r *rig) {
		refuses := func(journal []byte, why string) {
			r.Helper()
			r.wantError(r.host.Import("copy", bytes.NewReader(journal), tester), why)
		}
		r.press(r.attach(), "add 1\n")
		journal := r.file("journal")
		refuses(journal[:len(journal)-1], "cut short")
		refuses(bytes.Replace(journal, []byte("add 1"), []byte("add 2"), 1), "damaged")
		refuses(append(bytes.Clone(journal), make([]byte, limit)...), "limits.import_size")

		template, err := r.m.AsTemplate(r.Context())
		r.must(err)
		r.must(r.host.CreateAs(r.Context(), "pupil", Plan{Template: template}))
		refuses(r.file("../pupil/journal"), "made from a template")

		_, err = r.pipe("add " + strings.Repeat("x", limit/2))
		r.must(err)
		r.upgrade("")
		r.restart()
		refuses(journal, "does not match")
		refuses(r.file("journal"), "limits.import_size")
	})
}
