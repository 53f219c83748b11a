package session_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forthbay/config"
	"forthbay/emulator"
	"forthbay/internal/testenv"
	"forthbay/session"
)

// A school is a host that a test can reconfigure and restart.
type school struct {
	*testing.T
	*session.Host
	dir string
}

func openSchool(t *testing.T, toml string) *school {
	s := &school{T: t, dir: t.TempDir()}
	s.open(toml)
	return s
}

func (s *school) config(toml string) *config.Config {
	file := filepath.Join(s.dir, "forthbay.toml")
	testenv.Must(s, os.WriteFile(file, []byte(toml), 0o600))
	cfg, err := config.Load(config.Overrides{File: file, State: filepath.Join(s.dir, "state")})
	testenv.Must(s, err)
	return cfg
}

func (s *school) open(toml string) {
	host, err := session.Open(s.config(toml), slog.New(slog.DiscardHandler))
	testenv.Must(s, err)
	s.Host = host
	s.Cleanup(func() { host.Close() })
}

func (s *school) restart(toml string) {
	testenv.Must(s, s.Close())
	s.open(toml)
}

func (s *school) ask(machine, line, want string) {
	s.Helper()
	var out strings.Builder
	_ = s.Machine(machine).Pipe(s.Context(), &session.Client{}, strings.NewReader(line+"\n"), &out) // the output shows any error
	if !strings.Contains(out.String(), want) {
		s.Fatalf("%s answers %q with %q, want %q", machine, line, out.String(), want)
	}
}

func (s *school) reset(machine string) {
	testenv.Must(s, s.Machine(machine).Reset(s.Context(), &session.Client{}))
}

func (s *school) copyOf(source string, names ...string) {
	template, err := s.Machine(source).AsTemplate(s.Context())
	testenv.Must(s, err)
	for _, name := range names {
		testenv.Must(s, s.CreateAs(s.Context(), name, session.Plan{Template: template}))
	}
}

func TestTemplateOutlivesItsSource(t *testing.T) {
	s := openSchool(t, "[machines]")
	testenv.Must(t, s.Create(t.Context(), "lesson", "rforth"))
	s.ask("lesson", ": answer 6 7 * . ;", "ok")
	s.copyOf("lesson", "ada", "bob")
	testenv.Must(t, s.Fork(s.Machine("ada"), "fork"))
	s.ask("lesson", ": answer 1 . ;", "ok")
	testenv.Must(t, s.Delete(s.Machine("lesson")))
	testenv.Must(t, s.Delete(s.Machine("bob")))
	s.ask("ada", ": own 8 8 * . ; answer", "42")
	s.restart("[machines]")

	s.reset("ada")
	s.ask("ada", "answer", "42")
	s.ask("ada", "own", "unknown word")
	s.reset("fork")
	s.ask("fork", "answer", "unknown word")
}

func TestTemplateSetting(t *testing.T) {
	const lesson = "[machines.lesson]\ntype = \"rforth\"\nboot_files = [\"lesson.fth\"]\n"
	const chain = "[machines.ada]\ntemplate = \"middle\"\n[machines.middle]\ntemplate = \"lesson\"\n"
	s := openSchool(t, "[machines]")
	testenv.Must(t, os.WriteFile(filepath.Join(s.dir, "lesson.fth"), []byte(": answer 6 7 * . ;\n"), 0o600))
	s.restart(lesson + chain)
	s.ask("ada", "answer", "42")

	const alone = "[machines.ada]\ntype = \"rforth\"\n"
	s.restart(alone + `template = "middle"`)
	s.reset("ada")
	s.ask("ada", "answer", "42")

	typo := s.config(alone + `template = "lessen"`)
	_, misfit := session.Check(typo, nil)
	for _, err := range []error{s.Reload(typo), misfit} {
		if err == nil || !strings.Contains(err.Error(), "no machine lessen") {
			t.Errorf("a template that is not there gives %v", err)
		}
	}
	testenv.Must(t, s.Reload(s.config(alone)))
	s.reset("ada")
	s.ask("ada", "answer", "unknown word")
}

func TestCopiesShareTheirTemplateOnDisk(t *testing.T) {
	s := openSchool(t, "[machines.cpm]")
	big := make([]byte, 2<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(big) // it never fails
	testenv.Must(t, s.Machine("cpm").ChangeDrives(func(d emulator.Drives) error { return d.WriteFile('A', "BIG.DAT", big) }))
	var names []string
	for i := range 8 {
		names = append(names, fmt.Sprint("copy", i))
		s.copyOf("cpm", names[i])
		s.ask(names[i], "SAVE 1 OWN.COM", "A>")
	}
	s.restart("[machines]")

	var files []fs.FileInfo
	var size int64
	for _, name := range names {
		paths, _ := filepath.Glob(filepath.Join(s.dir, "state", "machines", name, "*"))
		for _, path := range paths {
			info, err := os.Stat(path)
			testenv.Must(t, err)
			if !slices.ContainsFunc(files, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
				files, size = append(files, info), size+info.Size()
			}
		}
		work, err := s.Machine(name).Work("")
		if err != nil || !bytes.Equal(work.Files["A/BIG.DAT"], big) || work.Files["A/OWN.COM"] == nil {
			t.Errorf("%s has lost a file: %v", name, err)
		}
	}
	if size > int64(len(big))*5/4 {
		t.Errorf("%d copies of %d bytes take %d", len(names), len(big), size)
	}
}

func TestDamagedTemplateIsNeverUsed(t *testing.T) {
	s := openSchool(t, "[machines.rforth]")
	s.copyOf("rforth", "ada")
	s.ask("ada", ": own 8 8 * . ;", "ok")
	testenv.Must(t, s.Close())
	testenv.Must(t, os.Truncate(filepath.Join(s.dir, "state", "machines", "ada", "template"), 100))
	s.open("[machines.rforth]")
	if err := s.Machine("ada").Reset(t.Context(), &session.Client{}); err == nil || !strings.Contains(err.Error(), "template is unreadable") {
		t.Errorf("the reset gives %v", err)
	}
	s.ask("ada", "own", "64")
}

func TestOlderFirmwareGoesWithTheState(t *testing.T) {
	s := &school{T: t, dir: t.TempDir()}
	testenv.Must(t, os.CopyFS(filepath.Join(s.dir, "state"), os.DirFS("testdata/format-1")))
	s.open("")
	want := func(machine string, older bool) {
		t.Helper()
		if status, err := s.Machine(machine).Status(); err != nil || status.OlderFirmware != older {
			t.Errorf("%s: OlderFirmware is %v (%v)", machine, status.OlderFirmware, err)
		}
	}
	s.copyOf("rforth", "copy")
	want("rforth", true)
	want("rfo", false)
	s.reset("rforth")
	s.reset("copy")
	s.restart("")
	want("rforth", false)
	want("copy", true)
	_, err := s.Machine("rforth").Undo(&session.Client{})
	testenv.Must(t, err)
	want("rforth", true)
}
